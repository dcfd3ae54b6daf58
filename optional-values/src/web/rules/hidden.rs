//! Keeping the values of `skip_serializing` fields out of a rule's message.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;

use super::overlap;
use super::walk::Walk;
use crate::fields::shape::Shape;
use crate::json::collect::salvage::Survey;
use crate::path;

/// A rule can look at another field. But text shorter than this is in many messages by chance.
const DISTINCTIVE: usize = 4;

/// What lies under a key that some DTO of the body hides, with its path.
pub(super) struct Hidden<'a>(Vec<(String, &'a Value)>);

impl<'a> Hidden<'a> {
    pub(super) fn in_body(body: &'a Value, root: Shape, survey: &Survey) -> Self {
        let dtos = survey.dtos.iter().filter_map(|dto| dto.downcast_ref::<Shape>()).chain([&root]);
        let fields = dtos.flat_map(|dto| dto.members()).filter(|field| field.is_hidden);
        let mut keys = Vec::new();
        fields.for_each(|field| field.list_keys(&mut keys));
        let mut this = Self(Vec::new());
        if !keys.is_empty() {
            this.search(body, &mut String::new(), &keys.into_iter().collect());
        }
        this
    }

    fn search(&mut self, value: &'a Value, path: &mut String, keys: &BTreeSet<&str>) {
        let parent = path.len();
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            path::push_index(path, index);
            self.search(item, path, keys);
            path.truncate(parent);
        }
        for (key, member) in value.as_object().into_iter().flatten() {
            path::push_key(path, key);
            if keys.contains(&**key) {
                self.0.push((path.clone(), member));
            } else {
                self.search(member, path, keys);
            }
            path.truncate(parent);
        }
    }

    /// For the message of a rule that failed at the `end` of a walk.
    pub(super) fn is_quoted(&self, message: &str, end: &Walk<'_>) -> bool {
        let shortest = |path| if overlap(path, &end.path) { 1 } else { DISTINCTIVE };
        end.is_hidden && end.place.is_some_and(|value| quotes(message, value, 1))
            || self.0.iter().any(|(path, value)| quotes(message, value, shortest(path)))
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
