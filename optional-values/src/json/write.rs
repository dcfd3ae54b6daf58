//! From a type to a `Value`.

use alloc::string::ToString;
use core::fmt::Display;

use serde::ser::{self, Serialize, Serializer};
use serde_json::Value;

use super::mismatch::dotted;
use crate::{Error, ErrorKind};

/// `serde_json::to_value`, with a path in the error, and an `f32` as JSON text would have it.
pub(crate) fn to_value<T: ?Sized + Serialize>(value: &T) -> Result<Value, Error> {
    // Tracking the path costs time, so only a failure is run again with it.
    serde_json::to_value(Shortest(value)).or_else(|_| {
        serde_path_to_error::serialize(value, serde_json::value::Serializer).map_err(|error| {
            Error::new(ErrorKind::Unwritable, error.inner()).under_path(&dotted(error.path()))
        })
    })
}

/// Wraps a value or a serializer. It converts an `f32` to an `f64` through its decimal digits, so
/// that 0.3 stays 0.3.
struct Shortest<T>(T);

impl<T: ?Sized + Serialize> Serialize for Shortest<&T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Shortest(serializer))
    }
}

macro_rules! forward {
    (scalars: $($method:ident($($name:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
    (wrappers: $($method:ident($($name:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method<T: ?Sized + Serialize>(self, $($name: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($name,)* &Shortest(value))
        }
    )*};
    (compounds: $($method:ident($($name:ident: $type:ty),*) -> $kind:ident)*) => {$(
        type $kind = Shortest<S::$kind>;

        #[inline]
        fn $method(self, $($name: $type),*) -> Result<Self::$kind, S::Error> {
            self.0.$method($($name),*).map(Shortest)
        }
    )*};
}

impl<S: Serializer> Serializer for Shortest<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_f32(self, float: f32) -> Result<S::Ok, S::Error> {
        self.0.serialize_f64(float.to_string().parse().unwrap_or(float.into()))
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.collect_str(value)
    }

    forward! {
        scalars:
        serialize_none() serialize_unit() serialize_bool(value: bool) serialize_char(value: char)
        serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
        serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
        serialize_i64(value: i64) serialize_u64(value: u64) serialize_f64(value: f64)
        serialize_i128(value: i128) serialize_u128(value: u128)
        serialize_str(text: &str) serialize_bytes(bytes: &[u8]) serialize_unit_struct(name: &'static str)
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
    }
    forward! {
        wrappers:
        serialize_some() serialize_newtype_struct(name: &'static str)
        serialize_newtype_variant(name: &'static str, index: u32, variant: &'static str)
    }
    forward! {
        compounds:
        serialize_seq(len: Option<usize>) -> SerializeSeq
        serialize_map(len: Option<usize>) -> SerializeMap
        serialize_tuple(len: usize) -> SerializeTuple
        serialize_struct(name: &'static str, len: usize) -> SerializeStruct
        serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
        serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            -> SerializeTupleVariant
        serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            -> SerializeStructVariant
    }
}

macro_rules! compounds {
    ($($kind:ident { $($method:ident($($key:ident)?))* })*) => {$(
        impl<S: ser::$kind> ser::$kind for Shortest<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(
                #[inline]
                fn $method<T: ?Sized + Serialize>(
                    &mut self,
                    $($key: &'static str,)?
                    value: &T,
                ) -> Result<(), S::Error> {
                    self.0.$method($($key,)? &Shortest(value))
                }
            )*

            #[inline]
            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

compounds! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
