//! Finding every error of a well-formed body.
//!
//! `serde_json` cannot go on after an error. So this reader walks the lists and objects itself, and
//! gives each scalar to a parser of its own. `wire::recovery` has the DTO's side of it.

mod access;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Visitor};

use self::access::{Elements, Members};
use super::cursor::Cursor;
use super::errors::Findings;
use super::mismatch;
use super::segments::{self, Segment};
use crate::wire::recovery::Failure;

pub(super) fn errors<T: DeserializeOwned>(text: &str) -> Findings {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        path: Vec::new(),
        last_read: (usize::MAX, 0),
        found: Findings::default(),
    };
    // Whatever is wrong is in `found`.
    let _ = reader.value(PhantomData::<T>);
    reader.found
}

struct Reader<'de> {
    cursor: Cursor<'de>,
    path: Vec<Segment<'de>>,
    /// Where the list or object that was left last begins and ends.
    last_read: (usize, usize),
    found: Findings,
}

impl<'de> Reader<'de> {
    /// Reads a value, notes what is wrong with it, and in any case moves past it.
    fn value<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        self.cursor.peek();
        let (start, before) = (self.cursor, self.found.list.len());
        let result = seed.deserialize(&mut *self);
        match &result {
            // The type has forgiven what was found inside it.
            Ok(_) => self.found.list.truncate(before),
            Err(Failure::New(message)) if self.found.list.len() == before => {
                self.note(self.path.len(), message, start);
            }
            Err(_) => {}
        }
        self.cursor = start;
        match self.last_read {
            (from, to) if from == start.at => self.cursor.at = to,
            _ => self.cursor.skip_value(),
        }
        result.map_err(|_| Failure::Noted)
    }

    /// Notes a message that arose at `place`, which the first `depth` segments lead to.
    fn note(&mut self, depth: usize, message: &str, place: Cursor<'de>) {
        if !self.found.is_full {
            let path = segments::join(&self.path[..depth]);
            self.found.push(mismatch::describe(path, message, || Some(place)));
        }
    }

    /// Runs `visit` inside the list or object here. It fails if anything in there has.
    fn container<T>(
        &mut self,
        visit: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (start, depth, before) = (self.cursor.at, self.path.len(), self.found.list.len());
        self.cursor.at += 1;
        let result = visit(self);
        self.path.truncate(depth);
        let is_used_up = self.found.is_full || self.cursor.is_at_end();
        if !self.found.is_full {
            self.cursor.leave();
        }
        self.last_read = (start, self.cursor.at);
        match result {
            Ok(_) if self.found.list.len() > before || self.found.is_full => Err(Failure::Noted),
            Ok(_) if !is_used_up => {
                Err(Failure::New("has more members than its type takes".into()))
            }
            result => result,
        }
    }

    fn list<V: Visitor<'de>>(&mut self, to: V, is_uniform: bool) -> Result<V::Value, Failure> {
        self.container(|reader| to.visit_seq(Elements::new(reader, is_uniform)))
    }
}

/// The parser's position is within the scalar, and would mislead.
fn without_position(error: &serde_json::Error) -> Failure {
    let mut message: String = error.to_string();
    if let Some(end) = message.rfind(" at line ").filter(|_| error.line() > 0) {
        message.truncate(end);
    }
    Failure::New(message)
}

/// Takes the values that start with the given bytes, and leaves the others to `serde_json`.
macro_rules! requests {
    ($(
        $method:ident($($name:ident: $type:ty),*)
        $({ $reader:ident, $to:ident: $($first:pat $(if $guard:expr)? => $result:expr),* })?
    )*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* to: V) -> Result<V::Value, Failure> {
            $(match self.cursor.peek() {
                $($first $(if $guard)? => {
                    let ($reader, $to) = (self, to);
                    return $result;
                })*
                _ => {}
            })?
            self.cursor.parser().$method($($name,)* to).map_err(|error| without_position(&error))
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Failure;

    requests! {
        deserialize_bool() deserialize_char() deserialize_str() deserialize_string()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64()
        deserialize_unit() deserialize_unit_struct(name: &'static str) deserialize_identifier()
        deserialize_any() { reader, to:
            b'{' => Members::visit(reader, |members| to.visit_map(members)),
            b'[' => reader.list(to, false)
        }
        deserialize_map() { reader, to: b'{' => Members::visit(reader, |members| to.visit_map(members)) }
        deserialize_struct(name: &'static str, keys: &'static [&'static str]) { reader, to:
            b'{' => Members::visit(reader, |members| to.visit_map(members)),
            b'[' => reader.list(to, false)
        }
        deserialize_enum(name: &'static str, variants: &'static [&'static str]) { reader, to:
            b'{' => Members::visit(reader, |members| to.visit_enum(members.as_enum()))
        }
        deserialize_seq() { reader, to: b'[' => reader.list(to, true) }
        deserialize_bytes() { reader, to: b'[' => reader.list(to, false) }
        deserialize_byte_buf() { reader, to: b'[' => reader.list(to, false) }
        deserialize_tuple(len: usize) { reader, to: b'[' => reader.list(to, false) }
        deserialize_tuple_struct(name: &'static str, len: usize) { reader, to: b'[' => reader.list(to, false) }
        deserialize_option() { reader, to: first if first != b'n' => to.visit_some(reader) }
        // `serde_json` gives its private types such names.
        deserialize_newtype_struct(name: &'static str) { reader, to:
            _ if !name.starts_with('$') => to.visit_newtype_struct(reader)
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Failure> {
        to.visit_unit()
    }
}
