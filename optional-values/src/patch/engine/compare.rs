//! Comparing two versions of a model. One walk over its fields gives a patch, a log or a count.

use alloc::borrow::Cow;

#[cfg(feature = "json")]
use super::log::Log;
use super::{Holder, Nested, Replace, Slot};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::probe::Outliner;
use crate::wire::names;
use crate::{Diff, Error, ErrorKind, Patch, Presence};

/// One walk. It builds a patch if `PATCH`; otherwise it only counts the changes, or logs them.
///
/// A failure does not end the walk, which keeps `?` out of the generated code.
#[derive(Default)]
pub struct Comparison<const PATCH: bool> {
    changes: usize,
    error: Option<Error>,
    /// Where the member that was compared last began.
    last: Mark,
    /// The patch is for a server that merges every object, even one that is replaced here.
    #[cfg(feature = "json")]
    is_merged: bool,
    #[cfg(feature = "json")]
    pub(super) log: Option<Log>,
}

/// How far a walk had come.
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

    #[cfg(feature = "json")]
    pub(crate) fn for_log() -> Self {
        Self { log: Some(Log::default()), ..Self::default() }
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.changes > 0
    }
}

impl<const PATCH: bool> Comparison<PATCH> {
    /// Asking `PATCH` first lets a diff compile without any of the log's code.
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

    /// Moves what was found since `start` below a key, and tells whether anything was.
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

    /// The change from one state to another.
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

    /// One field of a struct. If the struct `is_new`, `old` is not looked at.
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

    /// The `change` of a field that the patch requires. If nothing changed, that is its value.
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

    /// What a patch always holds: a flattened field, or the content of a newtype or a variant.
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

    /// Puts what `compare` finds below `name`, if there is one.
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

    /// An enum has another variant: that is one change, whatever `whole` finds in it.
    pub fn other_variant<P>(&mut self, whole: impl FnOnce(&mut Self) -> P) -> P {
        self.record(Presence::Value, Presence::Value);
        if PATCH { whole(self) } else { whole(&mut Self::default()) }
    }

    /// The start of the last member, if it has changed.
    pub(super) fn last_change(&self) -> Option<Mark> {
        Some(self.last).filter(|last| self.changes > last.changes)
    }

    /// The last member is not written, so the log shows neither its states nor its members.
    #[cfg_attr(not(feature = "json"), allow(unused_variables))]
    pub fn conceal(&mut self, name: Option<&'static str>) {
        #[cfg(feature = "json")]
        if let (Some(start), Some(log)) = (self.last_change(), self.log()) {
            log.conceal(start.entries, name);
        }
    }

    /// The last member is `immutable`.
    pub fn forbid_change(&mut self, name: &str, is_new: bool) {
        if !is_new && self.last_change().is_some() {
            self.fail(Error::immutable().under(name));
        }
    }

    /// The last member is `reset`, so a null in its place would give its default.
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

    /// The last member has `ignore_null`, so only a sentinel such as 0 can clear it.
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

    /// The last content lies under its variant's name, where a server would take null for "remove".
    #[cfg(feature = "json")]
    pub fn forbid_null(&mut self, name: &str, is_new: bool, is_null: bool) {
        if self.is_merged && is_null && (is_new || self.last_change().is_some()) {
            self.fail(
                inexpressible("a merge patch cannot make this null: that would remove the variant")
                    .under(name),
            );
        }
    }

    /// The struct has a field that no patch holds, and that has no default.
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

/// The parts of `Diff`, for a `P` that need not be a patch.
#[diagnostic::on_unimplemented(
    message = "a diff cannot compare and copy `{P}`",
    label = "this must be `Clone + PartialEq`, or a nested model that has a diff",
    note = "or add `#[patch(no_diff)]` to the model, and to those that contain it"
)]
pub trait Compare<P>: Copy {
    type Target;

    /// The patch from `old`, or from nothing, even if it changes nothing.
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
    /// A value with a NaN in it is not equal even to itself. Two such go by what they write.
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
