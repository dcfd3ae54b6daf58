//! Reading `empty_as_null` fields.

use alloc::borrow::Cow;
use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::value::{EnumAccessDeserializer, MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor,
};

use crate::OptionalValue;
use crate::wire::borrow::Text;
use crate::wire::finite::Finite;
use crate::wire::hint::{self, Hint};
use crate::wire::watch::Watched;
use crate::wire::{names, numbers};

/// A field under `empty_as_null`: text is parsed, and empty text is null. What a format with types
/// holds in place of text is read as usual.
pub(super) struct FormValue<T>(pub(super) OptionalValue<T>);

impl<'de, T: Deserialize<'de> + FromStr<Err: Display>> Deserialize<'de> for FormValue<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            Self::typed(deserializer)
        } else if hint::of::<T>() == Hint::Text {
            // Left to guess, CSV and YAML would take `01234` for a number.
            deserializer.deserialize_str(FormVisitor(PhantomData))
        } else {
            deserializer.deserialize_any(FormVisitor(PhantomData))
        }
    }
}

impl<'de, T: Deserialize<'de>> FormValue<T> {
    fn typed<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Watched(deserializer, Finite)).map(|value| Self(OptionalValue::Value(value)))
    }
}

struct FormVisitor<T>(PhantomData<T>);

macro_rules! read_as_usual {
    ($($method:ident($scalar:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $scalar) -> Result<Self::Value, E> {
            FormValue::typed(value.into_deserializer())
        }
    )*};
    ($($method:ident($access:ident) => $deserializer:ident)*) => {$(
        fn $method<A: de::$access<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
            FormValue::typed($deserializer::new(access))
        }
    )*};
}

impl<'de, T: Deserialize<'de> + FromStr<Err: Display>> Visitor<'de> for FormVisitor<T> {
    type Value = FormValue<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value, or an empty string for null")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        if text.is_empty() {
            return Ok(FormValue(OptionalValue::Null));
        }
        let value = text.parse().map_err(E::custom)?;
        if parses_as_non_finite::<T>(text) {
            return Err(E::invalid_value(de::Unexpected::Str(text), &"a finite number"));
        }
        Ok(FormValue(OptionalValue::Value(value)))
    }

    /// Some formats give empty text this way.
    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(FormValue(OptionalValue::Null))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        match map.next_key_seed(Text)? {
            Some(key) if key == numbers::KEY => self.visit_str(&map.next_value_seed(Text)?),
            first => {
                FormValue::typed(MapAccessDeserializer::new(Resumed { first: Some(first), map }))
            }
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

/// An object whose first key, or end, has been read already.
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

/// What [`Finite`] checks, for text that goes through `FromStr`.
fn parses_as_non_finite<T>(text: &str) -> bool {
    names::is_same::<T, f32>() && text.parse().is_ok_and(|float: f32| !float.is_finite())
        || names::is_same::<T, f64>() && text.parse().is_ok_and(|float: f64| !float.is_finite())
}
