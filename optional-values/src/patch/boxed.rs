//! A box is patched as its contents are.

use alloc::boxed::Box;

use super::engine::Comparison;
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

    fn create(self) -> Result<Self::Target, Error> {
        P::create(*self).map(Box::new)
    }

    fn __keep(new: &mut Self::Target, old: &mut Self::Target) -> &'static [&'static str] {
        P::__keep(new, old)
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

    fn __compare<const PATCH: bool>(
        &self,
        old: Option<&Self>,
        comparison: &mut Comparison<PATCH>,
    ) -> Self::Patch {
        Box::new(T::__compare(self, old.map(Box::as_ref), comparison))
    }
}
