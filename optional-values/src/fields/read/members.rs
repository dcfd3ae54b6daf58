//! Reading a struct: from the format to the derive's code.

use core::fmt;

use serde::de::{self, Deserializer, MapAccess, Visitor};

use crate::fields::shape::{Described, Shape};

/// What the derive implements in order to get `Deserialize`.
pub trait ReadFields<'de>: Sized {
    const NAME: &'static str;
    const EXPECTING: &'static str;
    /// Every accepted key, aliases included.
    const KEYS: &'static [&'static str];
    const DENY_UNKNOWN: bool = false;
    const FLATTENED: &'static [Described] = &[];
    /// The DTO's shape, if it has validation rules or hidden fields. The extractors use it to turn
    /// a rule's Rust names into wire names.
    const SHAPE: &'static Shape = &Shape::Leaf;

    /// The position of the field that `key` names.
    fn position(key: &str) -> Option<usize>;

    /// Reads the struct into `place`. Returning it would copy it once for each layer of the format.
    fn read_fields<A: MapAccess<'de>>(
        map: &mut A,
        place: &mut Option<Self>,
    ) -> Result<(), A::Error>;
}

#[inline]
pub fn read_struct<'de, T: ReadFields<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let mut place = None;
    // Binary formats hold a map, as `write_struct` explains. In other formats we ask for a struct
    // and list its keys, because a struct that flattens this one hands over only the listed keys.
    if const { !T::FLATTENED.is_empty() } || !deserializer.is_human_readable() {
        deserializer.deserialize_map(ObjectOnly(&mut place))?;
    } else {
        deserializer.deserialize_struct(T::NAME, T::KEYS, ObjectOnly(&mut place))?;
    }
    place.ok_or_else(|| de::Error::custom(format_args!("expected {}", T::EXPECTING)))
}

/// Has no `visit_seq`, so the body `[null, "x"]` is not read by position.
struct ObjectOnly<'a, T>(&'a mut Option<T>);

impl<'de, T: ReadFields<'de>> Visitor<'de> for ObjectOnly<'_, T> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(T::EXPECTING)
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        #[cfg(any(
            feature = "garde-lean",
            feature = "validator",
            feature = "validator-0_20-lean"
        ))]
        crate::wire::channel::introduce(&mut map, T::SHAPE);
        T::read_fields(&mut map, self.0)
    }
}
