//! What a value in a patch does to the value that is there.

use core::marker::PhantomData;

use serde::de::DeserializeSeed;

use crate::fields::probe::IsNot;
use crate::{Error, Patch};

/// How a value of type `P` in a patch changes its target. It has the operations of `Patch`, for a
/// `P` that need not be a patch.
#[diagnostic::on_unimplemented(
    message = "`{P}` is not a patch",
    note = "a `nested` field holds a type that derives `Patch`, or a map of `OptionalValue<..>`; \
            write `#[patch(replace)]` to replace it whole"
)]
pub trait Strategy<P>: Copy {
    type Target;

    /// Whether the result depends on what was there. If not, `build` alone gives it.
    fn merges(self, patch: &P) -> bool;

    fn stage<'p>(
        self,
        patch: P,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, Self, P>, Error>
    where
        Self: 'p,
        P: 'p;

    fn build(self, patch: P) -> Result<Self::Target, Error>;
    fn compose(self, first: P, second: P) -> Result<P, Error>;

    /// Moves the `read_only`, `immutable` and `skip` fields of `old` into `new`.
    fn keep_guards(self, _new: &mut Self::Target, _old: &mut Self::Target) {}
}

/// The strategy that replaces the old value.
#[derive(Clone, Copy)]
pub struct Replace;

impl<T> Strategy<T> for Replace {
    type Target = T;

    #[inline]
    fn merges(self, _: &T) -> bool {
        false
    }

    fn stage<'p>(self, value: T, _: &T) -> Result<impl FnOnce(&mut T) + 'p + use<'p, T>, Error>
    where
        Self: 'p,
        T: 'p,
    {
        Ok(|target: &mut T| *target = value)
    }

    #[inline]
    fn build(self, value: T) -> Result<T, Error> {
        Ok(value)
    }

    fn compose(self, _: T, second: T) -> Result<T, Error> {
        Ok(second)
    }
}

/// The strategy for a value that is itself a patch.
#[derive(Clone, Copy)]
pub struct Nested;

#[diagnostic::do_not_recommend]
impl<P: Patch> Strategy<P> for Nested {
    type Target = P::Target;

    #[inline]
    fn merges(self, patch: &P) -> bool {
        patch.__merges()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stage<'p>(
        self,
        patch: P,
        target: &P::Target,
    ) -> Result<impl FnOnce(&mut P::Target) + 'p + use<'p, P>, Error>
    where
        Self: 'p,
        P: 'p,
    {
        patch.__stage(target)
    }

    fn build(self, patch: P) -> Result<P::Target, Error> {
        patch.create()
    }

    fn compose(self, first: P, second: P) -> Result<P, Error> {
        first.compose(second)
    }

    fn keep_guards(self, new: &mut P::Target, old: &mut P::Target) {
        P::__keep(new, old);
    }
}

/// Each strategy has these methods, so that generated code can call them when only the compiler
/// knows which strategy a field has.
impl Replace {
    pub fn unless_merged<A>(self, answer: A) -> A {
        answer
    }

    pub fn seed<W>(self, whole: W) -> W {
        whole
    }
}

impl Nested {
    pub fn unless_merged<A>(self, _: A) -> IsNot {
        IsNot
    }

    pub fn seed<'de, W: DeserializeSeed<'de>>(self, _: W) -> PhantomData<W::Value> {
        PhantomData
    }
}
