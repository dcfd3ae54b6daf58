//! From bytes to text.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::Display;

use crate::{Error, ErrorKind};

/// Decodes a body by its byte-order mark or, without one, by where its zero bytes are: JSON
/// starts with an ASCII character, and never holds a raw NUL.
pub(super) fn text(body: &[u8]) -> Result<Cow<'_, str>, Error> {
    let text = match body {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, ..] => {
            return Err(unsupported("the body is UTF-32"));
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest)?.into(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        [1..=255, 0, ..] => utf16(body, u16::from_le_bytes)?.into(),
        [0, 1..=255, ..] => utf16(body, u16::from_be_bytes)?.into(),
        _ => Cow::from(utf8(body)?),
    };
    if text.trim_ascii_start().is_empty() {
        return Err(Error::new(
            ErrorKind::EmptyBody,
            "the body is empty; `{}` is the patch that changes nothing",
        ));
    }
    Ok(text)
}

fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    str::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let line = valid.split(|&byte| byte == b'\n').count();
        match (error.error_len(), rest) {
            (Some(_), [byte, ..]) => unsupported(format_args!(
                "the body is not UTF-8: line {line} has the byte {byte:#04X}"
            )),
            _ => unsupported(format_args!(
                "the body is cut short inside a character, or is not UTF-8, at line {line}"
            )),
        }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(unsupported("the body starts as UTF-16 but is cut short inside a character"));
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|error| unsupported(format_args!("the body is not valid UTF-16: {error}")))
}

fn unsupported(problem: impl Display) -> Error {
    Error::new(ErrorKind::Encoding, format_args!("{problem}; use the UTF-8 encoding"))
}
