//! Reading flattened fields.
//!
//! The buffering that they need is private to serde's derive, so [`Flat`] asks that derive for it.
//! The struct's own fields go past it, and keep their paths in errors.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::members::{Key, KeySeed, ReadFields};
use super::share::{Share, Waiting};
use crate::fields::shape::{Described, Shape};
use crate::wire::borrow::Text;
use crate::wire::recovery::{self, is_collecting, recover};
use crate::wire::wording::{self, Fault};

/// A flattened field, and the ones after it.
#[derive(Serialize, Deserialize)]
pub struct Flat<T, Rest> {
    #[serde(flatten)]
    pub field: T,
    #[serde(flatten)]
    pub rest: Rest,
}

/// Ends a chain of [`Flat`], and deals with the keys that are left.
pub struct Rest<T>(PhantomData<T>);

impl<'de, T: ReadFields<'de>> Deserialize<'de> for Rest<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if T::DENY_UNKNOWN || !T::FLATTENED.iter().any(Described::is_open) {
            deserializer.deserialize_map(Self(PhantomData))
        } else {
            Ok(Self(PhantomData))
        }
    }
}

impl<'de, T: ReadFields<'de>> Visitor<'de> for Rest<T> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("no more fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key_seed(Text)? {
            map.next_value::<IgnoredAny>()?;
            if T::DENY_UNKNOWN {
                let mut known = T::KEYS.to_vec();
                for field in T::FLATTENED {
                    field.list_keys(&mut known);
                }
                let suggestion = wording::suggestion(&key, known).unwrap_or_default();
                recover(&mut map, de::Error::custom(Fault::LeftOver.about(&key) + &suggestion))?;
            }
        }
        Ok(self)
    }
}

/// A chain of [`Flat`].
pub trait Chain<'de>: Deserialize<'de> {
    /// Reads each field straight from the object, for its errors alone.
    fn examine<A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error>;
}

impl<'de, T, F, const N: usize, Next> Chain<'de> for Flat<Share<T, F, N>, Next>
where
    T: ReadFields<'de>,
    F: Deserialize<'de>,
    Next: Chain<'de>,
{
    fn examine<A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
        // Only serde knows which keys any other field would take.
        let is_known = |field: &Described| field.catch_all().is_some() || !field.is_open();
        let can_be_read = match T::FLATTENED.get(N) {
            Some(field) => is_known(field) && !matches!(field.shape, Shape::Keys(_)),
            None => T::FLATTENED.iter().all(is_known),
        };
        if can_be_read {
            if let Err(error) = Share::<T, F, N>::unbuffered(&mut *map) {
                recover(map, error)?;
            }
            recovery::rewind(map)?;
        }
        Next::examine(map)
    }
}

impl<'de> Chain<'de> for () {
    fn examine<A: MapAccess<'de>>(_: &mut A) -> Result<(), A::Error> {
        Ok(())
    }
}

/// Calls `read` with the position of each of `T`'s own keys, and reads `F` from the others. It
/// gives `None` only if the reader has been handed an error.
pub fn read_members_and_flattened<'de, T: ReadFields<'de>, F: Chain<'de>, A: MapAccess<'de>>(
    map: &mut A,
    read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
) -> Result<Option<F>, A::Error> {
    let others = OtherMembers { map: &mut *map, read, owner: PhantomData::<T> };
    match F::deserialize(MapAccessDeserializer::new(others)) {
        Ok(flattened) => Ok(Some(flattened)),
        Err(error) if is_collecting::<A>() => {
            recovery::rewind(map)?;
            F::examine(map)?;
            recovery::recover_if_alone(map, &error).map(|()| None)
        }
        Err(error) => Err(error),
    }
}

struct OtherMembers<'a, T, A, R> {
    map: &'a mut A,
    read: R,
    owner: PhantomData<T>,
}

impl<'de, T, A, R> MapAccess<'de> for OtherMembers<'_, T, A, R>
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
            match self
                .map
                .next_key_seed(KeySeed::<T, _>::new(Waiting(&mut seed, |_: &str| true)))?
            {
                Some(Key::Field(position)) => {
                    (self.read)(position, self.map).or_else(|error| recover(self.map, error))?;
                }
                Some(Key::Other(key)) => return Ok(key),
                None => return Ok(None),
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
