//! The documented formats that can hold a nested value, and forms.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A serde format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Json,
    Yaml,
    Ron,
    /// With the name of each struct, which the reader then checks.
    NamedRon,
    /// Without `Some(..)` around a value, or brackets around a newtype.
    ShortRon,
    Toml,
    Form,
    Cbor,
    Bson,
    MessagePack,
    CompactMessagePack,
    /// It tells types that it is human-readable.
    ReadableMessagePack,
    Postcard,
}

impl Format {
    /// Each of them.
    pub const ALL: [Self; 13] = [
        Self::Json,
        Self::Yaml,
        Self::Ron,
        Self::NamedRon,
        Self::ShortRon,
        Self::Toml,
        Self::Form,
        Self::Cbor,
        Self::Bson,
        Self::MessagePack,
        Self::CompactMessagePack,
        Self::ReadableMessagePack,
        Self::Postcard,
    ];

    /// A JSON body in this format, if that can be had without knowing its type.
    #[must_use]
    pub fn translate(self, body: &str) -> Option<Vec<u8>> {
        match self {
            Self::Json | Self::Yaml => Some(body.into()),
            Self::Toml | Self::Form | Self::Cbor | Self::Bson | Self::MessagePack => {
                self.write(&serde_norway::from_str::<serde_norway::Value>(body).ok()?)
            }
            _ => None,
        }
    }

    pub(crate) fn write<T: Serialize>(self, value: &T) -> Option<Vec<u8>> {
        match self {
            Self::Json => serde_json::to_vec(value).ok(),
            Self::Yaml => serde_norway::to_string(value).ok().map(Vec::from),
            Self::Ron => ron::to_string(value).ok().map(Vec::from),
            Self::NamedRon => to_ron(value, PrettyConfig::new().struct_names(true)),
            Self::ShortRon => {
                let short = Extensions::IMPLICIT_SOME | Extensions::UNWRAP_NEWTYPES;
                to_ron(value, PrettyConfig::new().extensions(short))
            }
            Self::Toml => toml::to_string(value).ok().map(Vec::from),
            Self::Form => serde_urlencoded::to_string(value).ok().map(Vec::from),
            Self::Cbor => {
                let mut bytes = Vec::new();
                ciborium::into_writer(value, &mut bytes).ok().map(|()| bytes)
            }
            Self::Bson => bson::serialize_to_vec(value).ok(),
            Self::MessagePack => rmp_serde::to_vec_named(value).ok(),
            Self::CompactMessagePack => rmp_serde::to_vec(value).ok(),
            Self::ReadableMessagePack => {
                let mut to =
                    rmp_serde::Serializer::new(Vec::new()).with_struct_map().with_human_readable();
                value.serialize(&mut to).ok().map(|()| to.into_inner())
            }
            Self::Postcard => postcard::to_stdvec(value).ok(),
        }
    }

    pub(crate) fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Option<T> {
        match self {
            Self::Json => serde_json::from_slice(bytes).ok(),
            Self::Yaml => serde_norway::from_slice(bytes).ok(),
            Self::Ron | Self::NamedRon | Self::ShortRon => ron::de::from_bytes(bytes).ok(),
            Self::Toml => toml::from_slice(bytes).ok(),
            Self::Form => serde_urlencoded::from_bytes(bytes).ok(),
            Self::Cbor => ciborium::from_reader(bytes).ok(),
            Self::Bson => bson::deserialize_from_slice(bytes).ok(),
            Self::MessagePack | Self::CompactMessagePack => rmp_serde::from_slice(bytes).ok(),
            Self::ReadableMessagePack => {
                T::deserialize(&mut rmp_serde::Deserializer::new(bytes).with_human_readable()).ok()
            }
            Self::Postcard => postcard::from_bytes(bytes).ok(),
        }
    }
}

fn to_ron<T: Serialize>(value: &T, settings: PrettyConfig) -> Option<Vec<u8>> {
    ron::ser::to_string_pretty(value, settings.compact_structs(true)).ok().map(Vec::from)
}
