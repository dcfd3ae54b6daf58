//! One field of a patch, in its three states.

use alloc::boxed::Box;
use core::fmt::Display;

use super::{Holder, Part, Replace, Slot, Strategy};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::kind::{Lens, Nullable, Plain, Rule, Wrapped};
use crate::fields::partial::Flattened;
use crate::fields::probe::{Field, SecondChoice};
use crate::fields::shape::Shape;
use crate::patch::ErasedCommit;
use crate::{Error, ErrorKind};

/// What the runtime knows about one field of a patch.
#[derive(Clone, Copy)]
pub struct Member<S> {
    strategy: S,
    pub(crate) rule: Rule,
    /// The field's key in the paths of errors. A flattened field has none.
    name: Option<&'static str>,
}

/// What staging has decided for a field `F`.
enum Step<F, C> {
    Keep,
    Set(F),
    Merge(C),
}

impl<S> Member<S> {
    #[inline(always)]
    pub const fn new(strategy: S, rule: Rule, name: Option<&'static str>) -> Self {
        Self { strategy, rule, name }
    }

    #[inline]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// For `#[patch(reset)]`.
    pub fn stage_or_reset<'p, P: 'p, F: Slot<S::Target> + 'p, D: FnOnce() -> F>(
        self,
        patch: OptionalValue<P>,
        field: &F,
        default: D,
    ) -> Result<impl FnOnce(&mut F) + 'p + use<'p, S, P, F, D>, Error>
    where
        S: Strategy<P> + 'p,
    {
        let step = if patch.is_null() { Err(default()) } else { Ok(self.stage(patch, field)?) };
        Ok(move |field: &mut F| match step {
            Ok(commit) => commit(field),
            Err(mut default) => {
                self.keep_guards::<P, F>(None, &mut default, field);
                *field = default;
            }
        })
    }

    /// Moves the `read_only`, `immutable` and `skip` fields of `old` into `new`. The first argument
    /// only gives the patch's type.
    pub fn keep_guards<P, F: Slot<S::Target>>(
        self,
        _: Option<OptionalValue<&P>>,
        new: &mut F,
        old: &mut F,
    ) where
        S: Strategy<P>,
    {
        if let (Some(new), Some(old)) = (new.contents_mut(), old.contents_mut()) {
            self.strategy.keep_guards(new, old);
        }
    }

    /// Stages a patch for the variant that the target already has.
    pub fn stage_variant<'p, P: 'p, F: Slot<S::Target> + 'p, T: 'p>(
        self,
        patch: P,
        content: &F,
        find: fn(&mut T) -> Option<&mut F>,
    ) -> Result<ErasedCommit<'p, T>, Error>
    where
        S: Strategy<P> + 'p,
    {
        let commit = self.stage(Value(patch), content)?;
        Ok(Box::new(move |target| find(target).map_or((), commit)))
    }

    #[inline]
    fn null<T, F: Slot<T>>(&self) -> Result<F, Error> {
        F::null().filter(|_| !self.rule.refuses_null()).ok_or_else(Error::null_not_allowed)
    }

    /// The field's new value, when there is no old one to merge into. `None` if the patch leaves it
    /// alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// Fills in a part of a draft.
    pub fn build<P, F: Slot<S::Target>>(
        self,
        patch: OptionalValue<P>,
        part: &mut Part<F>,
    ) -> Result<(), Error>
    where
        S: Strategy<P>,
    {
        part.put(self.fresh(patch)?, self.name);
        Ok(())
    }

    /// For `#[patch(reset)]`.
    pub fn build_or_reset<P, F: Slot<S::Target>>(
        self,
        patch: OptionalValue<P>,
        part: &mut Part<F>,
        default: impl FnOnce() -> F,
    ) -> Result<(), Error>
    where
        S: Strategy<P>,
    {
        if patch.is_null() {
            part.put(Some(default()), self.name);
            return Ok(());
        }
        self.build(patch, part)
    }

    /// For the content of a variant.
    pub fn build_variant<P, F: Holder<S::Target>>(self, patch: P) -> Result<F, Error>
    where
        S: Strategy<P>,
    {
        self.strategy.build(patch).map(F::holding).map_err(|error| self.locate(error))
    }

    /// Refuses to create a value through `to = size.width`, because a draft has no `size` to reach
    /// into.
    pub fn refuse_to_build<P>(self, patch: &OptionalValue<P>) -> Result<(), Error> {
        if patch.is_specified() { Err(self.locate(super::draft::cannot_create())) } else { Ok(()) }
    }

    pub fn merges<P>(self, patch: &P) -> bool
    where
        S: Strategy<P>,
    {
        self.strategy.merges(patch)
    }

    pub fn compose<P>(
        self,
        first: OptionalValue<P>,
        second: OptionalValue<P>,
    ) -> Result<OptionalValue<P>, Error>
    where
        S: Strategy<P>,
    {
        match (first, second) {
            (Value(first), Value(second)) => self.compose_values(first, second).map(Value),
            (Null, Value(second)) if self.strategy.merges(&second) => {
                Err(self.locate(Error::would_revive()))
            }
            (first, second) => Ok(first.overridden_by(second)),
        }
    }

    pub fn compose_values<P>(self, first: P, second: P) -> Result<P, Error>
    where
        S: Strategy<P>,
    {
        self.strategy.compose(first, second).map_err(|error| self.locate(error))
    }

    /// Checks an `immutable` field: the value that was sent must equal the current one.
    ///
    /// It may also equal what a client gets when it fetches the current one, which `fetched`
    /// computes. Its argument is how many JSON parsers the value has been through since: ours, and
    /// perhaps the client's.
    pub fn keep<T: PartialEq, F: Slot<T>>(
        self,
        patch: &OptionalValue<T>,
        field: &F,
        fetched: impl Fn(&T, usize) -> Option<T>,
    ) -> Result<(), Error> {
        let is_as_fetched = || {
            let (Value(sent), Value(stored)) = (patch, field.contents()) else { return false };
            (0..=2).any(|parsings| fetched(stored, parsings).as_ref() == Some(sent))
        };
        if patch.is_unspecified() || patch.as_ref() == field.contents() || is_as_fetched() {
            return Ok(());
        }
        Err(self.locate(Error::immutable()))
    }

    /// Two patches that disagree on an `immutable` field cannot both be applied.
    pub fn agree<T: PartialEq>(
        self,
        first: OptionalValue<&T>,
        second: OptionalValue<&T>,
    ) -> Result<(), Error> {
        if first.is_unspecified() || second.is_unspecified() || first == second {
            return Ok(());
        }
        Err(self.locate(Error::immutable()))
    }
}

/// A shortcut for a field that is only replaced. It has nothing to stage: it is checked in the
/// patch, and later moved straight into the target.
impl Member<Replace> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check<T, F: Slot<T>>(self, patch: OptionalValue<&T>, _: &F) -> Result<(), Error> {
        if patch.is_null() {
            self.null::<T, F>().map_err(|error| self.locate(error))?;
        }
        Ok(())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn assign<T, F: Slot<T>>(patch: OptionalValue<T>, field: &mut F) {
    match (patch, F::null()) {
        (Value(value), _) => *field = F::holding(value),
        (Null, Some(null)) => *field = null,
        _ => {}
    }
}

#[cold]
pub fn null_at(name: &str) -> Error {
    Error::null_not_allowed().under(name)
}

/// The commit for a patch that names another variant: it replaces the target.
pub fn replace_variant<'p, T: 'p>(new: T) -> ErasedCommit<'p, T> {
    Box::new(move |target| *target = new)
}

/// Boxes the commit for the target's current variant, so that it has the same type as that of
/// `replace_variant`.
pub fn erased<'p, T>(commit: impl FnOnce(&mut T) + 'p) -> ErasedCommit<'p, T> {
    Box::new(commit)
}

/// Composes `later` after a patch that switched to another variant. That fails if `later` merges:
/// applied alone, it could be merged into old fields that the switch had discarded.
pub fn after_other_variant<P: crate::Patch>(later: P) -> Result<P, Error> {
    if later.__merges() { Err(Error::would_revive()) } else { Ok(later) }
}

impl<F, L: Lens<F>> Wrapped<F, L> {
    pub fn compose<S: Strategy<L::Value>>(
        self,
        member: Member<S>,
        first: F,
        second: F,
    ) -> Result<F, Error> {
        let states = |field| L::into_states(field, member.rule);
        member.compose(states(first), states(second)).map(L::from_states)
    }
}

impl<F> Plain<F> {
    pub fn compose<S: Strategy<F>>(
        self,
        member: Member<S>,
        first: F,
        second: F,
    ) -> Result<F, Error> {
        if self.presence(&second).is_specified() {
            member.compose_values(first, second)
        } else {
            Ok(first)
        }
    }
}

/// For `#[patch(into)]`, on the type of the target's field.
impl<F: Nullable> Field<F> {
    pub fn convert_into(
        &self,
        patch: OptionalValue<impl Into<F::Inner>>,
    ) -> OptionalValue<F::Inner> {
        patch.map(Into::into)
    }
}

impl<F> SecondChoice<F> {
    pub fn convert_into(&self, patch: OptionalValue<impl Into<F>>) -> OptionalValue<F> {
        patch.map(Into::into)
    }
}

/// Refuses the key of a skipped field in a flattened map. If the map stored it, it would be
/// serialized beside that field, and then be read back into the field.
pub fn refuse_reserved_keys<P: Flattened>(patch: P, owner: Shape) -> Result<P, Error> {
    let found = patch
        .members()
        .find(|(name, presence)| presence.is_specified() && owner.reserves(name))
        .map(|(name, _)| Error::new(ErrorKind::UnknownField, "cannot be patched").under(name));
    found.map_or(Ok(patch), Err)
}
