//! Refuses on reading the floats that `non_null` refuses on writing.
//!
//! `1e39` overflows an `f32`, and a form can say `NaN`. Without this, a client could build a value
//! that the server then fails to write.

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

/// A deserializer that refuses a non-finite float in a human-readable format.
pub(crate) struct Finite<D>(pub(crate) D);

macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(
            self,
            $($name: $type,)* visitor: V,
        ) -> Result<V::Value, D::Error> {
            self.0.$method($($name,)* visitor)
        }
    )*};
}

macro_rules! check {
    ($($method:ident($float:ty) => $visit:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            // A type that only hints at a float may accept other things too: leave those alone.
            let is_float = core::any::type_name::<V::Value>() == stringify!($float);
            if !is_float || !self.0.is_human_readable() {
                return self.0.$method(visitor);
            }
            match <$float>::deserialize(self.0)? {
                float if float.is_finite() => visitor.$visit(float),
                float => Err(de::Error::invalid_value(Unexpected::Float(float.into()), &"a finite number")),
            }
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Finite<D> {
    type Error = D::Error;

    check! {
        deserialize_f32(f32) => visit_f32
        deserialize_f64(f64) => visit_f64
    }

    forward! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier()
        deserialize_bool() deserialize_char() deserialize_unit() deserialize_option()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_seq() deserialize_map() deserialize_tuple(len: usize)
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}
