//! Comparing two versions of a model. One walk over its fields gives a patch, a log or a count.

use alloc::borrow::Cow;

#[cfg(feature = "json")]
use super::log::Log;
use super::{Holder, Nested, Replace, Slot};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::probe::Outliner;
use crate::wire::names;
use crate::{Diff, Error, ErrorKind, Patch, Presence};

/// One walk over two versions of a model. It builds a patch if `PATCH` is true. Otherwise it only
/// counts the changes, or logs them.
///
/// A failure is stored and the walk goes on, which keeps `?` out of the generated code.
#[derive(Default)]
pub struct Comparison<const PATCH: bool> {
    changes: usize,
    error: Option<Error>,
    /// The state of the walk before the last field was compared.
    last: Mark,
    /// The patch is for a server that merges every object, even those that this model replaces.
    #[cfg(feature = "json")]
    is_merged: bool,
    #[cfg(feature = "json")]
    pub(super) log: Option<Log>,
}

/// The state of a walk at one moment, to tell later what was found since.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    changes: usize,
    has_failed: bool,
    #[cfg(feature = "json")]
    pub(super) entries: usize,
}

impl Comparison<true> {
    pub(crate) fn for_patch() -> Self {
        Self::default()
    }

    #[cfg(feature = "json")]
    pub(crate) fn for_merge_patch() -> Self {
        Self { is_merged: true, ..Self::default() }
    }

    pub(crate) fn finish<T>(self, result: T) -> Result<T, Error> {
        self.error.map_or(Ok(result), Err)
    }
}

impl Comparison<false> {
    pub(crate) fn for_count() -> Self {
        Self::default()
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.changes > 0
    }
}

impl<const PATCH: bool> Comparison<PATCH> {
    /// The log, if one is being kept. Testing `PATCH` first lets a diff compile without any of the
    /// log's code.
    #[cfg(feature = "json")]
    #[inline]
    pub(super) fn log(&mut self) -> Option<&mut Log> {
        if PATCH { None } else { self.log.as_mut() }
    }

    #[inline]
    pub(crate) fn mark(&mut self) -> Mark {
        Mark {
            changes: self.changes,
            has_failed: self.error.is_some(),
            #[cfg(feature = "json")]
            entries: self.log().map_or(0, |log| log.len()),
        }
    }

    /// Notes a change at the current place.
    #[inline]
    #[cfg_attr(not(feature = "json"), allow(unused_variables))]
    pub(crate) fn record(&mut self, old: Presence, new: Presence) {
        self.changes += 1;
        #[cfg(feature = "json")]
        if let Some(log) = self.log() {
            log.record(old, new);
        }
    }

    /// Notes that no patch can make the change at the current place. The first such error is kept.
    #[cold]
    pub(crate) fn fail(&mut self, error: Error) {
        if PATCH {
            self.changes += 1;
            self.error.get_or_insert(error);
        }
    }

    /// Adds a key to the paths of everything that was found since `start`. Returns whether anything
    /// was found.
    #[inline]
    pub(crate) fn locate(&mut self, start: Mark, key: impl Fn() -> Cow<'static, str>) -> bool {
        let has_changed = self.changes > start.changes;
        if PATCH && self.error.is_some() && !start.has_failed {
            self.error = self.error.take().map(|error| error.under(&key()));
        }
        #[cfg(feature = "json")]
        if has_changed && let Some(log) = self.log() {
            log.move_under(start.entries, key());
        }
        has_changed
    }

    /// Compares two three-state values, and returns the patch from one to the other.
    #[inline]
    pub(super) fn states<S: Compare<P>, P>(
        &mut self,
        strategy: S,
        old: OptionalValue<&S::Target>,
        new: OptionalValue<&S::Target>,
    ) -> OptionalValue<P> {
        let change = match (old, new) {
            (Value(old), Value(new)) => {
                return OptionalValue::unspecified_if_none(strategy.change(old, new, self));
            }
            (Unspecified, Unspecified) | (Null, Null) => return Unspecified,
            (_, Value(new)) if PATCH => Value(strategy.compare(None, new, self)),
            (_, Null) => Null,
            _ => Unspecified,
        };
        self.record(old.presence(), new.presence());
        change
    }

    /// Compares one field of a struct. If the struct `is_new`, `old` is ignored.
    #[inline]
    pub fn member<S: Compare<P>, P, F: Slot<S::Target>>(
        &mut self,
        strategy: S,
        name: &'static str,
        is_new: bool,
        old: &F,
        new: &F,
    ) -> OptionalValue<P> {
        let (start, absent) = (self.mark(), F::ABSENT);
        let old =
            if is_new { absent.as_ref().map_or(Unspecified, F::contents) } else { old.contents() };
        let change = self.states(strategy, old, new.contents());
        if old.is_specified() && new.contents().is_unspecified() {
            self.fail(inexpressible("a patch can make this field null, but not unspecified again"));
        }
        self.locate(start, || name.into());
        self.last = start;
        change
    }

    /// For a field that every patch must have: returns its `change`, or its current value if it has
    /// not changed.
    pub fn required<S: Compare<P>, P, F: Slot<S::Target>>(
        &self,
        strategy: S,
        change: OptionalValue<P>,
        new: &F,
    ) -> OptionalValue<P> {
        if !PATCH || change.is_specified() {
            return change;
        }
        new.contents().map(|new| strategy.compare(Some(new), new, &mut Self::default()))
    }

    /// Compares a part that a patch cannot leave out: a flattened field, or the content of a
    /// newtype or a variant.
    pub fn content<S: Compare<P>, P, F: Holder<S::Target>>(
        &mut self,
        strategy: S,
        name: Option<&'static str>,
        is_new: bool,
        old: &F,
        new: &F,
    ) -> P {
        self.under(name, |this| strategy.compare((!is_new).then(|| old.held()), new.held(), this))
    }

    /// Runs `compare`, and adds `name`, if there is one, to the paths of what it finds.
    pub fn under<P>(
        &mut self,
        name: Option<&'static str>,
        compare: impl FnOnce(&mut Self) -> P,
    ) -> P {
        let start = self.mark();
        let patch = compare(self);
        if let Some(name) = name {
            self.locate(start, || name.into());
        }
        self.last = start;
        patch
    }

    /// The enum has switched to another variant. That counts as one change, whatever `whole` finds
    /// inside it.
    pub fn other_variant<P>(&mut self, whole: impl FnOnce(&mut Self) -> P) -> P {
        self.record(Presence::Value, Presence::Value);
        if PATCH { whole(self) } else { whole(&mut Self::default()) }
    }

    /// If the last field has changed, the state of the walk before it.
    pub(super) fn last_change(&self) -> Option<Mark> {
        Some(self.last).filter(|last| self.changes > last.changes)
    }

    /// Hides the last field in the log, because it is not serialized. The log then shows only that
    /// it changed.
    #[cfg_attr(not(feature = "json"), allow(unused_variables))]
    pub fn conceal(&mut self, name: Option<&'static str>) {
        #[cfg(feature = "json")]
        if let (Some(start), Some(log)) = (self.last_change(), self.log()) {
            log.conceal(start.entries, name);
        }
    }

    /// Fails if the last field, which is `immutable`, has changed.
    pub fn forbid_change(&mut self, name: &str, is_new: bool) {
        if !is_new && self.last_change().is_some() {
            self.fail(Error::immutable().under(name));
        }
    }

    /// Fails if the last field, which has `reset`, became null. A null in the patch would give it
    /// its default instead.
    pub fn forbid_reset<T>(
        &mut self,
        name: &str,
        change: &OptionalValue<T>,
        is_null: impl FnOnce() -> bool,
    ) {
        if change.is_null() && !is_null() {
            self.fail(
                inexpressible("null resets this field, and its default is not null").under(name),
            );
        }
    }

    /// Fails if the last field, which has `ignore_null`, was cleared. A codec that writes a
    /// sentinel such as 0 for null can still clear it.
    pub fn forbid_clearing<T>(
        &mut self,
        name: &str,
        change: &OptionalValue<T>,
        has_sentinel: impl FnOnce() -> bool,
    ) {
        if change.is_null() && !has_sentinel() {
            self.fail(
                inexpressible("null is ignored for this field, so no patch can clear it")
                    .under(name),
            );
        }
    }

    /// Fails if the content of a variant became null. It lies under the variant's name, where a
    /// merging server would take null for "remove".
    #[cfg(feature = "json")]
    pub fn forbid_null(&mut self, name: &str, is_new: bool, is_null: bool) {
        if self.is_merged && is_null && (is_new || self.last_change().is_some()) {
            self.fail(
                inexpressible("a merge patch cannot make this null: that would remove the variant")
                    .under(name),
            );
        }
    }

    /// Fails if the struct is new, since it has a field that no patch can set and that has no
    /// default.
    pub fn forbid_creation(&mut self, name: &str, is_new: bool) {
        if is_new {
            self.fail(
                inexpressible("is skipped and has no default, so no patch can create its owner")
                    .under(name),
            );
        }
    }
}

fn inexpressible(problem: &str) -> Error {
    Error::new(ErrorKind::Inexpressible, problem)
}

/// How a strategy compares two values. It is `Diff` for any `P`, which need not be a patch.
#[diagnostic::on_unimplemented(
    message = "a diff cannot compare and copy `{P}`",
    label = "this must be `Clone + PartialEq`, or a nested model that has a diff",
    note = "or add `#[patch(no_diff)]` to the model, and to those that contain it"
)]
pub trait Compare<P>: Copy {
    type Target;

    /// The patch from `old` to `new`, even if it changes nothing. Without an `old`, it is the patch
    /// that creates `new`.
    fn compare<const PATCH: bool>(
        self,
        old: Option<&Self::Target>,
        new: &Self::Target,
        comparison: &mut Comparison<PATCH>,
    ) -> P;

    /// The patch, if one is needed.
    #[inline]
    fn change<const PATCH: bool>(
        self,
        old: &Self::Target,
        new: &Self::Target,
        comparison: &mut Comparison<PATCH>,
    ) -> Option<P> {
        let before = comparison.changes;
        let patch = self.compare(Some(old), new, comparison);
        (comparison.changes > before).then_some(patch)
    }
}

/// [`Replace`], for a type that may hold a NaN.
pub struct Replaced<T>(Outliner<T>);

impl<T> Clone for Replaced<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Replaced<T> {}

impl Replace {
    #[inline]
    pub fn outlined<T>(self, outliner: Outliner<T>) -> Replaced<T> {
        Replaced(outliner)
    }
}

impl Nested {
    pub fn outlined<T>(self, _: Outliner<T>) -> Self {
        self
    }
}

impl<T: PartialEq> Replaced<T> {
    /// Whether two values are the same. A value with a NaN in it is not equal even to itself, so
    /// two such values are compared by how they serialize.
    #[inline]
    #[allow(clippy::eq_op)]
    fn is_same(self, old: &T, new: &T) -> bool {
        let is_float = || names::is_same::<T, f32>() || names::is_same::<T, f64>();
        let write_alike = || self.0(old).is_some_and(|old| Some(old) == self.0(new));
        old == new || new != new && old != old && (is_float() || write_alike())
    }
}

impl<T: Clone> Replaced<T> {
    #[inline]
    #[cfg_attr(not(feature = "json"), allow(unused_variables))]
    fn copy<const PATCH: bool>(
        self,
        old: Option<&T>,
        new: &T,
        comparison: &mut Comparison<PATCH>,
    ) -> T {
        #[cfg(feature = "json")]
        if comparison.is_merged
            && let Some(new) = self.0(new)
            && let Err(error) =
                crate::json::losses::require_no_new_null(&new, old.and_then(self.0).as_ref())
        {
            comparison.fail(error);
        }
        new.clone()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq> Compare<T> for Replaced<T> {
    type Target = T;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&T>,
        new: &T,
        comparison: &mut Comparison<PATCH>,
    ) -> T {
        match old {
            Some(old) => self.change(old, new, comparison).unwrap_or_else(|| new.clone()),
            None => self.copy(None, new, comparison),
        }
    }

    #[inline]
    fn change<const PATCH: bool>(
        self,
        old: &T,
        new: &T,
        comparison: &mut Comparison<PATCH>,
    ) -> Option<T> {
        if self.is_same(old, new) {
            return None;
        }
        comparison.record(Presence::Value, Presence::Value);
        PATCH.then(|| self.copy(Some(old), new, comparison))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq> Compare<T> for Replace {
    type Target = T;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&T>,
        new: &T,
        comparison: &mut Comparison<PATCH>,
    ) -> T {
        Replaced(|_| None).compare(old, new, comparison)
    }

    #[inline]
    fn change<const PATCH: bool>(
        self,
        old: &T,
        new: &T,
        comparison: &mut Comparison<PATCH>,
    ) -> Option<T> {
        Replaced(|_| None).change(old, new, comparison)
    }
}

#[diagnostic::do_not_recommend]
impl<P: Patch<Target: Diff<Patch = P>>> Compare<P> for Nested {
    type Target = P::Target;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&P::Target>,
        new: &P::Target,
        comparison: &mut Comparison<PATCH>,
    ) -> P {
        new.__compare(old, comparison)
    }
}
