//! From serde's errors to ours.

use alloc::string::{String, ToString};

use serde::Serialize;
use serde_json::Value;
use serde_path_to_error::Segment;

use crate::{Error, ErrorKind, path};

/// Messages that are about a member of the object where they arise, as the text before and after
/// the member's name. Serde's errors carry nothing but their text.
const ABOUT_A_MEMBER: [(&str, &str, ErrorKind); 4] = [
    ("missing field `", "`", ErrorKind::MissingField),
    ("duplicate field `", "`", ErrorKind::DuplicateField),
    ("field `", "` cannot be null", ErrorKind::NullNotAllowed),
    // Raised after the last key, where there is `flatten`.
    ("unknown field `", "` is left over", ErrorKind::UnknownField),
];

/// Describes well-formed JSON that does not fit a type.
pub(super) fn mismatch(error: &serde_path_to_error::Error<serde_json::Error>) -> Error {
    let message = error.inner().to_string();
    let about_a_member = ABOUT_A_MEMBER.iter().find_map(|&(before, after, kind)| {
        let (name, _) = message.strip_prefix(before)?.rsplit_once(after)?;
        Some(Error::new(kind, &message).under(name))
    });
    let found = about_a_member.unwrap_or_else(|| {
        let kind = if message.starts_with("unknown field `") {
            ErrorKind::UnknownField
        } else if message.starts_with("invalid type: null") {
            ErrorKind::NullNotAllowed
        } else {
            ErrorKind::InvalidValue
        };
        Error::new(kind, &message)
    });
    found.under_path(&dotted(error.path()))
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
