//! `#[serde(flatten)]`.
//!
//! The buffering and splicing that it needs are private to serde's derive, so [`Flat`] asks that
//! derive for them. The struct's own fields go past it, and keep their paths in errors.

use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, MapAccess, Unexpected, Visitor};
use serde::ser::{self, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ReadFields;
use super::members::{Key, KeySeed, OtherKey};
use crate::OptionalFields;
use crate::wire::stub_methods;

/// A flattened field, and the ones after it.
#[derive(Serialize, Deserialize)]
pub struct Flat<T, Rest> {
    #[serde(flatten)]
    pub field: T,
    #[serde(flatten)]
    pub rest: Rest,
}

/// Ends a chain of [`Flat`] under `deny_unknown_fields`.
pub struct NothingLeft;

impl<'de> Deserialize<'de> for NothingLeft {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self)
    }
}

impl<'de> Visitor<'de> for NothingLeft {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("no more fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        match map.next_key::<String>()? {
            // `json::errors` knows this wording.
            Some(key) => Err(de::Error::custom(format_args!("unknown field `{key}` is left over"))),
            None => Ok(self),
        }
    }
}

/// Calls `read` with the position of each of `T`'s own keys, and reads `F` from the others.
pub fn read_members_and_flattened<
    'de,
    T: ReadFields<'de>,
    F: Deserialize<'de>,
    A: MapAccess<'de>,
>(
    map: A,
    read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
) -> Result<F, A::Error> {
    F::deserialize(MapAccessDeserializer::new(OtherMembers { map, read, owner: PhantomData::<T> }))
}

struct OtherMembers<T, A, R> {
    map: A,
    read: R,
    owner: PhantomData<T>,
}

impl<'de, T, A, R> MapAccess<'de> for OtherMembers<T, A, R>
where
    T: ReadFields<'de>,
    A: MapAccess<'de>,
    R: FnMut(usize, &mut A) -> Result<(), A::Error>,
{
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let mut seed = Some(seed);
        loop {
            match self.map.next_key_seed(KeySeed::<T, _>::new(&mut seed))? {
                Some(Key::Field(position)) => (self.read)(position, &mut self.map)?,
                Some(Key::Other(key)) => return Ok(key),
                None => return Ok(None),
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

/// A seed is used up by one key, and waits here until a key comes that is meant for it.
impl<'de, T, K: DeserializeSeed<'de>> OtherKey<'de, T> for &mut Option<K> {
    type Value = Option<K::Value>;

    fn accept<D: Deserializer<'de>>(
        self,
        key: D,
        _: Unexpected<'_>,
    ) -> Result<Self::Value, D::Error> {
        self.take().map(|seed| seed.deserialize(key)).transpose()
    }
}

/// Refuses a flattened map that holds the key of another field: a reader would take it for that
/// field.
pub fn refuse_taken_keys<E: ser::Error>(
    flattened: &impl OptionalFields,
    taken: &[&str],
) -> Result<(), E> {
    match flattened.specified_fields().find(|name| taken.contains(name)) {
        Some(name) => Err(E::custom(format_args!(
            "the flattened member `{name}` has the name of another field"
        ))),
        None => Ok(()),
    }
}

/// Adds the members of `value` to a map that is being written.
pub(super) fn write_into<M: SerializeMap>(
    map: &mut M,
    value: &impl Serialize,
) -> Result<(), M::Error> {
    Flat { field: value, rest: () }.serialize(Splice(map))
}

/// Answers [`Flat`]'s request for a new map with one that is already open.
struct Splice<'a, M>(&'a mut M);

fn not_a_map<T, E: ser::Error>() -> Result<T, E> {
    Err(E::custom("can only flatten structs and maps"))
}

impl<M: SerializeMap> Serializer for Splice<'_, M> {
    type Ok = ();
    type Error = M::Error;
    type SerializeMap = Self;

    fn serialize_map(self, _: Option<usize>) -> Result<Self, M::Error> {
        Ok(self)
    }

    stub_methods!(scalars_but_text => not_a_map());
    stub_methods!(compounds_but_maps => not_a_map());
    stub_methods! {
        not_a_map();
        serialize_str(&str) -> Ok, serialize_none() -> Ok,
        serialize_unit() -> Ok, serialize_unit_struct(&'static str) -> Ok,
        serialize_some<T>(&T) -> Ok, serialize_newtype_struct<T>(&'static str, &T) -> Ok,
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> Ok
    }
}

impl<M: SerializeMap> SerializeMap for Splice<'_, M> {
    type Ok = ();
    type Error = M::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), M::Error> {
        self.0.serialize_key(key)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), M::Error> {
        self.0.serialize_value(value)
    }

    fn serialize_entry<K: ?Sized + Serialize, V: ?Sized + Serialize>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<(), M::Error> {
        self.0.serialize_entry(key, value)
    }

    fn end(self) -> Result<(), M::Error> {
        Ok(())
    }
}
