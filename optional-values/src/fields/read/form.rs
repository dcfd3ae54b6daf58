//! Reading `empty_as_null` fields.

use alloc::borrow::Cow;
use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::value::{EnumAccessDeserializer, MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor,
};

use crate::wire::borrow::Text;
use crate::wire::finite::Finite;
use crate::wire::hint::{self, Hint};
use crate::wire::watch::Watched;
use crate::wire::{names, numbers};

/// Reads a field under `empty_as_null`: text is parsed, and empty text is null. If the format has
/// types of its own, a number or a boolean is read as usual.
pub(super) struct Form<T>(pub(super) PhantomData<T>);

impl<'de, T: Deserialize<'de> + FromStr<Err: Display>> DeserializeSeed<'de> for Form<T> {
    type Value = Option<T>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Option<T>, D::Error> {
        if !from.is_human_readable() {
            as_usual(from)
        } else if hint::of::<T>() == Hint::Text {
            // Left to guess, CSV and YAML would take `01234` for a number.
            from.deserialize_str(self)
        } else {
            from.deserialize_any(self)
        }
    }
}

fn as_usual<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(Watched(from, Finite)).map(Some)
}

macro_rules! read_as_usual {
    ($($method:ident($scalar:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $scalar) -> Result<Self::Value, E> {
            as_usual(value.into_deserializer())
        }
    )*};
    ($($method:ident($access:ident) => $deserializer:ident)*) => {$(
        fn $method<A: de::$access<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
            as_usual($deserializer::new(access))
        }
    )*};
}

impl<'de, T: Deserialize<'de> + FromStr<Err: Display>> Visitor<'de> for Form<T> {
    type Value = Option<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value, or an empty string for null")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        if text.is_empty() {
            return Ok(None);
        }
        let value = text.parse().map_err(E::custom)?;
        if parses_as_non_finite::<T>(text) {
            return Err(E::invalid_value(de::Unexpected::Str(text), &"a finite number"));
        }
        Ok(Some(value))
    }

    /// Some formats give empty text this way.
    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        match map.next_key_seed(Text)? {
            Some(key) if key == numbers::KEY => self.visit_str(&map.next_value_seed(Text)?),
            first => as_usual(MapAccessDeserializer::new(Resumed { first: Some(first), map })),
        }
    }

    read_as_usual! {
        visit_bool(bool) visit_f64(f64) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128)
    }

    read_as_usual! {
        visit_seq(SeqAccess) => SeqAccessDeserializer
        visit_enum(EnumAccess) => EnumAccessDeserializer
    }
}

/// Goes on reading an object whose first key, or whose end, has been read already.
struct Resumed<'de, A> {
    first: Option<Option<Cow<'de, str>>>,
    map: A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Resumed<'de, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        match self.first.take() {
            Some(key) => key.map(|key| seed.deserialize(key.into_deserializer())).transpose(),
            None => self.map.next_key_seed(seed),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

/// Whether text parses as NaN or an infinity. It is the check of [`Finite`], for values that go
/// through `FromStr`.
fn parses_as_non_finite<T>(text: &str) -> bool {
    names::is_same::<T, f32>() && text.parse().is_ok_and(|float: f32| !float.is_finite())
        || names::is_same::<T, f64>() && text.parse().is_ok_and(|float: f64| !float.is_finite())
}
