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
    /// The field's value in a new model when the patch does not mention it. `None` if it is
    /// required.
    const ABSENT: Option<Self>;

    /// The field's value after a null. `None` if it cannot be null.
    fn null() -> Option<Self>;
    fn holding(value: T) -> Self;
    fn contents(&self) -> OptionalValue<&T>;
    fn contents_mut(&mut self) -> Option<&mut T>;
    fn into_contents(self) -> OptionalValue<T>;
}

/// A slot that always has its value.
pub trait Holder<T>: Slot<T> {
    fn held(&self) -> &T;
}

/// Implements `Slot<T>` for a holder of `T`, bare and inside either wrapper.
macro_rules! slots {
    ($holder:ty $(where T: $bound:path)?, $new:expr, $get_mut:expr, $take:expr) => {
        impl<T $(: $bound)?> Holder<T> for $holder {
            fn held(&self) -> &T {
                self
            }
        }

        impl<T $(: $bound)?> Slot<T> for $holder {
            const ABSENT: Option<Self> = None;

            #[inline]
            fn null() -> Option<Self> {
                None
            }

            #[inline]
            fn holding(value: T) -> Self {
                $new(value)
            }

            #[inline]
            fn contents(&self) -> OptionalValue<&T> {
                OptionalValue::Value(self)
            }

            #[inline]
            fn contents_mut(&mut self) -> Option<&mut T> {
                Some($get_mut(self))
            }

            fn into_contents(self) -> OptionalValue<T> {
                OptionalValue::Value($take(self))
            }
        }

        impl<T $(: $bound)?> Slot<T> for Option<$holder> {
            const ABSENT: Option<Self> = Some(None);

            #[inline]
            fn null() -> Option<Self> {
                Some(None)
            }

            #[inline]
            fn holding(value: T) -> Self {
                Some($new(value))
            }

            #[inline]
            fn contents(&self) -> OptionalValue<&T> {
                OptionalValue::null_if_none(self.as_ref()).and_then(<$holder as Slot<T>>::contents)
            }

            #[inline]
            fn contents_mut(&mut self) -> Option<&mut T> {
                self.as_mut().map($get_mut)
            }

            fn into_contents(self) -> OptionalValue<T> {
                OptionalValue::null_if_none(self.map($take))
            }
        }

        impl<T $(: $bound)?> Slot<T> for OptionalValue<$holder> {
            const ABSENT: Option<Self> = Some(OptionalValue::Unspecified);

            #[inline]
            fn null() -> Option<Self> {
                Some(OptionalValue::Null)
            }

            #[inline]
            fn holding(value: T) -> Self {
                Self::Value($new(value))
            }

            #[inline]
            fn contents(&self) -> OptionalValue<&T> {
                self.as_ref().and_then(<$holder as Slot<T>>::contents)
            }

            #[inline]
            fn contents_mut(&mut self) -> Option<&mut T> {
                self.as_mut().into_value().map($get_mut)
            }

            fn into_contents(self) -> OptionalValue<T> {
                self.map($take)
            }
        }
    };
}

slots!(T, identity, identity, identity);
slots!(Box<T>, Box::new, Box::as_mut, |boxed: Box<T>| *boxed);
slots!(Rc<T> where T: Clone, Rc::new, Rc::make_mut, Rc::unwrap_or_clone);
#[cfg(target_has_atomic = "ptr")]
slots!(Arc<T> where T: Clone, Arc::new, Arc::make_mut, Arc::unwrap_or_clone);

/// Implements `Slot<T>` for a holder of an `Option<T>`, where null goes to that `Option`.
macro_rules! option_slots {
    ($($holder:ty),*) => {$(
        impl<T> Slot<T> for $holder {
            const ABSENT: Option<Self> = <Self as Slot<Option<T>>>::ABSENT;

            fn null() -> Option<Self> {
                Some(<Self as Slot<Option<T>>>::holding(None))
            }

            fn holding(value: T) -> Self {
                <Self as Slot<Option<T>>>::holding(Some(value))
            }

            fn contents(&self) -> OptionalValue<&T> {
                <Self as Slot<Option<T>>>::contents(self).and_then(<Option<T> as Slot<T>>::contents)
            }

            fn contents_mut(&mut self) -> Option<&mut T> {
                <Self as Slot<Option<T>>>::contents_mut(self)?.as_mut()
            }

            fn into_contents(self) -> OptionalValue<T> {
                <Self as Slot<Option<T>>>::into_contents(self).and_then(OptionalValue::null_if_none)
            }
        }
    )*};
}

option_slots!(Option<Option<T>>, OptionalValue<Option<T>>, Box<Option<T>>);
