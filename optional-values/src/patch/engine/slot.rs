//! A field of a model, seen as a place for a `T`.

use alloc::boxed::Box;
use alloc::rc::Rc;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::convert::identity;

use crate::OptionalValue;

#[diagnostic::on_unimplemented(
    message = "this patch field gives a `{T}`, which does not fit the target's `{Self}`",
    label = "change the type, convert it with `#[patch(with = function)]`, or mark a patch \
         `#[patch(nested)]`"
)]
pub trait Slot<T>: Sized {
    /// What null sets it to, if it can be null.
    const NULL: Option<Self>;
    /// What it is in a new value that does not mention it, if it may be left out.
    const ABSENT: Option<Self>;

    fn holding(value: T) -> Self;
    fn contents(&self) -> OptionalValue<&T>;
    fn contents_mut(&mut self) -> Option<&mut T>;
}

/// Implements `Slot<T>` for a holder of `T`, bare and inside either wrapper.
macro_rules! slots {
    ($holder:ty $(where T: $bound:path)?, $new:expr, $get_mut:expr) => {
        impl<T $(: $bound)?> Slot<T> for $holder {
            const NULL: Option<Self> = None;
            const ABSENT: Option<Self> = None;

            #[inline(always)]
            fn holding(value: T) -> Self {
                $new(value)
            }

            #[inline(always)]
            fn contents(&self) -> OptionalValue<&T> {
                OptionalValue::Value(self)
            }

            #[inline(always)]
            fn contents_mut(&mut self) -> Option<&mut T> {
                Some($get_mut(self))
            }
        }

        impl<T $(: $bound)?> Slot<T> for Option<$holder> {
            const NULL: Option<Self> = Some(None);
            const ABSENT: Option<Self> = Some(None);

            #[inline(always)]
            fn holding(value: T) -> Self {
                Some($new(value))
            }

            #[inline(always)]
            fn contents(&self) -> OptionalValue<&T> {
                OptionalValue::null_if_none(self.as_ref()).and_then(<$holder as Slot<T>>::contents)
            }

            #[inline(always)]
            fn contents_mut(&mut self) -> Option<&mut T> {
                self.as_mut().map($get_mut)
            }
        }

        impl<T $(: $bound)?> Slot<T> for OptionalValue<$holder> {
            const NULL: Option<Self> = Some(OptionalValue::Null);
            const ABSENT: Option<Self> = Some(OptionalValue::Unspecified);

            #[inline(always)]
            fn holding(value: T) -> Self {
                Self::Value($new(value))
            }

            #[inline(always)]
            fn contents(&self) -> OptionalValue<&T> {
                self.as_ref().and_then(<$holder as Slot<T>>::contents)
            }

            #[inline(always)]
            fn contents_mut(&mut self) -> Option<&mut T> {
                self.as_mut().into_value().map($get_mut)
            }
        }
    };
}

slots!(T, identity, identity);
slots!(Box<T>, Box::new, Box::as_mut);
slots!(Rc<T> where T: Clone, Rc::new, Rc::make_mut);
#[cfg(target_has_atomic = "ptr")]
slots!(Arc<T> where T: Clone, Arc::new, Arc::make_mut);
