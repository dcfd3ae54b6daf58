//! Finding out which `deserialize_*` method a type calls, and with which keys.

use core::cell::Cell;

use serde::de::{Deserialize, Deserializer, Visitor};

use super::Stop;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hint {
    Text,
    /// A struct's keys, or an enum's variants.
    Keys(&'static [&'static str]),
    Other,
}

pub(crate) fn of<'de, T: Deserialize<'de>>() -> Hint {
    let hint = Cell::new(Hint::Other);
    // This always fails, as there is no input. We only want to see which method the type calls.
    let _ = T::deserialize(Listener(&hint));
    hint.get()
}

struct Listener<'a>(&'a Cell<Hint>);

macro_rules! note {
    ($($method:ident($($name:tt: $type:ty),*) => $hint:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* _: V) -> Result<V::Value, Stop> {
            self.0.set($hint);
            Err(Stop::Answered)
        }
    )*};
}

impl<'de> Deserializer<'de> for Listener<'_> {
    type Error = Stop;

    note! {
        deserialize_any() => Hint::Other;
        deserialize_char() => Hint::Text;
        deserialize_str() => Hint::Text;
        deserialize_string() => Hint::Text;
        deserialize_struct(_: &'static str, keys: &'static [&'static str]) => Hint::Keys(keys);
        deserialize_enum(_: &'static str, keys: &'static [&'static str]) => Hint::Keys(keys);
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, to: V) -> Result<V::Value, Stop> {
        to.visit_newtype_struct(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 bytes byte_buf option unit unit_struct
        seq map tuple tuple_struct identifier ignored_any
    }
}
