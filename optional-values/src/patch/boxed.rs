//! A box is patched as its contents are.

use alloc::boxed::Box;

use super::log::Log;
use super::{Diff, ErasedCommit, Patch, Patchable};
use crate::Error;

impl<P: Patch> Patch for Box<P> {
    type Target = Box<P::Target>;

    fn compose(self, later: Self) -> Result<Self, Error> {
        P::compose(*self, *later).map(Box::new)
    }

    fn __stage<'p>(
        self,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, P>, Error>
    where
        Self: 'p,
    {
        let commit: ErasedCommit<'p, P::Target> = Box::new(P::__stage(*self, target)?);
        Ok(|target: &mut Self::Target| commit(target))
    }

    fn __build(self) -> Result<Self::Target, Error> {
        P::__build(*self).map(Box::new)
    }

    fn __merges(&self) -> bool {
        P::__merges(self)
    }
}

impl<T: Patchable> Patchable for Box<T> {
    type Patch = Box<T::Patch>;
}

impl<T: Diff> Diff for Box<T> {
    fn diff(&self, new: &Self) -> Result<Self::Patch, Error> {
        T::diff(self, new).map(Box::new)
    }

    fn __diff(&self, new: &Self) -> Result<Option<Self::Patch>, Error> {
        Ok(T::__diff(self, new)?.map(Box::new))
    }

    fn __whole(&self) -> Result<Self::Patch, Error> {
        T::__whole(self).map(Box::new)
    }

    fn __log_changes(&self, new: &Self, log: &mut Log) {
        T::__log_changes(self, new, log);
    }
}
