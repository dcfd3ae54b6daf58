//! Functions for `#[serde(with)]` on an `Option`, as services write them.
#![allow(clippy::ref_option, clippy::trivially_copy_pass_by_ref, clippy::unnecessary_wraps)]

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub(crate) fn zero_as_none<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    Ok(Option::deserialize(from)?.filter(|&number| number != 0))
}

pub(crate) fn blank_as_none<'de, D: Deserializer<'de>>(
    from: D,
) -> Result<Option<String>, D::Error> {
    Ok(Option::<String>::deserialize(from)?.filter(|text| !text.trim().is_empty()))
}

pub(crate) fn error_as_none<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    Ok(Option::deserialize(from).unwrap_or_default())
}

/// Even a null is an error to it, which it swallows.
pub(crate) fn number_or_none<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    Ok(u8::deserialize(from).ok())
}

pub(crate) fn to_text<S: Serializer>(number: &Option<u8>, to: S) -> Result<S::Ok, S::Error> {
    number.map(|number| number.to_string()).serialize(to)
}

pub(crate) fn from_text<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    let text = Option::<String>::deserialize(from)?;
    text.map(|text| text.parse().map_err(de::Error::custom)).transpose()
}
