//! Keeps a value from being written as null.

use alloc::string::ToString;
use core::fmt::Display;

use serde::ser::{self, Serialize, SerializeStruct, Serializer};

use super::presence::is_raw_null;
use super::write::{Content, Subject};

/// A `serde_json::value::RawValue` passes as a struct with this one field, which holds its text.
const RAW_JSON: &str = "$serde_json::private::RawValue";

/// Wraps a value, and refuses to serialize it if it would come out as null. It also wraps the
/// serializer, which is where the check happens.
pub(crate) struct NonNull<T, const EMPTY_IS_NULL: bool = false> {
    inner: T,
    subject: Subject,
}

impl<T, const EMPTY_IS_NULL: bool> NonNull<T, EMPTY_IS_NULL> {
    #[inline]
    pub(crate) const fn new(inner: T, subject: Subject) -> Self {
        Self { inner, subject }
    }
}

impl<T: ?Sized + Serialize, const EMPTY_IS_NULL: bool> Serialize for NonNull<&T, EMPTY_IS_NULL> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.inner.serialize(NonNull::<S, EMPTY_IS_NULL>::new(serializer, self.subject))
    }
}

#[cold]
fn refuse<E: ser::Error>(subject: Subject, value: impl Display) -> E {
    E::custom(format_args!(
        "{subject} holds {value}, which would be read back as null; use `OptionalValue::Null` \
         to clear a field"
    ))
}

macro_rules! forward {
    ($($method:ident($($name:ident: $type:ty),*) -> $output:ident)*) => {$(
        #[inline]
        fn $method(self, $($name: $type),*) -> Result<S::$output, S::Error> {
            self.inner.$method($($name),*)
        }
    )*};
}

macro_rules! forward_finite {
    ($($method:ident($float:ty))*) => {$(
        #[inline]
        fn $method(self, float: $float) -> Result<S::Ok, S::Error> {
            if !float.is_finite() && self.inner.is_human_readable() {
                return Err(refuse(self.subject, float));
            }
            self.inner.$method(float)
        }
    )*};
}

impl<S: Serializer, const EMPTY_IS_NULL: bool> Serializer for NonNull<S, EMPTY_IS_NULL> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeSeq = S::SerializeSeq;
    type SerializeTuple = S::SerializeTuple;
    type SerializeTupleStruct = S::SerializeTupleStruct;
    type SerializeTupleVariant = S::SerializeTupleVariant;
    type SerializeMap = S::SerializeMap;
    type SerializeStruct = NonNull<S::SerializeStruct>;
    type SerializeStructVariant = S::SerializeStructVariant;

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        Err(refuse(self.subject, "`None`"))
    }

    fn serialize_unit(self) -> Result<S::Ok, S::Error> {
        Err(refuse(self.subject, "a null or a unit"))
    }

    fn serialize_unit_struct(self, name: &'static str) -> Result<S::Ok, S::Error> {
        Err(refuse(self.subject, format_args!("the unit struct `{name}`")))
    }

    forward_finite! { serialize_f32(f32) serialize_f64(f64) }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<S::Ok, S::Error> {
        if EMPTY_IS_NULL && text.is_empty() {
            return Err(refuse(self.subject, "empty text"));
        }
        self.inner.serialize_str(text)
    }

    fn collect_str<T: ?Sized + Display>(self, value: &T) -> Result<S::Ok, S::Error> {
        if EMPTY_IS_NULL {
            self.serialize_str(&value.to_string())
        } else {
            self.inner.collect_str(value)
        }
    }

    #[inline]
    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.inner.serialize_some(&NonNull::<_, EMPTY_IS_NULL>::new(value, self.subject))
    }

    #[inline]
    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.inner
            .serialize_newtype_struct(name, &NonNull::<_, EMPTY_IS_NULL>::new(value, self.subject))
    }

    #[inline]
    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        index: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.inner.serialize_newtype_variant(name, index, variant, &Content(value, self.subject))
    }

    #[inline]
    fn serialize_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeStruct, S::Error> {
        Ok(NonNull::new(self.inner.serialize_struct(name, len)?, self.subject))
    }

    #[inline]
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<S::Ok, S::Error> {
        self.inner.collect_map(entries)
    }

    forward! {
        serialize_bool(value: bool) -> Ok
        serialize_char(value: char) -> Ok
        serialize_bytes(value: &[u8]) -> Ok
        serialize_i8(value: i8) -> Ok
        serialize_i16(value: i16) -> Ok
        serialize_i32(value: i32) -> Ok
        serialize_i64(value: i64) -> Ok
        serialize_i128(value: i128) -> Ok
        serialize_u8(value: u8) -> Ok
        serialize_u16(value: u16) -> Ok
        serialize_u32(value: u32) -> Ok
        serialize_u64(value: u64) -> Ok
        serialize_u128(value: u128) -> Ok
        serialize_seq(len: Option<usize>) -> SerializeSeq
        serialize_map(len: Option<usize>) -> SerializeMap
        serialize_tuple(len: usize) -> SerializeTuple
        serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str) -> Ok
        serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            -> SerializeTupleVariant
        serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            -> SerializeStructVariant
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }
}

impl<S: SerializeStruct> SerializeStruct for NonNull<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    #[inline]
    fn serialize_field<T: ?Sized + Serialize>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Result<(), S::Error> {
        if key == RAW_JSON && is_raw_null(value) {
            return Err(refuse(self.subject, "a raw null"));
        }
        self.inner.serialize_field(key, value)
    }

    #[inline]
    fn skip_field(&mut self, key: &'static str) -> Result<(), S::Error> {
        self.inner.skip_field(key)
    }

    #[inline]
    fn end(self) -> Result<S::Ok, S::Error> {
        self.inner.end()
    }
}
