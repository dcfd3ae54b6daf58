//! An outline is a simplified copy of how a value serializes. It has just enough detail to compare
//! two values, or to read one again.
#![allow(missing_docs)]

use alloc::string::String;
use alloc::vec::Vec;

#[derive(Clone, PartialEq, Eq)]
pub enum Outline {
    Null,
    /// A null in a map or in free-form JSON, which is not the same as no entry.
    NullEntry,
    Text(String),
    /// A boolean or an integer.
    Literal(String),
    Float(String),
    /// NaN or an infinity, which JSON writes as null.
    NonFinite(String),
    Bytes(Vec<u8>),
    List(Vec<Self>),
    /// Keys and values. An enum variant with content is an object with one key.
    Object(Vec<(Self, Self)>),
}

impl Outline {
    /// This value after `serde_json` has written and parsed it that many `times`. By default that
    /// crate parses a float inexactly, so each time can change the last digit.
    #[must_use]
    pub fn reparsed(mut self, times: usize) -> Self {
        (0..times).for_each(|_| self.reparse());
        self
    }

    fn reparse(&mut self) {
        match self {
            #[cfg(feature = "json")]
            Self::Float(text) => {
                let written = text.parse().ok().and_then(serde_json::Number::from_f64);
                let read =
                    written.map(|number| serde_json::from_str::<f64>(&alloc::format!("{number}")));
                if let Some(Ok(float)) = read {
                    *text = alloc::format!("{float}");
                }
            }
            Self::List(items) => items.iter_mut().for_each(Self::reparse),
            Self::Object(members) => members.iter_mut().for_each(|(_, value)| value.reparse()),
            _ => {}
        }
    }

    pub(crate) fn into_name(self) -> Option<String> {
        match self {
            Self::Text(text) | Self::Literal(text) | Self::Float(text) => Some(text),
            _ => None,
        }
    }

    #[must_use]
    pub const fn is_null(&self) -> bool {
        matches!(self, Self::Null | Self::NullEntry)
    }

    /// The text of a scalar.
    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Literal(text) | Self::Float(text) => Some(text),
            _ => None,
        }
    }

    /// The members of an object, by name.
    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, &Self)> {
        let members = if let Self::Object(members) = self { members.as_slice() } else { &[] };
        members.iter().filter_map(|(key, value)| Some((key.name()?, value)))
    }
}
