//! `OptionalFields` for what a struct may flatten: maps and boxes.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

use super::OptionalFields;
use super::paths::Paths;
use super::shape::Shape;
use crate::Presence;

/// The items of `OptionalFields` for a map. An entry is null if its value is written as null.
macro_rules! map_items {
    () => {
        fn fields(&self) -> impl Iterator<Item = (&str, $crate::Presence)> {
            self.iter().map(|(key, value)| (key.as_ref(), $crate::wire::presence_of(value)))
        }

        const __IS_HAND_WRITTEN: bool = false;
        const __SHAPE: Shape = Shape::Entries(&Shape::Leaf);
    };
}
#[cfg(feature = "indexmap")]
pub(crate) use map_items;

impl<K: AsRef<str>, V: Serialize> OptionalFields for BTreeMap<K, V> {
    map_items!();
}

#[cfg(feature = "std")]
impl<K: AsRef<str>, V: Serialize, S> OptionalFields for std::collections::HashMap<K, V, S> {
    map_items!();
}

#[cfg(feature = "json")]
impl OptionalFields for serde_json::Map<String, serde_json::Value> {
    map_items!();
}

impl<T: OptionalFields> OptionalFields for Box<T> {
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
        T::fields(self)
    }

    fn specified_paths(&self) -> Vec<String> {
        T::specified_paths(self)
    }

    const __IS_HAND_WRITTEN: bool = T::__IS_HAND_WRITTEN;
    const __SHAPE: Shape = T::__SHAPE;

    fn __written_fields(&self) -> impl Iterator<Item = (Cow<'_, str>, Presence)> {
        T::__written_fields(self)
    }

    fn __paths(&self, paths: &mut Paths) {
        T::__paths(self, paths);
    }
}
