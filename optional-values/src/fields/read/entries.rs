//! Reading a nested map. Its own `Deserialize` could not check that each value is whole.
//!
//! If a key comes twice, the last one wins, as it does under serde. An HTML form sends a checkbox
//! in that way.

use alloc::string::ToString;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::field::name_if_buffered;
use crate::fields::kind::Nullable;
use crate::fields::probe::KeyName;
use crate::fields::table::Table;
use crate::wire::channel::go_on;
use crate::wire::read::Specified;

/// Reads a map `M`, and each of its values with the seed `S`. Like [`Entry`], it is a seed by
/// reference, so that a map of maps can use it once for each inner map.
pub struct Entries<M: Table, S>(S, KeyName<M::Key>, PhantomData<M>);

impl<M: Table, S> Entries<M, S> {
    pub fn new(values: S, name: KeyName<M::Key>) -> Self {
        Self(values, name, PhantomData)
    }
}

impl<'de, M, S> DeserializeSeed<'de> for &Entries<M, S>
where
    M: Table<Key: Deserialize<'de>>,
    S: DeserializeSeed<'de, Value = M::Value> + Copy,
{
    type Value = M;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<M, D::Error> {
        from.deserialize_map(self)
    }
}

impl<'de, M, S> Visitor<'de> for &Entries<M, S>
where
    M: Table<Key: Deserialize<'de>>,
    S: DeserializeSeed<'de, Value = M::Value> + Copy,
{
    type Value = M;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<M, A::Error> {
        let mut entries = M::from_iter([]);
        let name = |key: &M::Key| self.1(key).unwrap_or_else(|| key.to_string());
        loop {
            let entry = match map.next_key() {
                Ok(None) => return Ok(entries),
                Ok(Some(key)) => match map.next_value_seed(self.0) {
                    Ok(value) => Ok((key, value)),
                    Err(error) => Err(name_if_buffered::<A>(error, &name(&key))),
                },
                Err(error) => Err(error),
            };
            match entry {
                Ok((key, value)) => entries.insert(key, value),
                Err(error) => go_on::<A>(error)?,
            }
        }
    }
}

/// Reads one value of a map, of type `F`: either null, or what the seed `S` reads.
pub struct Entry<F, S>(S, PhantomData<F>);

impl<F, S> Entry<F, S> {
    pub fn new(value: S) -> Self {
        Self(value, PhantomData)
    }
}

impl<'de, F: Nullable, S: DeserializeSeed<'de, Value = F::Inner> + Copy> DeserializeSeed<'de>
    for &Entry<F, S>
{
    type Value = F;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<F, D::Error> {
        // On the wire, an `OptionalValue` is a newtype of an option.
        if F::HAS_THREE_STATES {
            Specified(self.0).in_newtype(from)
        } else {
            Specified(self.0).deserialize(from)
        }
        .map(F::from_states)
    }
}
