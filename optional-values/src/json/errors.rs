//! From serde's errors to ours.

use alloc::string::{String, ToString};

use serde::Serialize;
use serde_json::Value;
use serde_path_to_error::Segment;

use crate::wire::wording;
use crate::{Error, ErrorKind, path};

/// Describes well-formed JSON that does not fit a type.
pub(super) fn mismatch(error: &serde_path_to_error::Error<serde_json::Error>, text: &str) -> Error {
    let (mut path, message) = (dotted(error.path()), error.inner().to_string());
    let (message, is_exact) = follow_buffered(&mut path, &message, text);
    let (kind, member) = wording::recognise(message);
    if let Some(name) = member.filter(|_| is_exact) {
        path::push_key(&mut path, name);
    }
    Error::new(kind, message).under_path(&path)
}

/// In buffered input, each DTO puts its field's name before the message. Lists and other types
/// between them add nothing, so a name moves to the path only while the body bears it out. Returns
/// the rest of the message, and whether the path has reached the place that it is about.
fn follow_buffered<'a>(path: &mut String, mut message: &'a str, text: &str) -> (&'a str, bool) {
    if wording::split_inside(message).is_none() {
        return (message, true);
    }
    let body = serde_json::from_str(text).unwrap_or_default();
    let mut place = super::get(&body, path).into_value();
    while let Some((name, rest)) = wording::split_inside(message) {
        place = place.and_then(|object| object.get(name));
        if place.is_none() {
            break;
        }
        path::push_key(path, name);
        message = rest;
    }
    (message, place.is_some_and(Value::is_object))
}

/// `serde_json::to_value`, with a path in the error.
pub(crate) fn to_value<T: ?Sized + Serialize>(value: &T) -> Result<Value, Error> {
    // Tracking the path costs time, so only a failure is run again with it.
    serde_json::to_value(value).or_else(|_| {
        serde_path_to_error::serialize(value, serde_json::value::Serializer).map_err(|error| {
            Error::new(ErrorKind::Unwritable, error.inner()).under_path(&dotted(error.path()))
        })
    })
}

fn dotted(segments: &serde_path_to_error::Path) -> String {
    let mut path = String::new();
    for segment in segments {
        match segment {
            Segment::Seq { index } => path::push_index(&mut path, *index),
            Segment::Map { key } | Segment::Enum { variant: key } => path::push_key(&mut path, key),
            Segment::Unknown => break,
        }
    }
    path
}
