//! Serde's errors carry nothing but text. These are the messages that must be understood again,
//! each written and recognised from one description.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::format;
use alloc::string::String;
use core::fmt::Display;

use crate::ErrorKind;

/// What is wrong with a member of the object where the message arises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Missing,
    Duplicate,
    Null,
    /// Raised after the last key, where there is `flatten`.
    LeftOver,
}

impl Fault {
    /// The text before and after the member's name. The first two are worded as serde words them.
    const fn description(self) -> (&'static str, &'static str, ErrorKind) {
        match self {
            Self::Missing => ("missing field `", "`", ErrorKind::MissingField),
            Self::Duplicate => ("duplicate field `", "`", ErrorKind::DuplicateField),
            Self::Null => ("field `", "` cannot be null", ErrorKind::NullNotAllowed),
            Self::LeftOver => ("unknown field `", "` is left over", ErrorKind::UnknownField),
        }
    }

    #[cold]
    pub(crate) fn about(self, name: &str) -> String {
        let (before, after, _) = self.description();
        [before, name, after].concat()
    }
}

/// The kind of a message, and the member that it is about, if it is about one.
pub(crate) fn recognise(message: &str) -> (ErrorKind, Option<&str>) {
    for fault in [Fault::Missing, Fault::Duplicate, Fault::Null, Fault::LeftOver] {
        let (before, after, kind) = fault.description();
        if let Some((name, _)) =
            message.strip_prefix(before).and_then(|rest| rest.rsplit_once(after))
        {
            return (kind, Some(name));
        }
    }
    let kind = if message.starts_with("unknown field `") {
        ErrorKind::UnknownField
    } else if message.starts_with("invalid type: null") {
        ErrorKind::NullNotAllowed
    } else {
        ErrorKind::InvalidValue
    };
    (kind, None)
}

const INSIDE: (&str, &str) = ("in `", "`: ");

/// Says which field a message is about, where the format cannot.
#[cold]
pub(crate) fn inside(name: &str, message: impl Display) -> String {
    format!("{}{name}{}{message}", INSIDE.0, INSIDE.1)
}

/// The inverse of [`inside`].
pub(crate) fn split_inside(message: &str) -> Option<(&str, &str)> {
    message.strip_prefix(INSIDE.0)?.split_once(INSIDE.1)
}
