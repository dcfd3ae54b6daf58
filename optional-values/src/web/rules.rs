//! From the failures of a validator, under Rust names, to errors under wire names.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::fields::shape::{Described, Shape};
use crate::json::errors::Findings;
use crate::wire::wording;
use crate::{Error, ErrorKind, Errors, OptionalFields, json, path};

/// A rule that has failed.
pub(super) struct Failure {
    pub(super) path: Vec<Step>,
    pub(super) message: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    /// A field in Rust, or a map's key.
    Name(String),
    /// In a list or a tuple, or a map's key.
    #[cfg_attr(not(feature = "garde"), expect(dead_code))]
    Position(usize),
    /// In a list, or in the order of a map, which the body does not have.
    #[cfg_attr(not(feature = "validator"), expect(dead_code))]
    Item(usize),
}

/// Reads a body, and runs `rules` on as much of it as can be read.
pub(super) fn read<T: DeserializeOwned + OptionalFields>(
    body: &[u8],
    rules: impl FnOnce(&T) -> Vec<Failure>,
) -> Result<T, Errors> {
    let (mut found, mut removed) = (Findings::default(), Vec::<String>::new());
    let failures = match json::read_all(body) {
        Ok(value) => match rules(&value) {
            none if none.is_empty() => return Ok(value),
            failures => failures,
        },
        Err(errors) if errors.is_truncated() => return Err(errors),
        Err(errors) => {
            let Some((value, dropped)) = json::collect::salvage(body, &errors) else {
                return Err(errors);
            };
            removed.extend(errors.iter().map(|error| error.path().into()).chain(dropped));
            found.list.extend(errors);
            rules(&value)
        }
    };
    let document = json::read::<Value>(body).unwrap_or_default();
    // A rule may have failed only because a member was taken away.
    let is_sound = |error: &Error| {
        !removed
            .iter()
            .any(|gone| path::is_within(gone, error.path()) || path::is_within(error.path(), gone))
    };
    for error in failures
        .into_iter()
        .map(|failure| translate(&failure, T::__SHAPE, &document))
        .filter(is_sound)
    {
        found.push(error);
        if found.is_full {
            break;
        }
    }
    let first = found.list[0].clone();
    Err(found.finish_with(first))
}

fn translate(failure: &Failure, shape: Shape, document: &Value) -> Error {
    let mut walk = Walk { path: String::new(), shape, place: document, is_hidden: false };
    for step in &failure.path {
        if !walk.take(step) {
            break;
        }
    }
    let is_quoted = walk.is_hidden && quotes(&failure.message, walk.place);
    let message =
        if is_quoted { "breaks a rule".into() } else { wording::shortened(&failure.message) };
    Error::new(ErrorKind::Rule, message).under_path(&walk.path)
}

fn quotes(message: &str, value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(_) => false,
        Value::Number(number) => message.contains(&number.to_string()),
        Value::String(text) => {
            !text.is_empty()
                && (message.contains(text) || message.contains(&text.escape_debug().to_string()))
        }
        Value::Array(items) => items.iter().any(|item| quotes(message, item)),
        Value::Object(members) => members.values().any(|member| quotes(message, member)),
    }
}

/// Follows a path through a DTO's description and through the body, side by side.
struct Walk<'a> {
    path: String,
    shape: Shape,
    place: &'a Value,
    is_hidden: bool,
}

impl Walk<'_> {
    /// Returns `false` where the rest of the path cannot be told in wire names.
    fn take(&mut self, step: &Step) -> bool {
        if let Shape::Variants(tagging, variants) = self.shape {
            let Some((variant, key)) = tagging.find(variants(), self.place) else { return false };
            if let Some(key) = key {
                self.enter(&key, &key);
            }
            self.shape = variant.contents;
        }
        let inside = if let Shape::Entries(inside) = self.shape { *inside } else { Shape::Leaf };
        match step {
            Step::Position(index) | Step::Item(index) if self.place.is_array() => {
                path::push_index(&mut self.path, *index);
                (self.place, self.shape) = (&self.place[index], inside);
            }
            Step::Position(index) if self.place.get(index.to_string()).is_some() => {
                return self.take(&Step::Name(index.to_string()));
            }
            // The field of a newtype or a variant has no key.
            Step::Position(index) => return *index == 0,
            Step::Item(_) => return false,
            Step::Name(name) => match self
                .shape
                .members()
                .iter()
                .find(|field| field.ident == name.trim_start_matches("r#"))
            {
                Some(field) => self.field(field),
                None => {
                    let key = self.closest_key(name);
                    self.enter(&key, &key);
                    self.shape = inside;
                }
            },
        }
        true
    }

    fn field(&mut self, field: &Described) {
        if let Some(name) = field.own_keys().first() {
            let sent = field.own_keys().iter().find(|key| self.place.get(**key).is_some());
            self.enter(name, sent.unwrap_or(name));
        }
        self.shape = field.contents;
        self.is_hidden |= field.is_hidden;
    }

    /// A struct under serde's own derive does not tell its wire names, but the body shows its case.
    fn closest_key(&self, name: &str) -> String {
        let letters = wording::letters(name.trim_start_matches("r#"));
        let mut keys = self
            .place
            .as_object()
            .filter(|members| !members.contains_key(name))
            .into_iter()
            .flat_map(|members| members.keys());
        keys.find(|key| wording::letters(key) == letters).map_or(name, String::as_str).into()
    }

    fn enter(&mut self, name: &str, sent_as: &str) {
        path::push_key(&mut self.path, name);
        self.place = &self.place[sent_as];
    }
}
