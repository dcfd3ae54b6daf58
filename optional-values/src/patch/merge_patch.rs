//! A diff for a server that merges every object.

use serde::Serialize;
use serde_json::Value;

use super::Diff;
use super::engine::Comparison;
use crate::wire::inspect::outline;
use crate::wire::outline::Outline;
use crate::{Error, json};

/// The merge patch from `old` to `new`.
///
/// It also takes the diff from `new` to `old`, which holds the old values in the same places.
/// Whatever only that diff has must have gone away, and becomes null. It does not matter if that
/// diff could not be sent.
pub(super) fn between<T: Diff<Patch: Serialize>>(old: &T, new: &T) -> Result<Value, Error> {
    let mut comparison = Comparison::for_merge_patch();
    let patch = new.__compare(Some(old), &mut comparison);
    let mut written = json::losses::to_lossless_value(&comparison.finish(patch)?)?;
    if let Some(undo) = outline(&old.__compare(Some(new), &mut Comparison::for_patch())) {
        remove_old(&mut written, &undo);
    }
    Ok(written)
}

#[inline]
fn remove_old(patch: &mut Value, old: &Outline) {
    let Value::Object(patch) = patch else { return };
    for (key, old) in old.members() {
        match patch.get_mut(key) {
            // This entry was null and still is. Sending null would remove it.
            Some(Value::Null) if *old == Outline::NullEntry => {
                patch.retain(|other, _| other != key);
            }
            Some(new) => remove_old(new, old),
            None if *old == Outline::Null => {}
            None => drop(patch.insert(key.into(), Value::Null)),
        }
    }
}
