//! What a value in a patch does to the value that is there.

use super::Log;
use crate::{Diff, Error, Patch, Presence};

/// The parts of `Patch`, for a `P` that need not be one.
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
}

/// The parts of `Diff`, likewise.
pub trait Compare<P>: Strategy<P> {
    fn diff(self, old: &Self::Target, new: &Self::Target) -> Result<Option<P>, Error>;
    fn whole(self, new: &Self::Target) -> Result<P, Error>;
    fn log_changes(self, old: &Self::Target, new: &Self::Target, log: &mut Log);
}

/// The value takes the old one's place.
#[derive(Clone, Copy)]
pub struct Replace;

impl<T> Strategy<T> for Replace {
    type Target = T;

    #[inline(always)]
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

    #[inline(always)]
    fn build(self, value: T) -> Result<T, Error> {
        Ok(value)
    }

    fn compose(self, _: T, second: T) -> Result<T, Error> {
        Ok(second)
    }
}

impl<T: Clone + PartialEq> Compare<T> for Replace {
    fn diff(self, old: &T, new: &T) -> Result<Option<T>, Error> {
        Ok((old != new).then(|| new.clone()))
    }

    fn whole(self, new: &T) -> Result<T, Error> {
        Ok(new.clone())
    }

    fn log_changes(self, old: &T, new: &T, log: &mut Log) {
        if old != new {
            log.record(Presence::Value, Presence::Value);
        }
    }
}

/// The value is a patch in turn.
#[derive(Clone, Copy)]
pub struct Nested;

impl<P: Patch> Strategy<P> for Nested {
    type Target = P::Target;

    #[inline(always)]
    fn merges(self, patch: &P) -> bool {
        patch.__merges()
    }

    #[inline(always)]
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
        patch.__build()
    }

    fn compose(self, first: P, second: P) -> Result<P, Error> {
        first.compose(second)
    }
}

impl<P: Patch<Target: Diff<Patch = P>>> Compare<P> for Nested {
    fn diff(self, old: &P::Target, new: &P::Target) -> Result<Option<P>, Error> {
        old.__diff(new)
    }

    fn whole(self, new: &P::Target) -> Result<P, Error> {
        new.__whole()
    }

    fn log_changes(self, old: &P::Target, new: &P::Target, log: &mut Log) {
        old.__log_changes(new, log);
    }
}
