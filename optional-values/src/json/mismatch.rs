//! From serde's errors to ours, for well-formed JSON that does not fit a type.

use alloc::string::{String, ToString};

use serde_path_to_error::Segment;

use super::cursor::Cursor;
use crate::wire::wording;
use crate::{Error, ErrorKind, path};

pub(super) fn tracked(error: &serde_path_to_error::Error<serde_json::Error>, text: &str) -> Error {
    let place = || {
        error.path().iter().try_fold(Cursor::new(text), |place, segment| match segment {
            Segment::Seq { index } => place.element(*index),
            Segment::Map { key } | Segment::Enum { variant: key } => place.member(key),
            Segment::Unknown => None,
        })
    };
    describe(dotted(error.path()), &error.inner().to_string(), place)
}

/// Makes an `Error` from a serde message that arose at `path`. `place` finds the value at that path
/// in the body.
pub(super) fn describe<'a>(
    mut path: String,
    message: &str,
    place: impl FnOnce() -> Option<Cursor<'a>>,
) -> Error {
    let (message, is_exact) = follow_buffered(&mut path, message, place);
    let (kind, member) = wording::recognise(message);
    if let Some(name) = member.filter(|_| is_exact) {
        path::push_key(&mut path, name);
    }
    let suggested =
        (kind == ErrorKind::UnknownField).then(|| wording::with_suggestion(message)).flatten();
    Error::new(kind, wording::shortened(suggested.as_deref().unwrap_or(message))).under_path(&path)
}

/// Extends the path with the field names at the start of a message.
///
/// In buffered input, each DTO puts its field's name before the message. Lists and other types
/// between the DTOs add nothing, so a name is moved to the path only if the body has that key
/// there. Returns the rest of the message, and whether the path now leads all the way to the error.
fn follow_buffered<'m, 'a>(
    path: &mut String,
    mut message: &'m str,
    place: impl FnOnce() -> Option<Cursor<'a>>,
) -> (&'m str, bool) {
    if wording::split_inside(message).is_none() {
        return (message, true);
    }
    let mut place = place();
    while let Some((name, rest)) = wording::split_inside(message) {
        place = place.and_then(|object| object.member(name));
        if place.is_none() {
            break;
        }
        path::push_key(path, name);
        message = rest;
    }
    (message, place.is_some_and(|mut place| place.peek() == b'{'))
}

pub(super) fn dotted(segments: &serde_path_to_error::Path) -> String {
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
