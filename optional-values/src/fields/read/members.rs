//! Reading a struct: from the format to one call for each key.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Unexpected, Visitor,
};

use crate::OptionalValue;
use crate::fields::shape::{Described, Shape};
use crate::wire::channel::{Request, go_on, is_collecting, raise};
use crate::wire::numbers;

/// What the derive implements in order to get `Deserialize`.
pub trait ReadFields<'de>: Sized {
    const NAME: &'static str;
    const EXPECTING: &'static str;
    /// Every accepted key, aliases included.
    const KEYS: &'static [&'static str];
    const DENY_UNKNOWN: bool = false;
    const FLATTENED: &'static [Described] = &[];
    /// Where it has rules or hidden fields: what their failures are translated by.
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
    // Binary formats hold a map, as `write_struct` explains. Elsewhere the list of keys matters:
    // a struct that flattens this one hands over, and ticks off, just those.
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
        #[cfg(any(feature = "garde", feature = "validator"))]
        crate::wire::channel::introduce(&mut map, T::SHAPE)?;
        T::read_fields(&mut map, self.0)
    }
}

/// An object that is being read. Only under a reader that collects errors does it get past one.
pub struct Progress<'a, A> {
    pub(super) map: &'a mut A,
    /// The fields that were sent with a bad value, and so are not missing.
    failed: Vec<usize>,
    /// A field has nothing to be built from.
    pub(super) has_gaps: bool,
}

impl<'a, 'de, A: MapAccess<'de>> Progress<'a, A> {
    #[inline]
    pub fn new(map: &'a mut A) -> Self {
        Self { map, failed: Vec::new(), has_gaps: false }
    }

    /// Calls `read` with the position of each known key, and skips or refuses the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_members<T: ReadFields<'de>>(
        &mut self,
        mut read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
    ) -> Result<(), A::Error> {
        loop {
            match self.map.next_key_seed(KeySeed::<T, _>::new(Unknown)) {
                Ok(Some(Key::Field(position))) => {
                    if let Err(error) = read(position, self.map) {
                        self.fails(position, error)?;
                    }
                }
                Ok(Some(Key::Other(()))) => drop(self.map.next_value::<IgnoredAny>()?),
                Ok(None) => return Ok(()),
                Err(error) => go_on::<A>(error)?,
            }
        }
    }

    #[inline]
    pub(super) fn fails(&mut self, position: usize, error: A::Error) -> Result<(), A::Error> {
        go_on::<A>(error).map(|()| self.failed.push(position))
    }

    /// Deals with a required field that has no value.
    #[inline]
    pub(super) fn lacks(&mut self, position: usize, error: A::Error) -> Result<(), A::Error> {
        if !is_collecting::<A>() {
            return Err(error);
        }
        if !self.failed.contains(&position) {
            raise(self.map, error);
        }
        Ok(())
    }

    /// A stand-in for such a field, so that rules can run on the others.
    pub(super) fn blank<F: Deserialize<'de>>(&mut self) -> OptionalValue<F> {
        while Request::Blank.send(self.map).is_ok() {
            if let Ok(blank) = self.map.next_value::<F>() {
                return blank.into();
            }
        }
        self.has_gaps = true;
        OptionalValue::Unspecified
    }

    /// Fails unless the struct can be built.
    #[inline]
    pub fn conclude(&self) -> Result<(), A::Error> {
        if self.has_gaps { Err(de::Error::custom("lacks a required field")) } else { Ok(()) }
    }
}

pub(super) enum Key<O> {
    Field(usize),
    Other(O),
}

/// What becomes of a key that names none of `T`'s own fields.
pub(super) trait OtherKey<'de, T> {
    type Value;

    fn accept<D: Deserializer<'de>>(
        self,
        key: D,
        shown: Unexpected<'_>,
    ) -> Result<Self::Value, D::Error>;
}

struct Unknown;

impl<'de, T: ReadFields<'de>> OtherKey<'de, T> for Unknown {
    type Value = ();

    #[inline]
    fn accept<D: Deserializer<'de>>(self, _: D, shown: Unexpected<'_>) -> Result<(), D::Error> {
        match shown {
            Unexpected::Str(name) if T::DENY_UNKNOWN => {
                Err(de::Error::unknown_field(name, T::KEYS))
            }
            // Packed CBOR has positions for keys. Ignored, they would make an empty patch.
            _ if !T::DENY_UNKNOWN && !matches!(shown, Unexpected::Unsigned(_)) => Ok(()),
            _ => Err(de::Error::invalid_type(shown, &"the name of a field")),
        }
    }
}

pub(super) struct KeySeed<T, O>(O, PhantomData<T>);

impl<T, O> KeySeed<T, O> {
    pub(super) fn new(other: O) -> Self {
        Self(other, PhantomData)
    }
}

impl<'de, T: ReadFields<'de>, O: OtherKey<'de, T>> KeySeed<T, O> {
    /// `key` yields the key once more, for whoever takes it if `T` does not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort<D: Deserializer<'de>>(
        self,
        key: D,
        shown: Unexpected<'_>,
    ) -> Result<Key<O::Value>, D::Error> {
        if let Unexpected::Str(name) = shown
            && let Some(position) = T::position(name)
        {
            return Ok(Key::Field(position));
        }
        if matches!(shown, Unexpected::Str(numbers::KEY)) {
            return Err(de::Error::invalid_type(Unexpected::Other("number"), &T::EXPECTING));
        }
        self.0.accept(key, shown).map(Key::Other)
    }
}

impl<'de, T: ReadFields<'de>, O: OtherKey<'de, T>> DeserializeSeed<'de> for KeySeed<T, O> {
    type Value = Key<O::Value>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        // RON's keys are identifiers, and postcard has none.
        if deserializer.is_human_readable() {
            deserializer.deserialize_identifier(self)
        } else {
            deserializer.deserialize_str(self)
        }
    }
}

macro_rules! visit_keys {
    ($($method:ident($key:ty) => $deserializer:ident, $shown:expr;)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<E: de::Error>(self, key: $key) -> Result<Self::Value, E> {
            self.sort(de::value::$deserializer::new(key), $shown(key))
        }
    )*};
}

impl<'de, T: ReadFields<'de>, O: OtherKey<'de, T>> Visitor<'de> for KeySeed<T, O> {
    type Value = Key<O::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the name of a field")
    }

    // Unlike serde's derive, this never takes a number for a field's position.
    visit_keys! {
        visit_str(&str) => StrDeserializer, Unexpected::Str;
        visit_borrowed_str(&'de str) => BorrowedStrDeserializer, Unexpected::Str;
        visit_bytes(&[u8]) => BytesDeserializer, text_or_bytes;
        visit_borrowed_bytes(&'de [u8]) => BorrowedBytesDeserializer, text_or_bytes;
        visit_bool(bool) => BoolDeserializer, Unexpected::Bool;
        visit_i64(i64) => I64Deserializer, Unexpected::Signed;
        visit_u64(u64) => U64Deserializer, Unexpected::Unsigned;
        visit_f64(f64) => F64Deserializer, Unexpected::Float;
    }
}

fn text_or_bytes(key: &[u8]) -> Unexpected<'_> {
    str::from_utf8(key).map_or(Unexpected::Bytes(key), Unexpected::Str)
}
