//! Checks the text of a body before any type sees it.
//!
//! A map or a `Value` keeps the last of two equal keys, so `{"a":1,"a":null}` would be a value to
//! one reader and a null to the next. And `serde_json` puts no limit on the depth of what it skips.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use core::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::wire::borrow::Text;
use crate::wire::wording::{self, Fault};
use crate::{Error, ErrorKind, path};

#[inline]
pub(super) fn check(text: &str) -> Result<(), Error> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let mut path = String::new();
    if let Err(error) = Walk(&mut path).deserialize(&mut parser) {
        return Err(describe(&error, text).under_path(&path));
    }
    parser.end().map_err(|error| {
        let (line, column) = (error.line(), error.column());
        Error::new(
            ErrorKind::TrailingText,
            format_args!("trailing text after the JSON value at line {line} column {column}"),
        )
    })
}

fn describe(error: &serde_json::Error, text: &str) -> Error {
    if error.is_data() {
        Error::new(ErrorKind::DuplicateField, wording::shortened(&error.to_string()))
    } else if error.is_eof() {
        Error::new(ErrorKind::Syntax, format_args!("the JSON is cut short: {error}"))
    } else if error.to_string().starts_with("recursion limit") {
        Error::new(
            ErrorKind::LimitExceeded,
            format_args!("nested more than 127 levels deep: {error}"),
        )
    } else {
        Error::new(ErrorKind::Syntax, format_args!("invalid JSON{}: {error}", hint(error, text)))
    }
}

/// Names what people often write in a JSON file, where the parser only says "expected value".
fn hint(error: &serde_json::Error, text: &str) -> &'static str {
    const HINTS: [(&[&str], &str); 4] = [
        (&["//", "/*", "#"], " (it cannot have comments)"),
        (&["```"], " (remove the Markdown code fence)"),
        (&["NaN", "Infinity"], " (it has no NaN or Infinity)"),
        (&["'", "\u{201C}", "\u{2018}"], " (text goes in straight double quotes)"),
    ];
    let line = text.split('\n').nth(error.line().saturating_sub(1));
    let rest =
        line.and_then(|line| line.get(error.column().saturating_sub(1)..)).unwrap_or_default();
    let found = HINTS.iter().find(|(starts, _)| starts.iter().any(|start| rest.starts_with(start)));
    found.map_or("", |&(_, hint)| hint)
}

/// Visits any value. On the way out of a failure, it builds the failure's path.
struct Walk<'a>(&'a mut String);

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($method:ident($($scalar:ty)?))*) => {$(
        fn $method<E>(self $(, _: $scalar)?) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    accept! {
        visit_unit() visit_bool(bool) visit_str(&str) visit_f64(f64)
        visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        let mut index = 0_usize;
        while elements
            .next_element_seed(Walk(self.0))
            .inspect_err(|_| path::prepend(self.0, &index.to_string()))?
            .is_some()
        {
            index += 1;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut seen = BTreeSet::new();
        while let Some(key) = members.next_key_seed(Text)? {
            let result = if seen.contains(&key) {
                Err(de::Error::custom(Fault::Duplicate.about(&key)))
            } else {
                members.next_value_seed(Walk(self.0))
            };
            result.inspect_err(|_| path::prepend(self.0, &path::escape_key(&key)))?;
            seen.insert(key);
        }
        Ok(())
    }
}
