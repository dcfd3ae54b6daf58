//! What a value is written as, in just enough detail to compare it.
#![allow(missing_docs)]

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::ser::{self, Serialize, Serializer};

use super::{Stop, stub_methods};

#[derive(PartialEq, Eq)]
pub enum Outline {
    Null,
    Scalar(String),
    /// NaN or an infinity, which JSON writes as null.
    NonFinite(String),
    List(Vec<Self>),
    Object(Object),
    /// An enum's variant around its content.
    Variant(&'static str, Box<Self>),
}

#[derive(Default, PartialEq, Eq)]
pub struct Object {
    pub(crate) members: Vec<(String, Outline)>,
    /// The keys that a struct reads or, when it is written, those that it leaves out.
    pub(crate) keys: Vec<&'static str>,
}

impl Outline {
    /// `None` if the value cannot be written. A member that cannot is left out.
    pub(crate) fn of<T: ?Sized + Serialize>(value: &T) -> Option<Self> {
        value.serialize(Sketch).ok()
    }

    /// A map's key as it is on the wire.
    pub(crate) fn key<T: ?Sized + Serialize>(key: &T) -> Option<String> {
        match Self::of(key)? {
            Self::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// An error at the first float that JSON would turn into null.
    #[cfg(feature = "json")]
    pub(crate) fn require_finite(&self) -> Result<(), crate::Error> {
        let under =
            |key: &str, inner: &Self| inner.require_finite().map_err(|error| error.under(key));
        match self {
            Self::Null | Self::Scalar(_) => Ok(()),
            Self::NonFinite(float) => Err(crate::Error::new(
                crate::ErrorKind::Unwritable,
                format_args!("holds {float}, which would be read back as null"),
            )),
            Self::List(items) => items.iter().enumerate().try_for_each(|(index, item)| {
                item.require_finite().map_err(|error| error.under_path(&index.to_string()))
            }),
            Self::Object(object) => {
                object.members.iter().try_for_each(|(key, value)| under(key, value))
            }
            Self::Variant(name, content) => under(name, content),
        }
    }
}

struct Sketch;

/// A list or an object that is being written.
#[derive(Default)]
struct Open<T> {
    contents: T,
    variant: Option<&'static str>,
    key: Option<String>,
}

macro_rules! scalars {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<Outline, Stop> {
            Ok(Outline::Scalar(value.to_string()))
        }
    )*};
}

macro_rules! floats {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<Outline, Stop> {
            Ok(if value.is_finite() { Outline::Scalar } else { Outline::NonFinite }(value.to_string()))
        }
    )*};
}

impl Serializer for Sketch {
    type Ok = Outline;
    type Error = Stop;
    type SerializeSeq = Open<Vec<Outline>>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeMap = Open<Object>;
    type SerializeStruct = Self::SerializeMap;
    type SerializeStructVariant = Self::SerializeMap;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }
    floats! { serialize_f32(f32) serialize_f64(f64) }
    stub_methods! {
        Ok(Outline::Null);
        serialize_none() -> Ok, serialize_unit() -> Ok, serialize_unit_struct(&'static str) -> Ok
    }
    stub_methods! {
        Ok(Open::default());
        serialize_seq(Option<usize>) -> SerializeSeq, serialize_tuple(usize) -> SerializeTuple,
        serialize_tuple_struct(&'static str, usize) -> SerializeTupleStruct,
        serialize_map(Option<usize>) -> SerializeMap, serialize_struct(&'static str, usize) -> SerializeStruct
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Outline, Stop> {
        self.collect_seq(bytes)
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<Outline, Stop> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        _: &str,
        value: &T,
    ) -> Result<Outline, Stop> {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, name: &'static str) -> Result<Outline, Stop> {
        self.serialize_str(name)
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        content: &T,
    ) -> Result<Outline, Stop> {
        Ok(in_variant(Some(name), content.serialize(self)?))
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeSeq, Stop> {
        Ok(Open { variant: Some(name), ..Open::default() })
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self::SerializeMap, Stop> {
        Ok(Open { variant: Some(name), ..Open::default() })
    }
}

fn in_variant(name: Option<&'static str>, content: Outline) -> Outline {
    match name {
        Some(name) => Outline::Variant(name, Box::new(content)),
        None => content,
    }
}

macro_rules! lists {
    ($($kind:ident::$method:ident)*) => {$(
        impl ser::$kind for Open<Vec<Outline>> {
            type Ok = Outline;
            type Error = Stop;

            fn $method<T: ?Sized + Serialize>(&mut self, item: &T) -> Result<(), Stop> {
                item.serialize(Sketch).map(|item| self.contents.push(item))
            }

            fn end(self) -> Result<Outline, Stop> {
                Ok(in_variant(self.variant, Outline::List(self.contents)))
            }
        }
    )*};
}

lists! {
    SerializeSeq::serialize_element SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field SerializeTupleVariant::serialize_field
}

impl ser::SerializeMap for Open<Object> {
    type Ok = Outline;
    type Error = Stop;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Stop> {
        self.key = Some(Outline::key(key).ok_or(Stop::Refused)?);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Stop> {
        self.contents.members.extend(self.key.take().zip(Outline::of(value)));
        Ok(())
    }

    fn end(self) -> Result<Outline, Stop> {
        Ok(in_variant(self.variant, Outline::Object(self.contents)))
    }
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl ser::$kind for Open<Object> {
            type Ok = Outline;
            type Error = Stop;

            fn serialize_field<T: ?Sized + Serialize>(&mut self, key: &'static str, value: &T) -> Result<(), Stop> {
                ser::SerializeMap::serialize_entry(self, key, value)
            }

            fn skip_field(&mut self, key: &'static str) -> Result<(), Stop> {
                self.contents.keys.push(key);
                Ok(())
            }

            fn end(self) -> Result<Outline, Stop> {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);
