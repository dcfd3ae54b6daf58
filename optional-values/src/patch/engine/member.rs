//! One field of a patch, in its three states.

use core::fmt::Display;

use super::{Compare, Log, Put, Replace, Slot, Strategy};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::probe::{Field, Nullable, Rule};
use crate::{Error, ErrorKind, OptionalFields};

#[derive(Clone, Copy)]
pub struct Member<S> {
    pub strategy: S,
    pub rule: Rule,
    /// The wire name. A flattened field has none.
    pub name: Option<&'static str>,
}

/// What staging has decided for a field `F`.
enum Step<F, C> {
    Keep,
    Set(F),
    Merge(C),
}

impl<S> Member<S> {
    #[inline(always)]
    pub(crate) fn locate(&self, error: Error) -> Error {
        match self.name {
            Some(name) => error.under(name),
            None => error,
        }
    }

    /// For `#[patch(with)]`.
    pub fn convert<A, B, E: Display>(
        &self,
        patch: OptionalValue<A>,
        converter: impl FnOnce(A) -> Result<B, E>,
    ) -> Result<OptionalValue<B>, Error> {
        patch
            .map(converter)
            .transpose()
            .map_err(|error| self.locate(Error::new(ErrorKind::Conversion, error)))
    }

    #[inline(always)]
    pub fn stage<'p, P: 'p, F: Slot<S::Target> + 'p>(
        self,
        patch: OptionalValue<P>,
        field: &F,
    ) -> Result<impl FnOnce(&mut F) + 'p + use<'p, S, P, F>, Error>
    where
        S: Strategy<P> + 'p,
    {
        let step = match (patch, field.contents()) {
            (Value(patch), Value(current)) if self.strategy.merges(&patch) => Step::Merge(
                self.strategy.stage(patch, current).map_err(|error| self.locate(error))?,
            ),
            (patch, _) => self.fresh(patch)?.map_or(Step::Keep, Step::Set),
        };
        Ok(move |field: &mut F| match step {
            Step::Keep => {}
            Step::Set(value) => *field = value,
            Step::Merge(commit) => field.contents_mut().map_or((), commit),
        })
    }

    #[inline(always)]
    fn null<T, F: Slot<T>>(&self) -> Result<F, Error> {
        F::NULL.filter(|_| self.rule != Rule::NotNull).ok_or_else(Error::null_not_allowed)
    }

    /// What the patch makes of the field when there is nothing to merge into.
    #[inline(always)]
    fn fresh<P, F: Slot<S::Target>>(self, patch: OptionalValue<P>) -> Result<Option<F>, Error>
    where
        S: Strategy<P>,
    {
        let made = match patch {
            Unspecified => return Ok(None),
            Null => self.null(),
            Value(patch) => self.strategy.build(patch).map(F::holding),
        };
        made.map(Some).map_err(|error| self.locate(error))
    }

    /// Fills in a part of a draft. The function is never called: it names the field's type.
    pub fn build<P, T, F: Slot<S::Target>>(
        self,
        patch: OptionalValue<P>,
        _: fn(&T) -> &F,
        part: &mut impl Put<F>,
    ) -> Result<(), Error>
    where
        S: Strategy<P>,
    {
        part.put(self.fresh(patch)?, self.name);
        Ok(())
    }

    /// For `to = size.width`: a draft has no `size` to reach into.
    pub fn refuse_to_build<P>(self, patch: &OptionalValue<P>) -> Result<(), Error> {
        if patch.is_specified() { Err(self.locate(super::draft::cannot_create())) } else { Ok(()) }
    }

    pub(super) fn compose<P>(
        self,
        first: OptionalValue<P>,
        second: OptionalValue<P>,
    ) -> Result<OptionalValue<P>, Error>
    where
        S: Strategy<P>,
    {
        let composed = match (first, second) {
            (Value(first), Value(second)) => self.strategy.compose(first, second).map(Value),
            (Null, Value(second)) if self.strategy.merges(&second) => Err(Error::would_revive()),
            (first, second) => Ok(first.overridden_by(second)),
        };
        composed.map_err(|error| self.locate(error))
    }

    pub fn diff<P, F: Slot<S::Target>>(self, old: &F, new: &F) -> Result<OptionalValue<P>, Error>
    where
        S: Compare<P>,
    {
        self.diff_states(old.contents(), new.contents())
    }

    /// The patch that gives a new value this field.
    pub fn whole<P, F: Slot<S::Target>>(self, new: &F) -> Result<OptionalValue<P>, Error>
    where
        S: Compare<P>,
    {
        self.diff_states(F::ABSENT.as_ref().map_or(Unspecified, F::contents), new.contents())
    }

    fn diff_states<P>(
        self,
        old: OptionalValue<&S::Target>,
        new: OptionalValue<&S::Target>,
    ) -> Result<OptionalValue<P>, Error>
    where
        S: Compare<P>,
    {
        let patch = match (old, new) {
            (Unspecified, Unspecified) | (Null, Null) => Ok(Unspecified),
            (_, Unspecified) => Err(Error::new(
                ErrorKind::Inexpressible,
                "a patch can make this field null, but not unspecified again",
            )),
            (_, Null) => Ok(Null),
            (Value(old), Value(new)) => {
                self.strategy.diff(old, new).map(OptionalValue::unspecified_if_none)
            }
            (_, Value(new)) => self.strategy.whole(new).map(Value),
        };
        patch.map_err(|error| self.locate(error))
    }

    pub fn log_changes<P, F: Slot<S::Target>>(self, old: &F, new: &F, written: bool, log: &mut Log)
    where
        S: Compare<P>,
    {
        let compare = |log: &mut Log| match (old.contents(), new.contents()) {
            (Value(old), Value(new)) => self.strategy.log_changes(old, new, log),
            (old, new) if old.presence() == new.presence() => {}
            (old, new) => log.record(old.presence(), new.presence()),
        };
        log.under(self.name, |log| if written { compare(log) } else { log.conceal(compare) });
    }
}

/// A field that only replaces has nothing to stage. It is checked where it is, and later moved
/// straight into the target.
impl Member<Replace> {
    #[inline(always)]
    pub fn check<T, F: Slot<T>>(self, patch: OptionalValue<&T>, _: &F) -> Result<(), Error> {
        if patch.is_null() {
            self.null::<T, F>().map_err(|error| self.locate(error))?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn assign<T, F: Slot<T>>(patch: OptionalValue<T>, field: &mut F) {
        match (patch, F::NULL) {
            (Value(value), _) => *field = F::holding(value),
            (Null, Some(null)) => *field = null,
            _ => {}
        }
    }
}

impl<F: Nullable> Field<F> {
    pub fn compose<S: Strategy<F::Inner>>(
        member: Member<S>,
        first: F,
        second: F,
    ) -> Result<F, Error> {
        member
            .compose(first.into_states(member.rule), second.into_states(member.rule))
            .map(F::from_states)
    }
}

pub trait ComposePlainField<F> {
    fn compose<S: Strategy<F>>(member: Member<S>, first: F, second: F) -> Result<F, Error> {
        member.strategy.compose(first, second).map_err(|error| member.locate(error))
    }
}

impl<F> ComposePlainField<F> for Field<F> {}

/// Keeps the key of a skipped field out of a flattened map. Stored there, it would be written
/// beside that field, and read back into it.
pub fn refuse_reserved_keys<P: OptionalFields>(patch: P, reserved: &[&str]) -> Result<P, Error> {
    let found = patch
        .specified_fields()
        .find(|name| reserved.contains(name))
        .map(|name| Error::new(ErrorKind::UnknownField, "cannot be patched").under(name));
    found.map_or(Ok(patch), Err)
}
