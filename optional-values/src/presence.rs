//! The three states, without a value.

use core::fmt;

/// The state of a field, without its value.
///
/// ```
/// use optional_values::{OptionalValue, Presence};
///
/// assert_eq!(OptionalValue::Value(7).presence(), Presence::Value);
/// assert_eq!(Presence::Null.to_string(), "null");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Presence {
    /// The key is absent.
    #[default]
    Unspecified,
    /// The key is present and null.
    Null,
    /// The key is present with a value.
    Value,
}

impl Presence {
    /// Returns `true` for null or a value.
    #[must_use]
    pub const fn is_specified(self) -> bool {
        !matches!(self, Self::Unspecified)
    }
}

impl fmt::Display for Presence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Unspecified => "unspecified",
            Self::Null => "null",
            Self::Value => "value",
        })
    }
}
