//! Following a path.

use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;

use serde_json::Value;

use super::segments::{self, Segment};
use crate::{Error, OptionalValue};

/// Looks a path up, in three states.
///
/// Whatever lies below a null, a scalar or the end of an array is unspecified. So is a malformed
/// path, which names nothing: use [`try_get`] for a path that comes from outside.
///
/// ```
/// use optional_values::{OptionalValue, json::get};
/// use serde_json::json;
///
/// let body = json!({"tags": ["a"], "address": {"zip": null}});
/// assert_eq!(get(&body, "tags.0"), OptionalValue::Value(&json!("a")));
/// assert_eq!(get(&body, "address.zip"), OptionalValue::Null);
/// assert_eq!(get(&body, "address.city"), OptionalValue::Unspecified);
/// ```
#[must_use]
pub fn get<'a>(root: &'a Value, path: &str) -> OptionalValue<&'a Value> {
    try_get(root, path).unwrap_or_default()
}

/// [`get`], with an error for a bad path.
///
/// ```
/// assert!(optional_values::json::try_get(&serde_json::json!({}), "a..b").is_err());
/// ```
///
/// # Errors
///
/// If the path is malformed or has more than 128 segments.
pub fn try_get<'a>(root: &'a Value, path: &str) -> Result<OptionalValue<&'a Value>, Error> {
    Ok(in_three_states(follow(root, &segments::parse(path)?)))
}

pub(crate) fn in_three_states<V: Borrow<Value>>(found: Option<V>) -> OptionalValue<V> {
    OptionalValue::from_specified(
        found.map(|value| Some(value).filter(|value| !value.borrow().is_null())),
    )
}

pub(crate) fn follow<'a>(root: &'a Value, path: &[Segment<'_>]) -> Option<&'a Value> {
    path.iter().try_fold(root, |value, segment| match segment {
        Segment::Key(key) => value.get(&**key),
        Segment::Index(index) => value.get(index),
    })
}

/// Converts a path to a JSON Pointer (RFC 6901).
///
/// ```
/// assert_eq!(optional_values::json::to_pointer(r"links.a/b\.c.0")?, "/links/a~1b.c/0");
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If the path is malformed or has more than 128 segments.
pub fn to_pointer(path: &str) -> Result<String, Error> {
    let mut pointer = String::new();
    for segment in split_path(path)? {
        pointer.push('/');
        pointer += &segment.replace('~', "~0").replace('/', "~1");
    }
    Ok(pointer)
}

/// Splits a path into its keys and indices, without their escapes, for writing it in another syntax.
///
/// ```
/// let segments = optional_values::json::split_path(r"hosts.example\.com.\80")?;
/// assert_eq!(segments, ["hosts", "example.com", "80"]);
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If the path is malformed or has more than 128 segments.
pub fn split_path(path: &str) -> Result<Vec<String>, Error> {
    Ok(segments::parse(path)?.iter().map(Segment::to_key).collect())
}
