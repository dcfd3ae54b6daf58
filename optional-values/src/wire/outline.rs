//! What a value is written as, in just enough detail to compare it, or to read it again.
#![allow(missing_docs)]

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::ser::{self, Serialize, Serializer};

use super::{Stop, stub_methods};

#[derive(Clone, PartialEq, Eq)]
pub enum Outline {
    Null,
    /// A null in a map or in free-form JSON, which is not the same as no entry.
    NullEntry,
    Text(String),
    /// A boolean or a number.
    Literal(String),
    /// NaN or an infinity, which JSON writes as null.
    NonFinite(String),
    Bytes(Vec<u8>),
    List(Vec<Self>),
    /// Keys and values. A variant around its content is an object too.
    Object(Vec<(Self, Self)>),
}

impl Outline {
    /// `None` if the value cannot be written. A member that cannot is left out.
    pub(crate) fn of<T: ?Sized + Serialize>(value: &T) -> Option<Self> {
        value.serialize(Sketch { is_readable: true }).ok()
    }

    /// A map's key as it is on the wire.
    pub(crate) fn key<T: ?Sized + Serialize>(key: &T) -> Option<String> {
        Self::of(key)?.into_name()
    }

    pub(crate) fn into_name(self) -> Option<String> {
        match self {
            Self::Text(text) | Self::Literal(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) const fn is_null(&self) -> bool {
        matches!(self, Self::Null | Self::NullEntry)
    }

    /// The text of a scalar.
    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// The members of an object, by name.
    #[cfg(feature = "json")]
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, &Self)> {
        let members = if let Self::Object(members) = self { members.as_slice() } else { &[] };
        members.iter().filter_map(|(key, value)| Some((key.name()?, value)))
    }

    /// An error at the first null entry that `old` has not: in a merge patch, null removes.
    #[cfg(feature = "json")]
    #[inline]
    pub(crate) fn require_no_new_null(&self, old: Option<&Self>) -> Result<(), crate::Error> {
        let old: alloc::collections::BTreeMap<_, _> =
            old.into_iter().flat_map(Self::members).collect();
        self.members().try_for_each(|(key, new)| {
            match (new, old.get(key).copied()) {
                (Self::NullEntry, Some(Self::NullEntry)) => Ok(()),
                (Self::NullEntry, _) => {
                    crate::json::merge::new_member(&serde_json::Value::Null).map(drop)
                }
                (new, old) => new.require_no_new_null(old),
            }
            .map_err(|error| error.under(key))
        })
    }

    /// An error at the first float that JSON would turn into null.
    #[cfg(feature = "json")]
    pub(crate) fn require_finite(&self) -> Result<(), crate::Error> {
        match self {
            Self::NonFinite(float) => Err(crate::Error::new(
                crate::ErrorKind::Unwritable,
                format_args!("holds {float}, which would be read back as null"),
            )),
            Self::List(items) => items.iter().enumerate().try_for_each(|(index, item)| {
                item.require_finite().map_err(|error| error.under_path(&index.to_string()))
            }),
            _ => self.members().try_for_each(|(key, value)| {
                value.require_finite().map_err(|error| error.under(key))
            }),
        }
    }
}

/// Writes an `Outline`.
#[derive(Clone, Copy)]
pub struct Sketch {
    pub is_readable: bool,
}

impl Sketch {
    fn open<T>(self, variant: Option<&'static str>) -> Open<T> {
        Open { sketch: self, contents: Vec::new(), variant, key: None }
    }
}

/// A list or an object that is being written.
pub struct Open<T> {
    sketch: Sketch,
    contents: Vec<T>,
    variant: Option<&'static str>,
    key: Option<Outline>,
}

macro_rules! scalars {
    ($kind:ident: $($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<Outline, Stop> {
            Ok(Outline::$kind(value.to_string()))
        }
    )*};
}

macro_rules! floats {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<Outline, Stop> {
            Ok(if value.is_finite() { Outline::Literal } else { Outline::NonFinite }(value.to_string()))
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($name:tt: $type:ty),*) -> $kind:ident, $variant:expr;)*) => {$(
        fn $method(self, $($name: $type),*) -> Result<Self::$kind, Stop> {
            Ok(self.open($variant))
        }
    )*};
}

impl Serializer for Sketch {
    type Ok = Outline;
    type Error = Stop;
    type SerializeSeq = Open<Outline>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeMap = Open<(Outline, Outline)>;
    type SerializeStruct = Self::SerializeMap;
    type SerializeStructVariant = Self::SerializeMap;

    scalars!(Text: serialize_char(char) serialize_str(&str));
    scalars! {
        Literal: serialize_bool(bool)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }
    floats! { serialize_f32(f32) serialize_f64(f64) }
    stub_methods! {
        Ok(Outline::Null);
        serialize_none() -> Ok, serialize_unit_struct(&'static str) -> Ok
    }
    stub_methods!(Ok(Outline::NullEntry); serialize_unit() -> Ok);
    compounds! {
        serialize_seq(_: Option<usize>) -> SerializeSeq, None;
        serialize_tuple(_: usize) -> SerializeSeq, None;
        serialize_tuple_struct(_: &str, _: usize) -> SerializeSeq, None;
        serialize_tuple_variant(_: &str, _: u32, name: &'static str, _: usize) -> SerializeSeq, Some(name);
        serialize_map(_: Option<usize>) -> SerializeMap, None;
        serialize_struct(_: &str, _: usize) -> SerializeMap, None;
        serialize_struct_variant(_: &str, _: u32, name: &'static str, _: usize) -> SerializeMap, Some(name);
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Outline, Stop> {
        Ok(Outline::Bytes(bytes.into()))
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
        let content = content.serialize(self)?;
        Ok(in_variant(Some(name), if content.is_null() { Outline::NullEntry } else { content }))
    }

    /// A struct that flattens is written as a map too, but not in this way.
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<Outline, Stop> {
        let mut map = self.open(None);
        for (key, value) in entries {
            ser::SerializeMap::serialize_entry(&mut map, &key, &value)?;
        }
        map.contents
            .iter_mut()
            .filter(|(_, value)| value.is_null())
            .for_each(|(_, null)| *null = Outline::NullEntry);
        ser::SerializeMap::end(map)
    }

    fn is_human_readable(&self) -> bool {
        self.is_readable
    }
}

fn in_variant(name: Option<&'static str>, content: Outline) -> Outline {
    match name {
        Some(name) => Outline::Object([(Outline::Text(name.into()), content)].into()),
        None => content,
    }
}

macro_rules! lists {
    ($($kind:ident::$method:ident)*) => {$(
        impl ser::$kind for Open<Outline> {
            type Ok = Outline;
            type Error = Stop;

            fn $method<T: ?Sized + Serialize>(&mut self, item: &T) -> Result<(), Stop> {
                item.serialize(self.sketch).map(|item| self.contents.push(item))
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

impl ser::SerializeMap for Open<(Outline, Outline)> {
    type Ok = Outline;
    type Error = Stop;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Stop> {
        self.key = Some(key.serialize(self.sketch)?);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Stop> {
        self.contents.extend(self.key.take().zip(value.serialize(self.sketch).ok()));
        Ok(())
    }

    fn end(self) -> Result<Outline, Stop> {
        Ok(in_variant(self.variant, Outline::Object(self.contents)))
    }
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl ser::$kind for Open<(Outline, Outline)> {
            type Ok = Outline;
            type Error = Stop;

            fn serialize_field<T: ?Sized + Serialize>(&mut self, key: &'static str, value: &T) -> Result<(), Stop> {
                let value = value.serialize(self.sketch).map(|it| if it.is_null() { Outline::Null } else { it });
                self.contents.extend(value.map(|value| (Outline::Text(key.into()), value)));
                Ok(())
            }

            fn end(self) -> Result<Outline, Stop> {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);
