//! With `serde_json`'s `arbitrary_precision`, which any crate in a build can turn on, a float that
//! is read without a type, or buffered, arrives as an object with one private key.

use core::fmt;

use serde::de::{self, Deserializer, MapAccess, Unexpected, Visitor};

use super::borrow::Text;
use super::names;
use super::watch::{Watch, Watched, watch_inside};

pub(crate) const KEY: &str = "$serde_json::private::Number";

/// Turns such an object back into a number, when a type asks for a float. It also refuses a number that
/// overflows an `f32`, because no other check sees inside serde's buffer.
#[derive(Clone, Copy)]
pub(crate) struct Numbers;

impl<'de> Watch<'de> for Numbers {
    watch_inside!(list: SeqAccess => visit_seq, variant: EnumAccess => visit_enum);

    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(Watched(map, ((), self)))
    }

    fn float<const BITS: u8, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_any(Float(to))
    }
}

struct Float<V>(V);

macro_rules! forward {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: de::Error>(self, number: $type) -> Result<V::Value, E> {
            self.0.$method(number)
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Float<V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(formatter)
    }

    forward! { visit_i64(i64) visit_u64(u64) visit_f32(f32) }

    #[expect(clippy::cast_possible_truncation, reason = "the cast is the one that serde makes")]
    fn visit_f64<E: de::Error>(self, number: f64) -> Result<V::Value, E> {
        if names::is_same::<V::Value, f32>() && number.is_finite() && !(number as f32).is_finite() {
            return Err(E::invalid_value(
                Unexpected::Float(f64::INFINITY.copysign(number)),
                &"a finite number",
            ));
        }
        self.0.visit_f64(number)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<V::Value, A::Error> {
        if map.next_key_seed(Text)?.is_none_or(|key| key != KEY) {
            return Err(de::Error::invalid_type(Unexpected::Map, &self));
        }
        match map.next_value_seed(Text)?.parse() {
            Ok(float) if f64::is_finite(float) => self.visit_f64(float),
            _ => Err(de::Error::custom("number out of range")),
        }
    }
}
