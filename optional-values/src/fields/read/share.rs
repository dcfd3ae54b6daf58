//! Serde would show each flattened field every key that is left. This hides those of the others.

use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, IgnoredAny, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use super::members::{Key, KeySeed, OtherKey, ReadFields};
use crate::fields::shape::Described;
use crate::wire::channel;
use crate::wire::numbers::Numbers;
use crate::wire::watch::{Watch, Watched};

/// `T`'s flattened field number `N`. Past the last, it gets the keys that no field names.
pub struct Share<T, F, const N: usize>(pub F, PhantomData<T>);

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Deserialize<'de>
    for Share<T, F, N>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        F::deserialize(Watched(deserializer, Only::<T, _>(N, Numbers, PhantomData)))
            .map(|field| Self(field, PhantomData))
    }
}

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Share<T, F, N> {
    /// Reads it straight from the object, and not from serde's buffer.
    pub(super) fn unbuffered<A: MapAccess<'de>>(map: A) -> Result<Self, A::Error> {
        F::deserialize(Watched(MapAccessDeserializer::new(map), Only::<T, _>(N, (), PhantomData)))
            .map(|field| Self(field, PhantomData))
    }
}

/// Whether `key` is for the field `share` of `fields`. It goes to the first that names it, or
/// else to every catch-all, and to any field whose keys are unknown.
fn is_for(fields: &[Described], share: usize, key: &str) -> bool {
    match fields.iter().position(|field| field.takes(key)) {
        Some(owner) => owner == share,
        None => fields.get(share).is_none_or(Described::is_open),
    }
}

/// Shows only the keys of one of `T`'s flattened fields, and has `W` watch their values.
struct Only<T, W>(usize, W, PhantomData<T>);

impl<T, W: Copy> Clone for Only<T, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, W: Copy> Copy for Only<T, W> {}

impl<'de, T: ReadFields<'de>, W: Watch<'de>> Watch<'de> for Only<T, W> {
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(Narrowed(map, self))
    }

    /// Serde flattens an option by a private method of its visitor.
    fn option<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_option(to)
    }
}

struct Narrowed<A, T, W>(A, Only<T, W>);

impl<'de, A: MapAccess<'de>, T: ReadFields<'de>, W: Watch<'de>> MapAccess<'de>
    for Narrowed<A, T, W>
{
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let (mut seed, share) = (Some(seed), self.1.0);
        loop {
            let waiting = Waiting(&mut seed, |key: &str| is_for(T::FLATTENED, share, key));
            match self.0.next_key_seed(AnyKey(KeySeed::<T, _>::new(waiting)))? {
                Some(Key::Other(Some(key))) => return Ok(Some(key)),
                Some(_) => drop(self.0.next_value::<IgnoredAny>()?),
                None => return Ok(None),
            }
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.0.next_value_seed(Watched(seed, self.1.1))
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, A::Error> {
        channel::next_entry(self)
    }
}

/// A seed is used up by one key, and waits here until a key comes that passes the test.
pub(super) struct Waiting<'a, K, P>(pub(super) &'a mut Option<K>, pub(super) P);

impl<'de, T, K: DeserializeSeed<'de>, P: FnOnce(&str) -> bool> OtherKey<'de, T>
    for Waiting<'_, K, P>
{
    type Value = Option<K::Value>;

    fn accept<D: Deserializer<'de>>(
        self,
        key: D,
        shown: Unexpected<'_>,
    ) -> Result<Self::Value, D::Error> {
        if matches!(shown, Unexpected::Str(name) if !self.1(name)) {
            return Ok(None);
        }
        self.0.take().map(|seed| seed.deserialize(KeyAgain(key))).transpose()
    }
}

/// A key that has been looked at. Serde's deserializers of plain values know no newtypes.
struct KeyAgain<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for KeyAgain<D> {
    type Error = D::Error;

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        to: V,
    ) -> Result<V::Value, D::Error> {
        to.visit_newtype_struct(self)
    }

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        to.visit_some(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(to)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        to: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_enum(name, variants, to)
    }

    serde::forward_to_deserialize_any! {
        bool char i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 str string bytes byte_buf unit
        seq map tuple struct unit_struct tuple_struct identifier ignored_any
    }
}

/// Takes a buffered key of whatever type it has.
struct AnyKey<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for AnyKey<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<V::Value, D::Error> {
        key.deserialize_any(self.0)
    }
}
