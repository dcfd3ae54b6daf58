//! Keeping an `immutable` field such as `to = meta.id` when the struct that holds it is reset.
//!
//! The field is normally swapped from the old value into the new one. That is not possible if
//! `meta` is an `Arc`, so there the new value gets a copy of the pointer. A patch cannot change
//! anything behind such a pointer, so none of its changes are lost.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;

use crate::fields::probe::{Field, SecondChoice};

/// A pointer that gives no mutable access to its contents.
pub trait SharedPointer {
    /// The type at the end of this pointer.
    type Contents: ?Sized;

    /// Makes this point to what `other` points to.
    fn share(&mut self, other: &Self);
}

macro_rules! shared_pointers {
    ($($(#[$cfg:meta])? [$($bound:path)?] $pointer:ty;)*) => {$(
        $(#[$cfg])?
        impl<T: ?Sized $(+ $bound)?> SharedPointer for $pointer {
            type Contents = T;

            fn share(&mut self, other: &Self) {
                Clone::clone_from(self, other);
            }
        }
    )*};
}

shared_pointers! {
    [] &T; [] Rc<T>; [ToOwned] Cow<'_, T>;
    #[cfg(target_has_atomic = "ptr")] [] alloc::sync::Arc<T>;
}

impl<P: SharedPointer> SharedPointer for Box<P> {
    type Contents = P::Contents;

    fn share(&mut self, other: &Self) {
        P::share(self, other);
    }
}

impl<F: SharedPointer> Field<F> {
    /// Keeps the whole pointer of `old`. The function that would move one field is never called.
    pub fn keep_inside(
        &self,
        new: &mut F,
        old: &mut F,
        _: impl FnOnce(&mut F::Contents, &mut F::Contents),
    ) {
        new.share(old);
    }
}

impl<F> SecondChoice<F> {
    /// Lets `keep` move one field of `old` into `new`.
    pub fn keep_inside(&self, new: &mut F, old: &mut F, keep: impl FnOnce(&mut F, &mut F)) {
        keep(new, old);
    }
}
