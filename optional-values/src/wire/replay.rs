//! Reading back what a value was written as.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

use super::Stop;
use super::outline::Outline;

/// Reads an outline, as a format that is human-readable or not.
#[derive(Clone, Copy)]
pub struct Replay<'a>(pub &'a Outline, pub bool);

impl<'a> Replay<'a> {
    fn entries<'de>(
        self,
        members: &'a [(Outline, Outline)],
    ) -> MapDeserializer<'de, impl Iterator<Item = (Self, Self)>, Stop> {
        MapDeserializer::new(
            members.iter().map(move |(key, value)| (Self(key, self.1), Self(value, self.1))),
        )
    }
}

impl IntoDeserializer<'_, Stop> for Replay<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Replay<'_> {
    type Error = Stop;

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        match self.0 {
            Outline::Null | Outline::NullEntry => to.visit_unit(),
            Outline::Text(text) => to.visit_str(text),
            Outline::Bytes(bytes) => to.visit_bytes(bytes),
            Outline::Literal(text) | Outline::Float(text) | Outline::NonFinite(text) => {
                match (text.parse(), text.parse(), text.parse()) {
                    (Ok(boolean), ..) => to.visit_bool(boolean),
                    (_, Ok(unsigned), _) => to.visit_u64(unsigned),
                    (.., Ok(signed)) => to.visit_i64(signed),
                    _ => to.visit_f64(text.parse().map_err(de::Error::custom)?),
                }
            }
            Outline::List(items) => {
                to.visit_seq(SeqDeserializer::new(items.iter().map(|item| Self(item, self.1))))
            }
            Outline::Object(members) => to.visit_map(self.entries(members)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        if self.0.is_null() { to.visit_none() } else { to.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, to: V) -> Result<V::Value, Stop> {
        to.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        to: V,
    ) -> Result<V::Value, Stop> {
        match self.0 {
            Outline::Text(name) => to.visit_enum(name.as_str().into_deserializer()),
            Outline::Object(members) => {
                to.visit_enum(MapAccessDeserializer::new(self.entries(members)))
            }
            _ => Err(Stop::Refused),
        }
    }

    fn is_human_readable(&self) -> bool {
        self.1
    }

    serde::forward_to_deserialize_any! {
        bool char i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 str string bytes byte_buf unit
        seq map tuple struct unit_struct tuple_struct identifier ignored_any
    }
}
