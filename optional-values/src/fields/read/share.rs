//! Serde would show each flattened field every key that is left. This hides those of the others.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, IgnoredAny, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use super::members::{Key, KeySeed, OtherKey, ReadFields};
use crate::fields::shape::Described;
use crate::wire::forward_requests;
use crate::wire::numbers::Numbers;
use crate::wire::recovery;
use crate::wire::watch::Watched;

/// `T`'s flattened field number `N`. Past the last, it gets the keys that no field names.
pub struct Share<T, F, const N: usize>(pub F, PhantomData<T>);

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Deserialize<'de>
    for Share<T, F, N>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        F::deserialize(Only::<_, T, Buffered>(deserializer, N, PhantomData))
            .map(|field| Self(field, PhantomData))
    }
}

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Share<T, F, N> {
    /// Reads it straight from the object, and not from serde's buffer.
    pub(super) fn unbuffered<A: MapAccess<'de>>(map: A) -> Result<F, A::Error> {
        F::deserialize(Only::<_, T, Unbuffered>(MapAccessDeserializer::new(map), N, PhantomData))
    }
}

/// Where the values come from. It is a type, so that no layer is added to a deserializer that a
/// recursive DTO would meet again.
trait Source {
    fn value<'de, A: MapAccess<'de>, V: DeserializeSeed<'de>>(
        map: &mut A,
        seed: V,
    ) -> Result<V::Value, A::Error>;
}

struct Buffered;
struct Unbuffered;

impl Source for Buffered {
    fn value<'de, A: MapAccess<'de>, V: DeserializeSeed<'de>>(
        map: &mut A,
        seed: V,
    ) -> Result<V::Value, A::Error> {
        map.next_value_seed(Watched(seed, Numbers))
    }
}

impl Source for Unbuffered {
    fn value<'de, A: MapAccess<'de>, V: DeserializeSeed<'de>>(
        map: &mut A,
        seed: V,
    ) -> Result<V::Value, A::Error> {
        map.next_value_seed(seed)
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

/// A deserializer, visitor or access that shows only the keys of one of `T`'s flattened fields.
struct Only<X, T, S>(X, usize, PhantomData<(T, S)>);

macro_rules! narrowed {
    ($($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* to: V) -> Result<V::Value, D::Error> {
            self.0.$method($($name,)* Only::<_, T, S>(to, self.1, PhantomData))
        }
    )*};
}

impl<'de, D: Deserializer<'de>, T: ReadFields<'de>, S: Source> Deserializer<'de> for Only<D, T, S> {
    type Error = D::Error;

    narrowed! {
        deserialize_any() deserialize_map()
        deserialize_struct(name: &'static str, keys: &'static [&'static str])
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        to: V,
    ) -> Result<V::Value, D::Error> {
        to.visit_newtype_struct(self)
    }

    forward_requests! {
        deserialize_option() deserialize_unit() deserialize_ignored_any() deserialize_identifier()
        deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_seq() deserialize_tuple(len: usize) deserialize_unit_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

impl<'de, V: Visitor<'de>, T: ReadFields<'de>, S: Source> Visitor<'de> for Only<V, T, S> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(formatter)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(Only::<_, T, S>(map, self.1, PhantomData))
    }
}

impl<'de, A: MapAccess<'de>, T: ReadFields<'de>, S: Source> MapAccess<'de> for Only<A, T, S> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let (mut seed, share) = (Some(seed), self.1);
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
        S::value(&mut self.0, seed)
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, A::Error> {
        recovery::next_entry(self)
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

    forward_requests! {
        deserialize_any() deserialize_enum(name: &'static str, variants: &'static [&'static str])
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
