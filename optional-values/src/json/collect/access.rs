//! How the collecting reader goes through a list or an object.

use alloc::string::String;
use core::marker::PhantomData;
use core::{fmt, mem};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{Job, Reader, Sign, without_position};
use crate::json::cursor::Cursor;
use crate::wire::channel::{self, Collecting, Failure, Request};
use crate::wire::wording;
use crate::{Error, path};

pub(super) struct Elements<'r, 'a, 'de> {
    reader: &'r mut Reader<'a>,
    next: Cursor<'de>,
    index: usize,
    /// Skip a bad element and go on. It is false for a tuple, where position matters, and when
    /// salvaging, where the list is used.
    skips_bad: bool,
}

impl<'r, 'a, 'de> Elements<'r, 'a, 'de> {
    pub(super) fn new(reader: &'r mut Reader<'a>, start: Cursor<'de>, is_uniform: bool) -> Self {
        Self {
            skips_bad: is_uniform && !reader.job.is_salvage(),
            reader,
            next: start.inside(),
            index: 0,
        }
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.reader.found.is_full || self.next.is_at_end()
    }
}

impl<'de> SeqAccess<'de> for Elements<'_, '_, 'de> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        if self.is_at_end() {
            return Ok(None);
        }
        let reader = &mut *self.reader;
        let outer = reader.path.len();
        path::push_index(&mut reader.path, self.index);
        let element = reader.value(self.next, seed);
        reader.path.truncate(outer);
        self.next.skip_value(&mut reader.ends);
        self.index += 1;
        element.map(Some)
    }

    /// Returns the next good element. If it returned the error of a bad one, the list's visitor
    /// would stop.
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Failure> {
        loop {
            match self.next_element_seed(PhantomData) {
                Err(_) if self.skips_bad => {}
                element => return element,
            }
        }
    }
}

/// The JSON values that are tried, in turn, as a stand-in for a missing required field.
const BLANKS: [&str; 5] = [r#""""#, "0", "false", "[]", "{}"];

/// The members of an object. A DTO recognises this type by finding `Mark` in its name. So `Mark`
/// must have no default, which the name would leave out.
pub(super) struct Members<'r, 'a, 'de, Mark> {
    reader: &'r mut Reader<'a>,
    /// The object's opening brace.
    start: Cursor<'de>,
    /// The length of the object's own path.
    path_length: usize,
    next: Cursor<'de>,
    /// Whether `next` is at the value of the last key, and not at the next key.
    is_at_value: bool,
    /// The object is an enum, whose one key names the variant. A wrong key is then an error of the
    /// whole object.
    is_enum: bool,
    /// How many errors had been found when the last key was read.
    before_member: usize,
    /// How many of the [`BLANKS`] have been tried for the current required field.
    blanks_tried: usize,
    /// The blank to read next, in place of a value of the body.
    next_blank: Option<&'static str>,
    mark: PhantomData<Mark>,
}

impl<'r, 'a, 'de> Members<'r, 'a, 'de, Collecting> {
    pub(super) fn new(reader: &'r mut Reader<'a>, start: Cursor<'de>, is_enum: bool) -> Self {
        Self {
            start,
            path_length: reader.path.len(),
            reader,
            next: start.inside(),
            is_at_value: false,
            is_enum,
            before_member: 0,
            blanks_tried: 0,
            next_blank: None,
            mark: PhantomData,
        }
    }

    /// Moves on to the next key, if there is one.
    pub(super) fn is_at_end(&mut self) -> bool {
        self.reader.path.truncate(self.path_length);
        if self.reader.found.is_full {
            return true;
        }
        if mem::take(&mut self.is_at_value) {
            self.next.skip_value(&mut self.reader.ends);
        }
        self.next.is_at_end()
    }

    pub(super) fn conceal_last_member(&mut self) {
        for error in self.reader.found.list.iter_mut().skip(self.before_member) {
            *error = Error::new(error.kind(), wording::conceal(error.message()))
                .under_path(error.path());
        }
    }

    fn obey<T>(&mut self, request: Request, read: Result<T, Failure>) -> Result<T, Failure> {
        match (request, &read) {
            (Request::Report, Err(Failure::New(message))) => {
                self.reader.note(self.path_length, message, self.start);
            }
            (Request::Report, _) => {}
            (Request::Conceal, _) => self.conceal_last_member(),
            (Request::Rewind, _) => (self.next, self.is_at_value) = (self.start.inside(), false),
            (Request::Introduce, _) => self.reader.observe(Sign::Dto),
            (Request::Blank, _) => {
                let tried = mem::take(&mut self.blanks_tried);
                let blank = BLANKS.get(tried).filter(|_| self.reader.job.is_salvage());
                self.next_blank = Some(blank.ok_or(Failure::Noted)?);
                self.blanks_tried = tried + 1;
            }
        }
        read.map_err(|_| Failure::Noted)
    }

    /// Reads a made-up value. It is no part of the body, so a separate reader takes its errors.
    fn read_blank<S: DeserializeSeed<'de>>(
        &mut self,
        blank: &'static str,
        seed: S,
    ) -> Result<S::Value, Failure> {
        let mut apart =
            Reader::new(Job::Salvage { errors: self.reader.job.known_errors(), observer: None });
        apart.value(Cursor::new(blank), seed).inspect(|_| self.blanks_tried = 0)
    }
}

impl<'de> MapAccess<'de> for Members<'_, '_, 'de, Collecting> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        let key = loop {
            let Some(key) = (!self.is_at_end()).then(|| self.next.key()).flatten() else {
                return Ok(None);
            };
            let reader = &mut *self.reader;
            path::push_key(&mut reader.path, &key);
            (self.is_at_value, self.before_member) = (true, reader.found.list.len());
            // Compare the last key first, because the whole path may be long.
            let (path, last) = (&reader.path, &reader.path[self.path_length..]);
            let is_here = |error: &Error| error.path().ends_with(last) && error.path() == path;
            if !reader.job.known_errors().iter().any(is_here) {
                break key;
            }
        };
        // `serde_json` can read a number or an enum from a key, but only if it is the key of an
        // object.
        let object = Value::Object(Map::from_iter([(String::from(key), Value::Null)]));
        object.deserialize_map(OnlyKey(seed)).map_err(|error| {
            if self.is_enum {
                return Failure::New(without_position(&error));
            }
            self.reader.note(self.reader.path.len(), &without_position(&error), self.next);
            Failure::Noted
        })
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        if let Some(blank) = self.next_blank.take() {
            return self.read_blank(blank, seed);
        }
        let read = self.reader.value(self.next, seed);
        match self.reader.request.take() {
            Some(request) => self.obey(request, read),
            None => read,
        }
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, Failure> {
        channel::next_entry(self)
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
