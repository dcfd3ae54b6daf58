//! Going through the members of the object that a value writes, without writing them.

use alloc::string::String;
use core::fmt::{self, Display};

use serde::ser::{self, Serialize, Serializer};

use super::outline::{Outline, Sketch};
use super::stub_methods;
use crate::{Error, ErrorKind};

/// What to do with each member.
pub(crate) trait Inspect {
    fn member<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Error>;

    /// The struct leaves this key out.
    fn skipped(&mut self, key: &str);

    /// The members that follow are those of this struct variant. `false` does without them.
    fn enter(&mut self, variant: &'static str) -> bool;

    /// The content of a newtype variant.
    fn content<T: ?Sized + Serialize>(
        &mut self,
        variant: &'static str,
        content: &T,
    ) -> Result<(), Error> {
        self.member(variant, content)
    }
}

/// Shows `value` to `inspector`, as a format that `is_readable` or not would see it. Anything but an
/// object has no members.
#[inline]
pub(crate) fn inspect<T: ?Sized + Serialize>(
    value: &T,
    is_readable: bool,
    inspector: &mut impl Inspect,
) -> Result<(), Error> {
    match value.serialize(Members { inspector, is_readable, key: None }) {
        Err(Halt::Failed(error)) => Err(error),
        Ok(()) | Err(Halt::NotAnObject) => Ok(()),
    }
}

#[derive(Debug)]
enum Halt {
    NotAnObject,
    Failed(Error),
}

impl Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

impl ser::StdError for Halt {}

impl ser::Error for Halt {
    fn custom<T: Display>(message: T) -> Self {
        Self::Failed(Error::new(ErrorKind::Unwritable, message))
    }
}

struct Members<'a, I> {
    inspector: &'a mut I,
    is_readable: bool,
    /// A map's key, until its value comes.
    key: Option<String>,
}

impl<I: Inspect> Serializer for Members<'_, I> {
    type Ok = ();
    type Error = Halt;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;
    type SerializeSeq = ser::Impossible<(), Halt>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;

    stub_methods!(scalars_but_text => Ok(()));
    stub_methods! {
        Err(Halt::NotAnObject);
        serialize_str(&str) -> Ok, serialize_none() -> Ok, serialize_unit() -> Ok,
        serialize_unit_struct(&'static str) -> Ok, serialize_seq(Option<usize>) -> SerializeSeq,
        serialize_tuple(usize) -> SerializeTuple,
        serialize_tuple_struct(&'static str, usize) -> SerializeTupleStruct,
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> SerializeTupleVariant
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
        self.inspector.content(name, content).map_err(Halt::Failed)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self, Halt> {
        if self.inspector.enter(name) { Ok(self) } else { Err(Halt::NotAnObject) }
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Halt> {
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Halt> {
        Ok(self)
    }

    fn is_human_readable(&self) -> bool {
        self.is_readable
    }
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl<I: Inspect> ser::$kind for Members<'_, I> {
            type Ok = ();
            type Error = Halt;

            #[inline]
            fn serialize_field<T: ?Sized + Serialize>(&mut self, key: &'static str, value: &T) -> Result<(), Halt> {
                self.inspector.member(key, value).map_err(Halt::Failed)
            }

            fn skip_field(&mut self, key: &'static str) -> Result<(), Halt> {
                self.inspector.skipped(key);
                Ok(())
            }

            fn end(self) -> Result<(), Halt> {
                Ok(())
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

impl<I: Inspect> ser::SerializeMap for Members<'_, I> {
    type Ok = ();
    type Error = Halt;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Halt> {
        self.key = key
            .serialize(Sketch { is_readable: self.is_readable })
            .ok()
            .and_then(Outline::into_name);
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Halt> {
        let Some(key) = self.key.take() else { return Ok(()) };
        self.inspector.member(&key, value).map_err(Halt::Failed)
    }

    fn end(self) -> Result<(), Halt> {
        Ok(())
    }
}
