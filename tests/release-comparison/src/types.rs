//! Plain serde types, as real code has them.

use std::collections::BTreeMap;
use std::fmt;
use std::net::IpAddr;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;
use serde_json::Value;

macro_rules! plain {
    ($($(#[$attribute:meta])* $kind:ident $name:ident { $($body:tt)* })*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        $(#[$attribute])*
        pub(crate) $kind $name { $($body)* }
    )*};
}

plain! {
    struct Dock { gate: String, floor: Option<u8> }

    struct Aliased {
        #[serde(alias = "label")] name: String,
        #[serde(skip_deserializing)] slug: String,
        #[serde(alias = "memo")] note: Option<String>,
    }

    #[serde(tag = "object")]
    struct Stamped { #[serde(alias = "label")] name: String, note: Option<String> }

    struct Sparse {
        #[serde(default, skip_serializing_if = "Option::is_none")] note: Option<String>,
        #[serde(default)] lanes: u8,
    }

    struct Renamed {
        #[serde(rename(serialize = "out", deserialize = "in"))] gate: Option<u8>,
        #[serde(default, skip_serializing)] pin: u8,
    }

    // It writes one value under its old name too.
    struct Twice {
        #[serde(alias = "old")] new: u8,
        #[serde(rename(serialize = "old"), skip_deserializing)] copy: u8,
    }

    #[serde(from = "In", into = "Out")]
    struct Converted { text: String }
    struct In { #[serde(alias = "body")] text: String }
    struct Out { text: String, length: usize, language: Option<String> }

    struct Yard { #[serde(alias = "berth")] dock: Dock, spares: Vec<Dock> }

    struct Spread {
        #[serde(flatten)] dock: Dock,
        #[serde(skip_deserializing)] seen: Option<u8>,
        #[serde(flatten)] rest: BTreeMap<String, Option<u8>>,
    }

    enum External {
        Unit,
        #[serde(alias = "Ocean")] Sea { gate: String, floor: Option<u8> },
        Land(Dock),
        Pair(u8, Option<u8>),
    }

    #[serde(tag = "type")]
    enum Internal {
        Unit,
        Land(Dock),
        Page { #[serde(skip_deserializing)] slug: String, #[serde(skip_deserializing)] seen: Option<u8> },
        Noted { #[serde(alias = "memo")] note: Option<String>, #[serde(default)] stars: u8 },
        Route { by: External },
    }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { Unit, Land(Dock), Sea { #[serde(alias = "door")] gate: Option<String> } }

    #[serde(untagged)]
    enum Untagged { Number(u8), Land(Dock), Route(External) }

    struct Hosts { by_address: BTreeMap<IpAddr, Option<u8>>, by_port: BTreeMap<u16, u8> }

    struct Blob { #[serde(alias = "bytes")] data: ByteBuf, kind: Option<String> }

    struct Loose { extra: Value, ratio: Option<f64> }
}

impl From<In> for Converted {
    fn from(In { text }: In) -> Self {
        Self { text }
    }
}

impl From<Converted> for Out {
    fn from(Converted { text }: Converted) -> Self {
        Self { length: text.len(), text, language: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Addresses(BTreeMap<IpAddr, u8>);

/// Reads its key in any case, and writes one more.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ByHand(Option<u8>);

impl Serialize for ByHand {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut map = to.serialize_map(Some(2))?;
        map.serialize_entry("size", &self.0)?;
        map.serialize_entry("twice", &self.0.map(|size| u16::from(size) * 2))?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for ByHand {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Self(None))
    }
}

impl<'de> Visitor<'de> for ByHand {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a size")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if key.eq_ignore_ascii_case("size") {
                self.0 = map.next_value()?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(self)
    }
}
