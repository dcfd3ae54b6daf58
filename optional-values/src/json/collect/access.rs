//! The collecting reader's way through a list or an object.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{Reader, without_position};
use crate::json::cursor::Cursor;
use crate::json::segments::Segment;
use crate::wire::recovery::{self, Collecting, Failure, Request};
use crate::wire::wording;
use crate::{Error, ErrorKind};

pub(super) struct Elements<'a, 'de> {
    reader: &'a mut Reader<'de>,
    index: usize,
    /// Whether all have one type. In a tuple, the next cannot stand in for a bad one.
    is_uniform: bool,
}

impl<'a, 'de> Elements<'a, 'de> {
    pub(super) fn new(reader: &'a mut Reader<'de>, is_uniform: bool) -> Self {
        Self { reader, index: 0, is_uniform }
    }
}

impl<'de> SeqAccess<'de> for Elements<'_, 'de> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        if self.reader.found.is_full || self.reader.cursor.is_at_end() {
            return Ok(None);
        }
        self.reader.path.push(Segment::Index(self.index));
        let element = self.reader.value(seed);
        self.reader.path.pop();
        self.index += 1;
        element.map(Some)
    }

    /// The next one that is good. A list's visitor would stop at a bad one.
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Failure> {
        loop {
            match self.next_element_seed(PhantomData) {
                Err(_) if self.is_uniform => {}
                element => return element,
            }
        }
    }
}

/// `Mark` is how a DTO recognises this type. It has no default, which `type_name` would leave out.
pub(super) struct Members<'a, 'de, Mark> {
    reader: &'a mut Reader<'de>,
    /// At the opening brace.
    start: Cursor<'de>,
    depth: usize,
    has_unread_value: bool,
    /// Its one key names a variant, so a wrong one is an error of the object.
    is_enum: bool,
    /// How many errors there were at the brace, at the last key, and at the first rewind.
    before_object: usize,
    before_member: usize,
    before_rewind: Option<usize>,
    /// The fields that were sent with a bad value, and so are not missing.
    failed: Vec<String>,
    mark: PhantomData<Mark>,
}

impl<'de> Members<'_, 'de, Collecting> {
    pub(super) fn visit<T>(
        reader: &mut Reader<'de>,
        visit: impl FnOnce(&mut Members<'_, 'de, Collecting>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (start, depth, before) = (reader.cursor, reader.path.len(), reader.found.list.len());
        reader.container(|reader| {
            visit(&mut Members {
                reader,
                start,
                depth,
                has_unread_value: false,
                is_enum: false,
                before_object: before,
                before_member: before,
                before_rewind: None,
                failed: Vec::new(),
                mark: PhantomData,
            })
        })
    }

    pub(super) fn as_enum(&mut self) -> MapAccessDeserializer<&mut Self> {
        self.is_enum = true;
        MapAccessDeserializer::new(self)
    }

    fn answer(&mut self, request: Request) -> Failure {
        let count = self.reader.found.list.len();
        match request {
            Request::Report(message) => self.report(&message),
            Request::ReportIfAlone(message) if self.before_rewind == Some(count) => {
                self.reader.note(self.depth, &message, self.start);
            }
            Request::Rewind => {
                self.before_rewind.get_or_insert(count);
                (self.reader.cursor.at, self.has_unread_value) = (self.start.at + 1, false);
            }
            Request::Verdict if count > self.before_object || self.reader.found.is_full => {
                return Failure::Noted;
            }
            Request::ReportIfAlone(_) | Request::Verdict => {}
        }
        Failure::New(String::new())
    }

    /// A DTO reports all of its errors, also those that came from here.
    fn report(&mut self, message: &str) {
        match wording::split_inside(message) {
            Some((field, rest)) if rest == Failure::NOTED => self.failed.push(field.into()),
            Some((field, rest)) if wording::is_concealed(rest) => {
                self.failed.push(field.into());
                for error in self.reader.found.list.iter_mut().skip(self.before_member) {
                    *error = Error::new(error.kind(), wording::conceal(error.message()))
                        .under_path(error.path());
                }
            }
            _ => match wording::recognise(message) {
                (ErrorKind::MissingField, Some(field))
                    if self.failed.iter().any(|failed| failed == field) => {}
                _ if message == Failure::NOTED => {}
                _ => self.reader.note(self.depth, message, self.start),
            },
        }
    }
}

impl<'de> MapAccess<'de> for Members<'_, 'de, Collecting> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        let reader = &mut *self.reader;
        reader.path.truncate(self.depth);
        if reader.found.is_full {
            return Ok(None);
        }
        if core::mem::take(&mut self.has_unread_value) {
            reader.cursor.skip_value();
        }
        let Some(key) = reader.cursor.key() else { return Ok(None) };
        (self.has_unread_value, self.before_member) = (true, reader.found.list.len());

        // `serde_json` reads numbers and enums from keys, but only from those of an object.
        let object = Value::Object(Map::from_iter([(String::from(&*key), Value::Null)]));
        reader.path.push(Segment::Key(key));
        object.deserialize_map(OnlyKey(seed)).map_err(|error| {
            if self.is_enum {
                return without_position(&error);
            }
            reader.note(self.depth + 1, &without_position(&error).to_string(), reader.cursor);
            Failure::Noted
        })
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        match Request::from_seed(seed) {
            Ok(request) => Err(self.answer(request)),
            Err(seed) => {
                self.has_unread_value = false;
                self.reader.value(seed)
            }
        }
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, Failure> {
        recovery::next_entry(self)
    }
}

struct OnlyKey<S>(S);

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for OnlyKey<S> {
    type Value = Option<S::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        map.next_key_seed(self.0)
    }
}
