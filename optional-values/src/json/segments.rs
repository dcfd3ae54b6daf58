//! Reading paths.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::{Error, ErrorKind, path};

const MAX_DEPTH: usize = 128;

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Segment<'a> {
    Key(Cow<'a, str>),
    Index(usize),
}

impl Segment<'_> {
    pub(crate) fn push_onto(&self, path: &mut String) {
        match self {
            Self::Key(key) => path::push_key(path, key),
            Self::Index(index) => path::push_index(path, *index),
        }
    }

    /// The key, or the index's digits.
    pub(crate) fn to_key(&self) -> String {
        match self {
            Self::Key(key) => String::from(&**key),
            Self::Index(index) => index.to_string(),
        }
    }
}

#[cfg(feature = "reshape")]
impl Segment<'_> {
    pub(crate) fn into_owned(self) -> Segment<'static> {
        match self {
            Self::Key(key) => Segment::Key(key.into_owned().into()),
            Self::Index(index) => Segment::Index(index),
        }
    }

    pub(crate) fn borrowed(&self) -> Segment<'_> {
        match self {
            Self::Key(key) => Segment::Key(Cow::Borrowed(key)),
            Self::Index(index) => Segment::Index(*index),
        }
    }
}

/// The inverse of [`parse`].
pub(crate) fn join(segments: &[Segment<'_>]) -> String {
    let mut path = String::new();
    for segment in segments {
        segment.push_onto(&mut path);
    }
    path
}

/// Splits a path. Each place has exactly one spelling; any other is refused.
pub(crate) fn parse(text: &str) -> Result<Vec<Segment<'_>>, Error> {
    let mut segments = Vec::new();
    let mut rest = Some(text).filter(|text| !text.is_empty());
    while let Some(unread) = rest {
        if segments.len() == MAX_DEPTH {
            return Err(too_deep().under_path(text));
        }
        let (first, others) = split_first(unread);
        let segment = segment(first)
            .map_err(|problem| Error::new(ErrorKind::InvalidPath, problem).under_path(text))?;
        segments.push(segment);
        rest = others;
    }
    Ok(segments)
}

fn too_deep() -> Error {
    Error::new(
        ErrorKind::LimitExceeded,
        format_args!("a path may have at most {MAX_DEPTH} segments"),
    )
}

/// Splits at the first dot that is not escaped.
fn split_first(text: &str) -> (&str, Option<&str>) {
    let mut escaped = false;
    for (position, byte) in text.bytes().enumerate() {
        if byte == b'.' && !escaped {
            return (&text[..position], Some(&text[position + 1..]));
        }
        escaped = byte == b'\\' && !escaped;
    }
    (text, None)
}

fn segment(text: &str) -> Result<Segment<'_>, &'static str> {
    if path::is_digits(text) {
        let index = text.parse().ok().filter(|_| text == "0" || !text.starts_with('0'));
        return index
            .map(Segment::Index)
            .ok_or(r"not a valid index; a key made of digits starts with `\`");
    }
    let key = match text.strip_prefix('\\') {
        Some("e") => "".into(),
        Some(digits) if path::is_digits(digits) => digits.into(),
        _ if text.is_empty() => return Err(r"a segment is empty; the empty key is written `\e`"),
        _ if text.contains('\\') => {
            unescape(text).ok_or(r"in a key, `\` is followed by `.` or `\`")?.into()
        }
        _ => text.into(),
    };
    Ok(Segment::Key(key))
}

fn unescape(text: &str) -> Option<String> {
    let mut key = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        key.push(match character {
            '\\' => characters.next().filter(|next| matches!(next, '.' | '\\'))?,
            _ => character,
        });
    }
    Some(key)
}
