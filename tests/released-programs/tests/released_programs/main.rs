//! Programs written against a release, and the files that it wrote.
//!
//! Add to this crate when something is released. Never edit what is here, and never record a file
//! again: a failure means that a user's program or data has stopped working.
#![allow(deprecated, reason = "a later release may warn, and its warnings are deprecations")]
#![allow(clippy::option_option, clippy::ref_option, clippy::trivially_copy_pass_by_ref)]

mod dtos;
mod files;
mod fourth;
#[cfg(feature = "integrations")]
mod integrations;
mod items;
mod patches;
mod second;
mod third;

use serde_json::Value;

#[track_caller]
fn from<T: serde::de::DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

/// A codec for a number as text.
mod text {
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(crate) fn serialize<S: Serializer>(number: &u32, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(number)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
        String::deserialize(from)?.parse().map_err(de::Error::custom)
    }
}

/// The same, inside an `Option`.
mod optional_text {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub(crate) fn serialize<S: Serializer>(number: &Option<u32>, to: S) -> Result<S::Ok, S::Error> {
        number.map(|number| number.to_string()).serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u32>, D::Error> {
        let text = Option::<String>::deserialize(from)?;
        text.map(|text| text.parse().map_err(de::Error::custom)).transpose()
    }
}
