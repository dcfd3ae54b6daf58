//! What a value is written as, in just enough detail to compare it, or to read it again.
#![allow(missing_docs)]

use alloc::string::String;
use alloc::vec::Vec;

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
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, &Self)> {
        let members = if let Self::Object(members) = self { members.as_slice() } else { &[] };
        members.iter().filter_map(|(key, value)| Some((key.name()?, value)))
    }
}
