//! The collecting reader: a JSON deserializer that goes on after an error.
//!
//! # Design
//!
//! **The problem.** A client should learn of all its mistakes from one response. But after an error,
//! `serde_json` is somewhere in the middle of a value, and cannot continue. So this reader walks the
//! lists and objects itself, and gives each scalar to a fresh `serde_json` parser. When a value
//! fails, it records the error and skips to the next one. It runs only on a body that is known to be
//! well-formed and has failed once, so its speed does not matter to a good request.
//!
//! **An example.** A `Vec<u8>` is read from `[1, "two", -3]`.
//!
//! 1. The list's visitor asks for an element, and gets 1.
//! 2. It asks again. `"two"` fails and is recorded at the path `1`. The visitor would stop if it saw
//!    that error, so the reader tries the next element instead, and records `-3` at the path `2`.
//! 3. The visitor is told that the list has ended, and returns `[1]`. The reader sees that errors
//!    were recorded inside, and fails the list all the same.
//!
//! A struct's visitor cannot be led past an error like that, since it would then call the field
//! missing. Our own derive goes on by itself, through `wire::channel`. A struct under serde's derive
//! gives only its first error.
//!
//! The same reader has a second [`Job`]: to salvage a value from a bad body, for validation rules.
//!
//! **The alternative.** We could parse the body into a `Value` and read from that. But a `Value` is
//! not the text: it cannot hold a 128-bit integer or lend a `RawValue`. This reading could then
//! report errors that the first one did not have.

mod access;
#[cfg(all(
    feature = "web",
    any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean")
))]
pub(crate) mod salvage;
#[cfg(all(
    feature = "web",
    any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean")
))]
pub(crate) mod survey;

use alloc::string::{String, ToString};
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Visitor};

use self::access::{Elements, Members};
use super::cursor::{Cursor, Ends};
use super::errors::Findings;
use super::mismatch;
use crate::Error;
use crate::wire::channel::{Failure, Request};
use crate::wire::finite::without_overflow;
use crate::wire::{names, wording};

/// Finds every error of a well-formed body.
pub(super) fn errors<T: DeserializeOwned>(text: &str) -> Findings {
    let mut reader = Reader::new(Job::CollectErrors);
    // The result is not needed, as every error is in `found`.
    let _ = reader.value(Cursor::new(text), PhantomData::<T>);
    reader.found
}

struct Reader<'a> {
    job: Job<'a>,
    path: String,
    ends: Ends,
    found: Findings,
    /// The request that a DTO has just sent, in place of reading a value.
    request: Option<Request>,
}

/// What a reading is for.
enum Job<'a> {
    /// To find every error. Bad elements of a list are skipped, and a list or an object fails if
    /// anything inside it does, so the value is of no use.
    CollectErrors,
    /// To build a value in spite of the `errors` that an earlier reading found. An object leaves
    /// its bad members out, and a required one gets a blank in its place.
    Salvage { errors: &'a [Error], observer: Option<Observer<'a>> },
}

impl<'a> Job<'a> {
    fn is_salvage(&self) -> bool {
        matches!(self, Self::Salvage { .. })
    }

    fn known_errors(&self) -> &'a [Error] {
        match self {
            Self::CollectErrors => &[],
            Self::Salvage { errors, .. } => errors,
        }
    }
}

/// A function that is told what happens at each path.
type Observer<'a> = &'a mut dyn FnMut(&str, Sign);

/// An event for the observer. Most tell what kind of type is reading the current value.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only `salvage` observes")]
enum Sign {
    /// The reader has come to the value at this path.
    Enter,
    /// It is done with that value.
    Leave,
    Dto,
    Keys(&'static [&'static str]),
    Newtype,
    /// A list. The function tells whether its type is a set.
    List(fn() -> bool),
    /// The type has refused the value.
    Failed,
}

impl<'a> Reader<'a> {
    fn new(job: Job<'a>) -> Self {
        Self {
            job,
            path: String::new(),
            ends: Ends::new(),
            found: Findings::default(),
            request: None,
        }
    }

    /// Reads a value, and notes what is wrong with it.
    fn value<'de, S: DeserializeSeed<'de>>(
        &mut self,
        at: Cursor<'de>,
        seed: S,
    ) -> Result<S::Value, Failure> {
        let (before, was_full) = (self.found.list.len(), self.found.is_full);
        self.observe(Sign::Enter);
        let read = seed.deserialize(ValueAt { reader: self, at });
        if self.request.is_some() {
            self.observe(Sign::Leave);
            return read;
        }
        match &read {
            // The type swallowed the errors inside it, so they are not errors of the body.
            Ok(_) => {
                self.found.list.truncate(before);
                self.found.is_full = was_full;
            }
            Err(Failure::New(message)) if self.found.list.len() == before => {
                self.note(self.path.len(), message, at);
            }
            Err(_) => {}
        }
        if read.is_err() {
            self.observe(Sign::Failed);
        }
        self.observe(Sign::Leave);
        read.map_err(|_| Failure::Noted)
    }

    fn observe(&mut self, sign: Sign) {
        if let Job::Salvage { observer: Some(observer), .. } = &mut self.job {
            observer(&self.path, sign);
        }
    }

    /// Records an error. Its path is the first `length` bytes of the current path, and `place` is
    /// the value there.
    fn note(&mut self, length: usize, message: &str, place: Cursor<'_>) {
        if !self.found.is_full {
            self.found
                .push(mismatch::describe(self.path[..length].into(), message, || Some(place)));
        }
    }

    /// Reads a list or an object with `visit`, which also returns whether it reached the end.
    fn container<T>(
        &mut self,
        visit: impl FnOnce(&mut Self) -> (Result<T, Failure>, bool),
    ) -> Result<T, Failure> {
        let (length, before) = (self.path.len(), self.found.list.len());
        let (read, is_used_up) = visit(self);
        self.path.truncate(length);
        match read {
            Ok(_)
                if self.found.is_full
                    || self.found.list.len() > before && !self.job.is_salvage() =>
            {
                Err(Failure::Noted)
            }
            Ok(_) if !is_used_up => {
                Err(Failure::New("has more members than its type takes".into()))
            }
            read => read,
        }
    }
}

/// A deserializer for one value in the body.
struct ValueAt<'r, 'a, 'de> {
    reader: &'r mut Reader<'a>,
    at: Cursor<'de>,
}

impl<'de> ValueAt<'_, '_, 'de> {
    fn showing(self, sign: Sign) -> Self {
        self.reader.observe(sign);
        self
    }

    fn list<V: Visitor<'de>>(self, to: V, is_uniform: bool) -> Result<V::Value, Failure> {
        self.reader.observe(Sign::List(names::is_set::<V::Value>));
        self.reader.container(|reader| {
            let mut elements = Elements::new(reader, self.at, is_uniform);
            (to.visit_seq(&mut elements), elements.is_at_end())
        })
    }

    fn object<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Failure> {
        self.reader.container(|reader| {
            let mut members = Members::new(reader, self.at, false);
            let read = to.visit_map(&mut members);
            if matches!(&read, Err(Failure::New(message)) if wording::is_concealed(message)) {
                members.conceal_last_member();
            }
            (read, members.is_at_end())
        })
    }

    fn variant<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Failure> {
        self.reader.container(|reader| {
            let mut members = Members::new(reader, self.at, true);
            (to.visit_enum(MapAccessDeserializer::new(&mut members)), members.is_at_end())
        })
    }
}

/// The error's message without its line and column, which count from the start of the scalar and
/// would mislead.
fn without_position(error: &serde_json::Error) -> String {
    let mut message = error.to_string();
    if let Some(end) = message.rfind(" at line ").filter(|_| error.line() > 0) {
        message.truncate(end);
    }
    message
}

/// Implements methods of `Deserializer`. We read a value ourselves if its first byte matches one of
/// the patterns, and give any other to `serde_json`.
macro_rules! requests {
    ($place:ident, $to:ident; $(
        $method:ident($($name:ident: $type:ty),*) $({ $($first:pat $(if $condition:expr)? => $result:expr),* })?
    )*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* $to: V) -> Result<V::Value, Failure> {
            let mut $place = self;
            match $place.at.peek() {
                $($($first $(if $condition)? => $result,)*)?
                _ => $place.at.parser().$method($($name,)* $to).map_err(|error| Failure::New(without_position(&error))),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for ValueAt<'_, '_, 'de> {
    type Error = Failure;

    requests! {
        place, to;
        deserialize_bool() deserialize_char() deserialize_str() deserialize_string()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f64() deserialize_unit() deserialize_identifier()
        deserialize_any() { b'{' => place.object(to), b'[' => place.list(to, false) }
        deserialize_map() { b'{' => place.object(to) }
        deserialize_struct(name: &'static str, keys: &'static [&'static str]) {
            b'{' => place.showing(Sign::Keys(keys)).object(to), b'[' => place.list(to, false)
        }
        deserialize_enum(name: &'static str, variants: &'static [&'static str]) { b'{' => place.variant(to) }
        deserialize_seq() { b'[' => place.list(to, true) }
        deserialize_bytes() { b'[' => place.list(to, false) }
        deserialize_byte_buf() { b'[' => place.list(to, false) }
        deserialize_tuple(len: usize) { b'[' => place.list(to, false) }
        deserialize_tuple_struct(name: &'static str, len: usize) { b'[' => place.list(to, false) }
        deserialize_option() { first if first != b'n' => to.visit_some(place) }
        // `serde_json` gives its private types such names.
        deserialize_newtype_struct(name: &'static str) {
            _ if !name.starts_with('$') => to.visit_newtype_struct(place.showing(Sign::Newtype))
        }
        deserialize_unit_struct(name: &'static str) {
            _ if Request::named(name).is_some() => {
                place.reader.request = Request::named(name);
                to.visit_unit()
            }
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Failure> {
        without_overflow::<32, _, _>(&mut self.at.parser(), to, ())
            .map_err(|error| Failure::New(without_position(&error)))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Failure> {
        to.visit_unit()
    }
}
