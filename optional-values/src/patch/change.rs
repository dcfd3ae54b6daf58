//! An entry of the change log.

use alloc::string::String;

use serde_json::Value;

use crate::{OptionalValue, Presence};

/// One entry of [`Tracked::changes`](crate::Tracked::changes). It serializes, for an audit log.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The field, as wire names joined by dots.
    pub path: String,
    /// What it was. Unspecified for a key that a map did not have.
    #[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")]
    pub old: OptionalValue<Value>,
    /// What it is. Unspecified for a key that a map no longer has.
    #[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")]
    pub new: OptionalValue<Value>,
}

impl Change {
    /// Returns `true` if the field changed, but the model does not write it.
    #[must_use]
    pub const fn is_hidden(&self) -> bool {
        self.old.is_unspecified() && self.new.is_unspecified()
    }
}

impl core::fmt::Display for Change {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        fn shown(state: &OptionalValue<Value>) -> &dyn core::fmt::Display {
            match state {
                OptionalValue::Unspecified => &Presence::Unspecified,
                OptionalValue::Null => &Presence::Null,
                OptionalValue::Value(value) => value,
            }
        }
        if self.is_hidden() {
            return write!(formatter, "{}: changed (hidden)", self.path);
        }
        write!(formatter, "{}: {} -> {}", self.path, shown(&self.old), shown(&self.new))
    }
}
