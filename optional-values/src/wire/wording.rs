//! Error messages that we must recognise again.
//!
//! Serde's errors carry nothing but text. So each such message is written and parsed from one
//! description here.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use crate::ErrorKind;

/// What is wrong with a member of the object where the message arises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Missing,
    Duplicate,
    Null,
    /// An unknown key in a struct that has `flatten`. It is found only after the last key.
    LeftOver,
    /// A member is missing from a value that must be sent whole, though the type itself would
    /// accept that.
    Partial,
}

impl Fault {
    /// The text before and after the member's name. The first two are worded as serde words them.
    const fn description(self) -> (&'static str, &'static str, ErrorKind) {
        match self {
            Self::Missing => ("missing field `", "`", ErrorKind::MissingField),
            Self::Duplicate => ("duplicate field `", "`", ErrorKind::DuplicateField),
            Self::Null => ("field `", "` cannot be null", ErrorKind::NullNotAllowed),
            Self::LeftOver => ("unknown field `", "` is left over", ErrorKind::UnknownField),
            Self::Partial => (
                "missing field `",
                "`: its object is replaced whole, so every member must be sent",
                ErrorKind::MissingField,
            ),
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

const HIDDEN: &str = "invalid value in a hidden field";

/// Removes the value that a message may quote. What the message says about keys and nulls stays.
#[cold]
pub(crate) fn conceal(message: &str) -> String {
    if let Some((name, rest)) = split_inside(message) {
        return inside(name, conceal(rest));
    }
    if recognise(message).0 != ErrorKind::InvalidValue || is_concealed(message) {
        return message.into();
    }
    // In serde's own messages, "expected .." comes last. So a quoted value cannot be mistaken for
    // that part.
    let is_serdes = ["invalid type: ", "invalid value: ", "invalid length ", "unknown variant `"]
        .iter()
        .any(|start| message.starts_with(start));
    match message.rsplit_once(", expected ").filter(|_| is_serdes) {
        Some((_, expected)) => format!("{HIDDEN}, expected {expected}"),
        None => HIDDEN.into(),
    }
}

pub(crate) fn is_concealed(message: &str) -> bool {
    message.starts_with(HIDDEN)
}

/// A message of at most 300 characters. Its end stays, as that says what was expected.
pub(crate) fn shortened(message: &str) -> String {
    const HEAD: usize = 180;
    const TAIL: usize = 119;

    let starts = || message.char_indices().map(|(start, _)| start);
    match (starts().nth(HEAD + TAIL + 1), starts().nth(HEAD), starts().nth_back(TAIL - 1)) {
        (Some(_), Some(head), Some(tail)) => {
            [&message[..head], "\u{2026}", &message[tail..]].concat()
        }
        _ => message.into(),
    }
}

/// Serde's message about an unknown key, with the expected one that is close to it.
pub(crate) fn with_suggestion(message: &str) -> Option<String> {
    let (start, expected) = message.rsplit_once("`, expected ")?;
    let key = start.strip_prefix("unknown field `")?;
    let suggestion = suggestion(key, expected.split('`').skip(1).step_by(2))?;
    Some(format!("{start}`{suggestion}, expected {expected}"))
}

/// Finds the known key of which `key` is probably a misspelling. Case and separators do not count.
pub(crate) fn suggestion<'a>(
    key: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let key = Some(key).filter(|key| key.len() <= 100).map(letters)?;
    let distances = known.into_iter().map(|known| (distance(&key, &letters(known)), known));
    let (distance, closest) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= (key.len() / 3).min(3)).then(|| format!(" (did you mean `{closest}`?)"))
}

/// A name without its case and its separators.
pub(crate) fn letters(name: &str) -> Vec<char> {
    name.chars()
        .filter(|letter| !matches!(letter, '_' | '-'))
        .flat_map(char::to_lowercase)
        .collect()
}

/// How many letters must be added, dropped, changed or swapped with the next.
fn distance(from: &[char], to: &[char]) -> usize {
    let mut rows: [Vec<usize>; 3] = core::array::from_fn(|_| (0..=to.len()).collect());
    for (down, letter) in from.iter().enumerate() {
        rows.rotate_left(1);
        let [before, above, row] = &mut rows;
        row[0] = down + 1;
        for (across, other) in to.iter().enumerate() {
            let mut least = (above[across] + usize::from(letter != other))
                .min(above[across + 1] + 1)
                .min(row[across] + 1);
            if down > 0 && across > 0 && from[down - 1] == *other && to[across - 1] == *letter {
                least = least.min(before[across - 1] + 1);
            }
            row[across + 1] = least;
        }
    }
    rows[2][to.len()]
}
