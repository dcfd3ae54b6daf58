//! Asking a type whether it reads a key: by letting it read what it wrote, with that key spoilt.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, Visitor};
use serde::ser::Serialize;

use super::tally::Suspect;
use crate::wire::Stop;
use crate::wire::outline::{Outline, Sketch};
use crate::wire::wording::{self, Fault};

/// How often one value is read again. What is still in doubt then is believed.
const MAX_QUESTIONS: usize = 16;

/// The message about the first member that is certainly missing.
#[cold]
pub(super) fn first_certain<'de, T: Deserialize<'de> + Serialize>(
    value: &T,
    suspects: &[Suspect<'_>],
    is_readable: bool,
) -> Option<String> {
    let sketch = Sketch { is_readable };
    let reread =
        |outline: &Outline| T::deserialize(Replay(outline, is_readable))?.serialize(sketch);
    let written = value.serialize(sketch).ok()?;
    let mut oracle = Oracle { unspoilt: reread(&written), written, reread: &reread, questions: 0 };
    suspects.iter().find_map(|suspect| {
        let message = Fault::Partial.about(oracle.missing(suspect)?);
        Some(suspect.path.iter().fold(message, |message, key| wording::inside(key, message)))
    })
}

struct Oracle<'a> {
    written: Outline,
    /// What the value writes once it has been read back.
    unspoilt: Result<Outline, Stop>,
    reread: &'a dyn Fn(&Outline) -> Result<Outline, Stop>,
    questions: usize,
}

impl Oracle<'_> {
    #[inline]
    fn missing<'s>(&mut self, Suspect { path, sent, missing }: &'s Suspect<'_>) -> Option<&'s str> {
        if !sent.listed.is_empty() {
            // A type that writes a member under its alias too cannot be counted.
            return missing
                .first()
                .filter(|_| !matches!(self.unspoilt, Err(Stop::Twice)))
                .map(String::as_str);
        }
        if self.questions >= MAX_QUESTIONS {
            return None;
        }
        self.questions += 1;
        let written = object_at(&mut self.written, path)?.clone();
        // With more members than before, a catch-all has taken a key that no member reads.
        if object_at(self.unspoilt.as_mut().ok()?, path)?.len() != written.len() {
            return None;
        }
        let names: BTreeSet<_> = written.iter().filter_map(|(key, _)| key.name()).collect();
        let unwritten =
            sent.members.iter().map(|(key, _)| &**key).filter(|key| !names.contains(key));
        let unwritten: Vec<_> = unwritten.collect();
        let has_aliases = !unwritten.is_empty() && self.reads_any(path, &unwritten)?;
        let spare = sent.unnamed + if has_aliases { unwritten.len() } else { 0 };

        let mut read = missing.iter().filter(|key| self.reads_any(path, &[key]) == Some(true));
        let first = read.next()?;
        (read.take(spare).count() == spare).then_some(first)
    }

    /// Whether the object at `path` reads one of `keys`. `None` if it cannot be asked.
    fn reads_any(&mut self, path: &[String], keys: &[&str]) -> Option<bool> {
        self.questions += 1;
        let mut spoilt = (self.questions <= MAX_QUESTIONS).then(|| self.written.clone())?;
        let members = object_at(&mut spoilt, path)?;
        if let [only] = keys {
            members.retain(|(key, _)| key.name() != Some(only));
        }
        // No member takes an object whose key is a list.
        let junk = Outline::Object(vec![(Outline::List(Vec::new()), Outline::Null)]);
        members.extend(keys.iter().map(|&key| (Outline::Text(key.into()), junk.clone())));
        Some((self.reread)(&spoilt).is_err())
    }
}

fn object_at<'a>(
    outline: &'a mut Outline,
    path: &[String],
) -> Option<&'a mut Vec<(Outline, Outline)>> {
    let Outline::Object(members) = outline else { return None };
    let Some((name, rest)) = path.split_last() else { return Some(members) };
    object_at(&mut members.iter_mut().find(|(key, _)| key.name() == Some(name))?.1, rest)
}

/// Reads an outline, as a format that is human-readable or not.
#[derive(Clone, Copy)]
struct Replay<'a>(&'a Outline, bool);

impl<'a> Replay<'a> {
    fn entries<'de>(
        self,
        members: &'a [(Outline, Outline)],
    ) -> MapDeserializer<'de, impl Iterator<Item = (Self, Self)>, Stop> {
        MapDeserializer::new(
            members.iter().map(move |(key, value)| (Self(key, self.1), Self(value, self.1))),
        )
    }
}

impl IntoDeserializer<'_, Stop> for Replay<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Replay<'_> {
    type Error = Stop;

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        match self.0 {
            Outline::Null => to.visit_unit(),
            Outline::Text(text) => to.visit_str(text),
            Outline::Bytes(bytes) => to.visit_bytes(bytes),
            Outline::Literal(text) | Outline::NonFinite(text) => {
                match (text.parse(), text.parse(), text.parse()) {
                    (Ok(boolean), ..) => to.visit_bool(boolean),
                    (_, Ok(unsigned), _) => to.visit_u64(unsigned),
                    (.., Ok(signed)) => to.visit_i64(signed),
                    _ => to.visit_f64(text.parse().map_err(de::Error::custom)?),
                }
            }
            Outline::List(items) => {
                to.visit_seq(SeqDeserializer::new(items.iter().map(|item| Self(item, self.1))))
            }
            Outline::Object(members) => to.visit_map(self.entries(members)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, Stop> {
        if *self.0 == Outline::Null { to.visit_none() } else { to.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, to: V) -> Result<V::Value, Stop> {
        to.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        to: V,
    ) -> Result<V::Value, Stop> {
        match self.0 {
            Outline::Text(name) => to.visit_enum(name.as_str().into_deserializer()),
            Outline::Object(members) => {
                to.visit_enum(MapAccessDeserializer::new(self.entries(members)))
            }
            _ => Err(Stop::Refused),
        }
    }

    fn is_human_readable(&self) -> bool {
        self.1
    }

    serde::forward_to_deserialize_any! {
        bool char i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 str string bytes byte_buf unit
        seq map tuple struct unit_struct tuple_struct identifier ignored_any
    }
}
