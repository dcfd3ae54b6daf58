//! `OptionalFields` for what a struct may flatten: maps and boxes.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;

use serde::Serialize;

use super::OptionalFields;
use super::shape::Shape;
use crate::Presence;
use crate::wire::presence_of;

/// An entry is null if its value is written as null.
fn entries<'a, K: AsRef<str> + 'a, V: Serialize + 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> impl Iterator<Item = (&'a str, Presence)> {
    map.into_iter().map(|(key, value)| (key.as_ref(), presence_of(value)))
}

impl<K: AsRef<str>, V: Serialize> OptionalFields for BTreeMap<K, V> {
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
        entries(self)
    }
}

#[cfg(feature = "std")]
impl<K: AsRef<str>, V: Serialize, S> OptionalFields for std::collections::HashMap<K, V, S> {
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
        entries(self)
    }
}

#[cfg(feature = "json")]
impl OptionalFields for serde_json::Map<alloc::string::String, serde_json::Value> {
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
        entries(self)
    }
}

impl<T: OptionalFields> OptionalFields for Box<T> {
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
        T::fields(self)
    }

    fn __shape(name: &str) -> Option<Shape> {
        T::__shape(name)
    }
}
