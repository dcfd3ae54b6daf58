//! The documented formats that can hold a nested value, and forms.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// A serde format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Json,
    Yaml,
    Ron,
    Toml,
    Form,
    Cbor,
    Bson,
    MessagePack,
    CompactMessagePack,
    Postcard,
}

impl Format {
    /// Each of them.
    pub const ALL: [Self; 10] = [
        Self::Json,
        Self::Yaml,
        Self::Ron,
        Self::Toml,
        Self::Form,
        Self::Cbor,
        Self::Bson,
        Self::MessagePack,
        Self::CompactMessagePack,
        Self::Postcard,
    ];

    /// A JSON body in this format, if that can be had without knowing its type.
    #[must_use]
    pub fn translate(self, body: &str) -> Option<Vec<u8>> {
        match self {
            Self::Json | Self::Yaml => Some(body.into()),
            Self::Ron | Self::CompactMessagePack | Self::Postcard => None,
            _ => self.write(&serde_norway::from_str::<serde_norway::Value>(body).ok()?),
        }
    }

    pub(crate) fn write<T: Serialize>(self, value: &T) -> Option<Vec<u8>> {
        match self {
            Self::Json => serde_json::to_vec(value).ok(),
            Self::Yaml => serde_norway::to_string(value).ok().map(Vec::from),
            Self::Ron => ron::to_string(value).ok().map(Vec::from),
            Self::Toml => toml::to_string(value).ok().map(Vec::from),
            Self::Form => serde_urlencoded::to_string(value).ok().map(Vec::from),
            Self::Cbor => {
                let mut bytes = Vec::new();
                ciborium::into_writer(value, &mut bytes).ok().map(|()| bytes)
            }
            Self::Bson => bson::serialize_to_vec(value).ok(),
            Self::MessagePack => rmp_serde::to_vec_named(value).ok(),
            Self::CompactMessagePack => rmp_serde::to_vec(value).ok(),
            Self::Postcard => postcard::to_stdvec(value).ok(),
        }
    }

    pub(crate) fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Option<T> {
        match self {
            Self::Json => serde_json::from_slice(bytes).ok(),
            Self::Yaml => serde_norway::from_slice(bytes).ok(),
            Self::Ron => ron::de::from_bytes(bytes).ok(),
            Self::Toml => toml::from_slice(bytes).ok(),
            Self::Form => serde_urlencoded::from_bytes(bytes).ok(),
            Self::Cbor => ciborium::from_reader(bytes).ok(),
            Self::Bson => bson::deserialize_from_slice(bytes).ok(),
            Self::MessagePack | Self::CompactMessagePack => rmp_serde::from_slice(bytes).ok(),
            Self::Postcard => postcard::from_bytes(bytes).ok(),
        }
    }
}
