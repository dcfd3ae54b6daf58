//! JSON Merge Patch (RFC 7396) on untyped JSON.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

use crate::{Error, ErrorKind};

pub(crate) type Object = Map<String, Value>;

/// Applies a merge patch: objects are merged, null removes a member, and all else replaces.
///
/// ```
/// use serde_json::json;
///
/// let mut contact = json!({"name": "Ada", "address": {"city": "A", "zip": "1"}});
/// optional_values::json::merge(&mut contact, json!({"address": {"zip": null}}));
/// assert_eq!(contact, json!({"name": "Ada", "address": {"city": "A"}}));
/// ```
#[inline]
pub fn merge(target: &mut Value, patch: Value) {
    match (target, patch) {
        (Value::Object(target), Value::Object(patch)) => merge_objects(target, patch),
        (target, Value::Object(patch)) => {
            let mut fresh = Object::new();
            merge_objects(&mut fresh, patch);
            *target = fresh.into();
        }
        (target, patch) => *target = patch,
    }
}

#[inline]
pub(crate) fn merge_objects(target: &mut Object, patch: Object) {
    // With `serde_json`'s `preserve_order`, `remove` would move the last member into the gap.
    if patch.values().any(Value::is_null) {
        target.retain(|key, _| !patch.get(key).is_some_and(Value::is_null));
    }
    for (key, patch) in patch.into_iter().filter(|(_, patch)| !patch.is_null()) {
        merge(target.entry(key).or_insert(Value::Null), patch);
    }
}

/// Returns the smallest merge patch that turns `old` into `new`.
///
/// ```
/// use optional_values::json::diff;
/// use serde_json::json;
///
/// assert_eq!(diff(&json!({"a": 1, "b": 2}), &json!({"a": 1}))?, json!({"b": null}));
/// assert_eq!(diff(&json!({"a": 1}), &json!({"a": null})).unwrap_err().path(), "a");
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If `new` has a null member that `old` has not: in a patch, null removes. Where null and absent
/// mean the same, call [`prune_nulls`](super::prune_nulls) on `new` first.
#[inline]
pub fn diff(old: &Value, new: &Value) -> Result<Value, Error> {
    match new {
        Value::Object(new) => {
            diff_objects(old.as_object().unwrap_or(&Object::new()), new).map(Value::Object)
        }
        _ => Ok(new.clone()),
    }
}

#[inline]
fn diff_objects(old: &Object, new: &Object) -> Result<Object, Error> {
    let mut patch = Vec::new();
    for (key, old, new) in members_of_either(old, new) {
        let change = match new {
            Some(new) => diff_member(old, new).map_err(|error| error.under(key))?,
            None => Some(Value::Null),
        };
        patch.extend(change.map(|change| (key.into(), change)));
    }
    Ok(patch.into_iter().collect())
}

#[inline]
fn diff_member(old: Option<&Value>, new: &Value) -> Result<Option<Value>, Error> {
    match (old, new) {
        (Some(Value::Object(old)), Value::Object(new)) => {
            let patch = diff_objects(old, new)?;
            Ok((!patch.is_empty()).then(|| patch.into()))
        }
        _ if old == Some(new) => Ok(None),
        _ => new_member(new).map(Some),
    }
}

#[inline]
pub(crate) fn new_member(new: &Value) -> Result<Value, Error> {
    if new.is_null() {
        return Err(Error::new(
            ErrorKind::Inexpressible,
            "a merge patch cannot create a null member: null removes it. If null and absent mean \
             the same here, call `json::prune_nulls` on the new value first",
        ));
    }
    diff(&Value::Null, new)
}

/// Each key of either object, with its value in both.
pub(crate) fn members_of_either<'a>(
    old: &'a Object,
    new: &'a Object,
) -> impl Iterator<Item = (&'a str, Option<&'a Value>, Option<&'a Value>)> {
    let current = new.iter().map(|(key, value)| (key.as_str(), old.get(key), Some(value)));
    let removed = old.iter().filter(|(key, _)| !new.contains_key(*key));
    current.chain(removed.map(|(key, value)| (key.as_str(), Some(value), None)))
}

/// Returns one merge patch that does what `first` and then `second` do, to any document.
///
/// ```
/// use optional_values::json::compose;
/// use serde_json::json;
///
/// assert_eq!(compose(json!({"a": 1, "b": 2}), json!({"a": null}))?, json!({"a": null, "b": 2}));
/// assert_eq!(compose(json!({"a": null}), json!({"a": {"x": 1}})).unwrap_err().path(), "a");
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If an object follows something that is not one. The first patch discards the old members there,
/// and a single patch would bring them back.
#[inline]
pub fn compose(first: Value, second: Value) -> Result<Value, Error> {
    match (first, second) {
        (Value::Object(first), Value::Object(second)) => {
            compose_objects(first, second).map(Value::Object)
        }
        (_, Value::Object(_)) => Err(Error::would_revive()),
        (_, second) => Ok(second),
    }
}

#[inline]
pub(crate) fn compose_objects(mut first: Object, second: Object) -> Result<Object, Error> {
    for (key, later) in second {
        match first.get_mut(&key) {
            Some(earlier) => {
                *earlier = compose(earlier.take(), later).map_err(|error| error.under(&key))?;
            }
            None => drop(first.insert(key, later)),
        }
    }
    Ok(first)
}
