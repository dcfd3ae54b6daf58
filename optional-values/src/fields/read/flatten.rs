//! `#[serde(flatten)]`.
//!
//! The buffering and splicing that it needs are private to serde's derive, so [`Flat`] asks that
//! derive for them. The struct's own fields go past it, and keep their paths in errors.

use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::ReadFields;
use super::members::{Key, KeySeed, OtherKey};
use crate::wire::wording::Fault;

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
            Some(key) => Err(de::Error::custom(Fault::LeftOver.about(&key))),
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
