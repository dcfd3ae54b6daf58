//! Keeping the values of `skip_serializing` fields out of a rule's message.

use alloc::collections::BTreeSet;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::ptr;

use serde_json::Value;

use super::PathStep;
use super::walk::Walk;
use crate::fields::shape::Shape;
use crate::json::collect::survey::Survey;
use crate::wire::wording;

/// The shortest hidden value that we look for in the message of another field's rule. Shorter text
/// would be in many messages by chance.
const DISTINCTIVE: usize = 4;

pub(super) struct Hidden<'a> {
    /// The keys of the `skip_serializing` fields, in any DTO that read this body.
    keys: BTreeSet<&'static str>,
    /// What the body has under those keys.
    values: Vec<&'a Value>,
}

impl<'a> Hidden<'a> {
    pub(super) fn in_body(body: &'a Value, root: Shape, survey: &Survey) -> Self {
        let dtos = survey.dtos.iter().filter_map(|dto| dto.downcast_ref::<Shape>()).chain([&root]);
        let fields = dtos.flat_map(|dto| dto.members()).filter(|field| field.is_hidden);
        let mut keys = Vec::new();
        fields.for_each(|field| field.list_keys(&mut keys));
        let (keys, mut values) = (keys.into_iter().collect(), Vec::new());
        search(body, &keys, &mut values);
        Self { keys, values }
    }

    /// Whether `message` quotes a hidden value. `end` is where the rule failed.
    pub(super) fn is_quoted(&self, message: &str, end: &Walk<'_>) -> bool {
        // The rule has certainly seen the values that contain its field, and those inside it.
        let is_around = |value: &&Value| end.trail.iter().any(|other| ptr::eq(*other, *value));
        let mut seen_by_rule: Vec<_> = self.values.iter().copied().filter(is_around).collect();
        if let Some(place) = end.place {
            seen_by_rule.extend(end.is_hidden.then_some(place));
            search(place, &self.keys, &mut seen_by_rule);
        }
        seen_by_rule.iter().any(|value| quotes(message, value, 1))
            || self.values.iter().any(|value| quotes(message, value, DISTINCTIVE))
    }
}

/// Whether a rule of a model may have failed at a field that is not serialized. `end` is as far as the
/// rule's `path` could be followed through the serialized model.
pub(super) fn may_be_stored_secret(end: &Walk<'_>, path: &[PathStep<'_>]) -> bool {
    // If the walk stopped early, as it does at a set, look for the field anywhere below.
    let field = path[path.len() - end.steps_left..].iter().rev().find_map(|step| match step {
        PathStep::Name(name) => Some(wording::letters(name)),
        _ => None,
    });
    end.is_hidden
        || field.is_some_and(|field| !end.place.is_some_and(|place| has_key(place, &field)))
}

/// Whether `value` has a key with these letters, at any depth.
fn has_key(value: &Value, letters: &[char]) -> bool {
    let mut members = value.as_object().into_iter().flatten();
    members.any(|(key, member)| wording::letters(key) == letters || has_key(member, letters))
        || value.as_array().into_iter().flatten().any(|item| has_key(item, letters))
}

/// Adds to `found` what lies under any of `keys`, at any depth.
fn search<'a>(value: &'a Value, keys: &BTreeSet<&str>, found: &mut Vec<&'a Value>) {
    for item in value.as_array().into_iter().flatten() {
        search(item, keys, found);
    }
    for (key, member) in value.as_object().into_iter().flatten() {
        if keys.contains(&**key) {
            found.push(member);
        } else {
            search(member, keys, found);
        }
    }
}

fn quotes(message: &str, value: &Value, shortest: usize) -> bool {
    let has = |text: &str| text.len() >= shortest && message.contains(text);
    match value {
        Value::Null | Value::Bool(_) => false,
        Value::Number(number) => has(&number.to_string()),
        Value::String(text) => has(text) || has(&text.escape_debug().to_string()),
        Value::Array(items) => items.iter().any(|item| quotes(message, item, shortest)),
        Value::Object(members) => members.values().any(|member| quotes(message, member, shortest)),
    }
}
