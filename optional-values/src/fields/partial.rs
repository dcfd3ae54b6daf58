//! The types that have a shape other than a leaf.

use alloc::boxed::Box;
use alloc::rc::Rc;

use super::shape::Shape;
use crate::OptionalValue;

/// A type that holds only a part of what it describes: a derived DTO, or a merge patch.
pub trait Partial {
    /// Its shape.
    const SHAPE: Shape;
}

macro_rules! look_through {
    ($($wrapper:ty),*) => {$(
        impl<T: Partial> Partial for $wrapper {
            const SHAPE: Shape = T::SHAPE;
        }
    )*};
}

look_through!(&T, Option<T>, OptionalValue<T>, Box<T>, Rc<T>);
#[cfg(target_has_atomic = "ptr")]
look_through!(alloc::sync::Arc<T>);

#[cfg(feature = "json")]
impl Partial for serde_json::Value {
    const SHAPE: Shape = Shape::FreeForm;
}

#[cfg(feature = "json")]
impl Partial for serde_json::Map<alloc::string::String, serde_json::Value> {
    const SHAPE: Shape = Shape::FreeForm;
}
