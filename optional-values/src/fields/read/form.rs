//! Reading `empty_as_null` fields.

use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::value::{EnumAccessDeserializer, MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, Visitor};

use crate::OptionalValue;
use crate::wire::finite::Finite;

/// A field under `empty_as_null`: text is parsed, and empty text is null. What a format with types
/// holds in place of text is read as usual.
pub(super) struct FormValue<T>(pub(super) OptionalValue<T>);

impl<'de, T: Deserialize<'de> + FromStr<Err: Display>> Deserialize<'de> for FormValue<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(FormVisitor(PhantomData))
        } else {
            Self::typed(deserializer)
        }
    }
}

impl<'de, T: Deserialize<'de>> FormValue<T> {
    fn typed<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Finite(deserializer)).map(|value| Self(OptionalValue::Value(value)))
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

    read_as_usual! {
        visit_bool(bool) visit_f64(f64) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128)
    }

    read_as_usual! {
        visit_seq(SeqAccess) => SeqAccessDeserializer
        visit_map(MapAccess) => MapAccessDeserializer
        visit_enum(EnumAccess) => EnumAccessDeserializer
    }
}

/// What [`Finite`] checks, for text that goes through `FromStr`.
fn parses_as_non_finite<T>(text: &str) -> bool {
    match core::any::type_name::<T>() {
        "f32" => text.parse().is_ok_and(|float: f32| !float.is_finite()),
        "f64" => text.parse().is_ok_and(|float: f64| !float.is_finite()),
        _ => false,
    }
}
