//! Dropping members that say nothing. Not for a patch, where null says "clear it".

use serde_json::Value;

/// Drops null members, at any depth.
///
/// An array keeps every element, null or not, since dropping one would move the others. Objects
/// inside it are pruned.
///
/// ```
/// use serde_json::json;
///
/// let mut value = json!({"a": null, "b": {"c": null}, "d": [null, {"e": null}]});
/// optional_values::json::prune_nulls(&mut value);
/// assert_eq!(value, json!({"b": {}, "d": [null, {}]}));
/// ```
#[inline]
pub fn prune_nulls(value: &mut Value) {
    prune(value, Value::is_null);
}

/// [`prune_nulls`], and drops members that are, or end up, an empty object or array.
///
/// An array keeps every element here too, and the root stays.
///
/// ```
/// use serde_json::json;
///
/// let mut value = json!({"a": [], "b": {"c": null}, "d": [null, {"e": {}}], "f": ""});
/// optional_values::json::prune_empty(&mut value);
/// assert_eq!(value, json!({"d": [null, {}], "f": ""}));
/// ```
#[inline]
pub fn prune_empty(value: &mut Value) {
    prune(value, |member| match member {
        Value::Object(members) => members.is_empty(),
        Value::Array(elements) => elements.is_empty(),
        other => other.is_null(),
    });
}

#[inline]
fn prune(value: &mut Value, is_dropped: fn(&Value) -> bool) {
    match value {
        Value::Object(members) => members.retain(|_, member| {
            prune(member, is_dropped);
            !is_dropped(member)
        }),
        Value::Array(elements) => {
            for element in elements {
                prune(element, is_dropped);
            }
        }
        _ => {}
    }
}
