//! A serializer that writes nothing, and shows each part of a value to an `Inspect`, one level at a
//! time.
#![allow(missing_docs, clippy::missing_errors_doc)]

use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::ser::{self, Serialize, Serializer};

use super::outline::Outline;
use crate::{Error, ErrorKind};

/// A map's key, which can be of any type, and may fail to be written.
type Key = Result<Outline, Error>;

/// What to do with each part of a value. By default, only the members of an object are of interest.
pub trait Inspect {
    /// The value is neither a list nor an object.
    #[inline]
    fn scalar(&mut self, _outline: impl FnOnce() -> Outline) {}

    /// The value is a list or an object. Return `false` to skip its items or members.
    #[inline]
    fn open(&mut self, kind: Kind) -> bool {
        !kind.is_list()
    }

    /// The members that follow are those of this enum variant. Return `false` to skip them.
    fn enter(&mut self, variant: &'static str) -> bool;

    fn item<T: ?Sized + Serialize>(&mut self, _item: &T) -> Result<(), Error> {
        Ok(())
    }

    fn member<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Error>;

    /// An entry of a map. By default, an entry whose key is not a scalar is skipped.
    fn entry<T: ?Sized + Serialize>(&mut self, key: Key, value: &T) -> Result<(), Error> {
        key.as_ref().ok().and_then(Outline::name).map_or(Ok(()), |key| self.member(key, value))
    }

    /// The struct leaves this key out.
    fn skipped(&mut self, _key: &str) {}

    /// The content of a newtype variant.
    fn content<T: ?Sized + Serialize>(&mut self, name: &'static str, it: &T) -> Result<(), Error> {
        self.member(name, it)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    List,
    /// A list whose length is fixed.
    Tuple,
    Struct,
    /// A collection, which writes all its entries by one call.
    Map,
    /// A struct that flattens, or another type that writes entries one by one.
    Entries,
}

impl Kind {
    const fn is_list(self) -> bool {
        matches!(self, Self::List | Self::Tuple)
    }
}

/// Shows `value` to `inspector`, as a format that `is_readable` or not would see it.
#[inline]
pub(crate) fn inspect<T: ?Sized + Serialize>(
    value: &T,
    is_readable: bool,
    inspector: &mut impl Inspect,
) -> Result<(), Error> {
    run(inspector, is_readable, |to| value.serialize(to))
}

#[inline]
fn run<I: Inspect>(
    inspector: &mut I,
    is_readable: bool,
    write: impl FnOnce(Inspecting<'_, I>) -> Result<(), Halt>,
) -> Result<(), Error> {
    match write(Inspecting { inspector, is_readable, key: None }) {
        Err(Halt(Some(error))) => Err(error),
        _ => Ok(()),
    }
}

/// Ends the inspection early. If it holds no error, the inspector only skipped the rest.
#[derive(Debug)]
pub struct Halt(Option<Error>);

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self(Some(error))
    }
}

impl Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

impl ser::StdError for Halt {}

impl ser::Error for Halt {
    fn custom<T: Display>(message: T) -> Self {
        Error::new(ErrorKind::Unwritable, message).into()
    }
}

pub struct Inspecting<'a, I> {
    inspector: &'a mut I,
    is_readable: bool,
    /// A map's key, until its value comes.
    key: Option<Key>,
}

macro_rules! scalars {
    ($($outline:expr; $($method:ident($($name:tt: $type:ty),*))*;)*) => {$($(
        fn $method(self, $($name: $type),*) -> Result<(), Halt> {
            self.inspector.scalar(|| $outline);
            Ok(())
        }
    )*)*};
}

macro_rules! compounds {
    ($($method:ident($($name:tt: $type:ty),*) -> $access:ident, $kind:ident $(in $variant:ident)?;)*) => {$(
        type $access = Self;

        #[inline]
        fn $method(self, $($name: $type),*) -> Result<Self, Halt> {
            let is_wanted = self.inspector.open(Kind::$kind) $(&& self.inspector.enter($variant))?;
            if is_wanted { Ok(self) } else { Err(Halt(None)) }
        }
    )*};
}

impl<I: Inspect> Serializer for Inspecting<'_, I> {
    type Ok = ();
    type Error = Halt;

    scalars! {
        Outline::Null; serialize_none() serialize_unit_struct(_: &str);
        Outline::NullEntry; serialize_unit();
        Outline::Bytes(bytes.into()); serialize_bytes(bytes: &[u8]);
        Outline::Text(text.to_string());
        serialize_char(text: char) serialize_str(text: &str) serialize_unit_variant(_: &str, _: u32, text: &str);
        Outline::Literal(it.to_string());
        serialize_bool(it: bool) serialize_i128(it: i128) serialize_u128(it: u128)
        serialize_i8(it: i8) serialize_i16(it: i16) serialize_i32(it: i32) serialize_i64(it: i64)
        serialize_u8(it: u8) serialize_u16(it: u16) serialize_u32(it: u32) serialize_u64(it: u64);
        if it.is_finite() { Outline::Float(it.to_string()) } else { Outline::NonFinite(it.to_string()) };
        serialize_f32(it: f32) serialize_f64(it: f64);
    }
    compounds! {
        serialize_seq(_: Option<usize>) -> SerializeSeq, List;
        serialize_tuple(_: usize) -> SerializeTuple, Tuple;
        serialize_tuple_struct(_: &str, _: usize) -> SerializeTupleStruct, Tuple;
        serialize_tuple_variant(_: &str, _: u32, name: &'static str, _: usize) -> SerializeTupleVariant, Tuple in name;
        serialize_map(_: Option<usize>) -> SerializeMap, Entries;
        serialize_struct(_: &str, _: usize) -> SerializeStruct, Struct;
        serialize_struct_variant(_: &str, _: u32, name: &'static str, _: usize) -> SerializeStructVariant, Struct in name;
    }

    fn serialize_some<T: ?Sized + Serialize>(self, value: &T) -> Result<(), Halt> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        _: &str,
        value: &T,
    ) -> Result<(), Halt> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: ?Sized + Serialize>(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        content: &T,
    ) -> Result<(), Halt> {
        Ok(self.inspector.content(name, content)?)
    }

    fn collect_map<K: Serialize, V: Serialize, E: IntoIterator<Item = (K, V)>>(
        mut self,
        entries: E,
    ) -> Result<(), Halt> {
        if !self.inspector.open(Kind::Map) {
            return Ok(());
        }
        let entry = |(key, value)| ser::SerializeMap::serialize_entry(&mut self, &key, &value);
        entries.into_iter().try_for_each(entry)
    }

    fn is_human_readable(&self) -> bool {
        self.is_readable
    }
}

macro_rules! accesses {
    ($($access:ident)* => $methods:tt) => {$(accesses!(@one $access $methods);)*};
    (@one $access:ident { $($method:item)* }) => {
        impl<I: Inspect> ser::$access for Inspecting<'_, I> {
            type Ok = ();
            type Error = Halt;

            $($method)*

            fn end(self) -> Result<(), Halt> {
                Ok(())
            }
        }
    };
}

accesses!(SerializeSeq SerializeTuple => {
    fn serialize_element<T: ?Sized + Serialize>(&mut self, item: &T) -> Result<(), Halt> {
        Ok(self.inspector.item(item)?)
    }
});

accesses!(SerializeTupleStruct SerializeTupleVariant => {
    fn serialize_field<T: ?Sized + Serialize>(&mut self, item: &T) -> Result<(), Halt> {
        Ok(self.inspector.item(item)?)
    }
});

accesses!(SerializeStruct SerializeStructVariant => {
    #[inline]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Halt> {
        Ok(self.inspector.member(key, value)?)
    }

    fn skip_field(&mut self, key: &str) -> Result<(), Halt> {
        self.inspector.skipped(key);
        Ok(())
    }
});

accesses!(SerializeMap => {
    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Halt> {
        self.key = Some(Sketch::of(key, self.is_readable));
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Halt> {
        Ok(self.key.take().map_or(Ok(()), |key| self.inspector.entry(key, value))?)
    }
});

/// A value as JSON would have it. `None` if it cannot be written.
pub(crate) fn outline<T: ?Sized + Serialize>(value: &T) -> Option<Outline> {
    Sketch::of(value, true).ok()
}

/// Says whether an item or a member is to be outlined. It gets the kind of the list or object, how
/// many parts that has so far, and the part's key.
pub(crate) type Filter = Rc<dyn Fn(Kind, usize, Option<&str>) -> bool>;

/// The inspector that goes through every level, and makes an `Outline`.
pub struct Sketch {
    is_readable: bool,
    filter: Option<Filter>,
    outline: Outline,
    kind: Kind,
    variant: Option<&'static str>,
}

impl Sketch {
    /// The outline of `value`. A member that cannot be serialized is left out.
    pub(crate) fn of<T: ?Sized + Serialize>(
        value: &T,
        is_readable: bool,
    ) -> Result<Outline, Error> {
        Self::filtered(value, is_readable, None)
    }

    /// The outline of the parts of `value` that `filter` keeps, at every level.
    pub(crate) fn filtered<T: ?Sized + Serialize>(
        value: &T,
        is_readable: bool,
        filter: Option<Filter>,
    ) -> Result<Outline, Error> {
        Self::new(is_readable, filter).draw(|to| value.serialize(to))
    }

    /// The outline of what a codec's function writes.
    pub fn by(
        is_readable: bool,
        write: impl FnOnce(Inspecting<'_, Self>) -> Result<(), Halt>,
    ) -> Result<Outline, Error> {
        Self::new(is_readable, None).draw(write)
    }

    const fn new(is_readable: bool, filter: Option<Filter>) -> Self {
        Self { is_readable, filter, outline: Outline::Null, kind: Kind::List, variant: None }
    }

    fn draw(
        mut self,
        write: impl FnOnce(Inspecting<'_, Self>) -> Result<(), Halt>,
    ) -> Result<Outline, Error> {
        let is_readable = self.is_readable;
        run(&mut self, is_readable, write)?;
        Ok(match self.variant {
            Some(name) => Outline::Object([(Outline::Text(name.into()), self.outline)].into()),
            None => self.outline,
        })
    }
}

impl Inspect for Sketch {
    fn scalar(&mut self, outline: impl FnOnce() -> Outline) {
        self.outline = outline();
    }

    fn open(&mut self, kind: Kind) -> bool {
        self.outline =
            if kind.is_list() { Outline::List(Vec::new()) } else { Outline::Object(Vec::new()) };
        self.kind = kind;
        true
    }

    fn enter(&mut self, variant: &'static str) -> bool {
        self.variant = Some(variant);
        true
    }

    fn item<T: ?Sized + Serialize>(&mut self, item: &T) -> Result<(), Error> {
        if let Outline::List(items) = &mut self.outline
            && self.filter.as_ref().is_none_or(|keeps| keeps(self.kind, items.len(), None))
        {
            items.push(Self::filtered(item, self.is_readable, self.filter.clone())?);
        }
        Ok(())
    }

    fn member<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        self.entry(Ok(Outline::Text(key.into())), value)
    }

    fn entry<T: ?Sized + Serialize>(&mut self, key: Key, value: &T) -> Result<(), Error> {
        let key = key?;
        if let Outline::Object(members) = &mut self.outline
            && self.filter.as_ref().is_none_or(|keeps| keeps(self.kind, members.len(), key.name()))
            && let Ok(value) = Self::filtered(value, self.is_readable, self.filter.clone())
        {
            members.push((
                key,
                match self.kind {
                    Kind::Struct if value.is_null() => Outline::Null,
                    Kind::Map if value.is_null() => Outline::NullEntry,
                    _ => value,
                },
            ));
        }
        Ok(())
    }

    fn content<T: ?Sized + Serialize>(&mut self, name: &'static str, it: &T) -> Result<(), Error> {
        let content = Self::filtered(it, self.is_readable, self.filter.clone())?;
        self.outline = if content.is_null() { Outline::NullEntry } else { content };
        self.variant = Some(name);
        Ok(())
    }
}
