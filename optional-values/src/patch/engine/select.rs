//! A serializer that takes the changed places of a model, and lets the rest pass unwritten.

use alloc::collections::BTreeMap;
use alloc::string::String;
use core::fmt::{self, Display};

use serde::ser::{self, Serialize, Serializer};

use super::log::Node;
use crate::wire::outline::Outline;
use crate::wire::stub_methods;
use crate::{Error, ErrorKind, json};

/// Gives one side of each change the value that `value` writes there.
pub(super) fn fill<T: ?Sized + Serialize>(
    nodes: &mut [Node],
    side: usize,
    value: &T,
) -> Result<(), Error> {
    for node in nodes.iter_mut().filter(|node| node.key.is_none()) {
        fill_node(node, side, value)?;
    }
    match value.serialize(Select { nodes, side, index: None, pending: None }) {
        Err(Halt::Failed(error)) => Err(error),
        Ok(()) | Err(Halt::NotAnObject) => Ok(()),
    }
}

fn fill_node<T: ?Sized + Serialize>(node: &mut Node, side: usize, value: &T) -> Result<(), Error> {
    if !node.children.is_empty() {
        return fill(&mut node.children, side, value);
    }
    if node.sides[side].presence.is_specified() {
        node.sides[side].written = Some(json::to_value(value)?);
    }
    Ok(())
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

struct Select<'a> {
    nodes: &'a mut [Node],
    side: usize,
    /// The position of each key, if there are too many to go through.
    index: Option<BTreeMap<String, usize>>,
    /// The node of a map's key, until its value comes.
    pending: Option<usize>,
}

impl Select<'_> {
    #[inline]
    fn position(&mut self, key: &str) -> Option<usize> {
        if self.nodes.len() <= 16 {
            self.nodes.iter().position(|node| node.key.as_deref() == Some(key))
        } else {
            self.indexed_position(key)
        }
    }

    fn indexed_position(&mut self, key: &str) -> Option<usize> {
        let keys = self
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(at, node)| Some((node.key.as_deref()?.into(), at)));
        self.index.get_or_insert_with(|| keys.collect()).get(key).copied()
    }

    #[inline]
    fn member<T: ?Sized + Serialize>(
        &mut self,
        position: Option<usize>,
        value: &T,
    ) -> Result<(), Halt> {
        let Some(node) = position.map(|position| &mut self.nodes[position]) else { return Ok(()) };
        fill_node(node, self.side, value)
            .map_err(|error| Halt::Failed(error.under(node.key.as_deref().unwrap_or_default())))
    }
}

impl Serializer for Select<'_> {
    type Ok = ();
    type Error = Halt;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeSeq = ser::Impossible<(), Halt>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;

    stub_methods!(scalars_but_text => Ok(()));
    stub_methods! {
        Err(Halt::NotAnObject);
        serialize_str(&str) -> Ok, serialize_none() -> Ok, serialize_unit() -> Ok,
        serialize_unit_struct(&'static str) -> Ok, serialize_seq(Option<usize>) -> SerializeSeq,
        serialize_tuple(usize) -> SerializeTuple,
        serialize_tuple_struct(&'static str, usize) -> SerializeTupleStruct,
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> SerializeTupleVariant,
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> SerializeStructVariant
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
        mut self,
        _: &str,
        _: u32,
        name: &'static str,
        content: &T,
    ) -> Result<(), Halt> {
        ser::SerializeStruct::serialize_field(&mut self, name, content)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Halt> {
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Halt> {
        Ok(self)
    }
}

impl ser::SerializeStruct for Select<'_> {
    type Ok = ();
    type Error = Halt;

    #[inline]
    fn serialize_field<T: ?Sized + Serialize>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Result<(), Halt> {
        let position = self.position(key);
        self.member(position, value)
    }

    fn skip_field(&mut self, key: &'static str) -> Result<(), Halt> {
        if let Some(position) = self.position(key) {
            self.nodes[position].sides[self.side].is_skipped = true;
        }
        Ok(())
    }

    fn end(self) -> Result<(), Halt> {
        Ok(())
    }
}

impl ser::SerializeMap for Select<'_> {
    type Ok = ();
    type Error = Halt;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), Halt> {
        self.pending = Outline::key(key).and_then(|key| self.position(&key));
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), Halt> {
        self.member(self.pending, value)
    }

    fn end(self) -> Result<(), Halt> {
        Ok(())
    }
}
