//! Editing a model in place, and asking afterwards what changed.

#[cfg(feature = "json")]
use alloc::{string::String, vec::Vec};
use core::ops::{Deref, DerefMut};

#[cfg(feature = "json")]
use serde_json::Value;

use super::Diff;
use super::log::Log;
use crate::Error;
#[cfg(feature = "json")]
use crate::{OptionalValue, Presence, json};

/// A model, and a copy of it as it was.
///
/// Edit it like the model itself. A patch tells what *was sent*; this tells what *really changed*,
/// because it compares: a field that ends up equal is not a change. Fields under `#[patch(skip)]`
/// are not compared.
///
/// ```
/// use optional_values::{Patchable, Tracked};
///
/// #[derive(Clone, serde::Serialize, Patchable)]
/// struct Contact {
///     name: String,
///     email: Option<String>,
/// }
///
/// let mut contact = Tracked::new(Contact { name: "Ada".into(), email: Some("a@b.c".into()) });
/// contact.name = "Ada".into();
/// contact.email = None;
/// assert_eq!(serde_json::to_string(&contact.patch()?)?, r#"{"email":null}"#);
/// assert_eq!(contact.changes()?[0].to_string(), r#"email: "a@b.c" -> null"#);
///
/// contact.commit();
/// assert!(!contact.is_changed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tracked<T> {
    original: T,
    current: T,
}

impl<T: Clone> Tracked<T> {
    /// Starts tracking, with no changes.
    #[must_use]
    pub fn new(model: T) -> Self {
        Self { original: model.clone(), current: model }
    }

    /// Accepts the edits: later changes are measured from here.
    pub fn commit(&mut self) {
        self.original.clone_from(&self.current);
    }

    /// Discards the edits since the last commit.
    pub fn rollback(&mut self) {
        self.current.clone_from(&self.original);
    }
}

impl<T> Tracked<T> {
    /// The model as of the last commit.
    #[must_use]
    pub const fn original(&self) -> &T {
        &self.original
    }

    /// Stops tracking, and returns the model with its edits.
    #[must_use]
    pub fn into_inner(self) -> T {
        self.current
    }
}

impl<T: Diff> Tracked<T> {
    /// Returns `true` if any field differs from the last commit.
    #[must_use]
    pub fn is_changed(&self) -> bool {
        !self.log().entries.is_empty()
    }

    /// The smallest patch that makes the same changes elsewhere.
    ///
    /// # Errors
    ///
    /// As [`Diff::diff`].
    pub fn patch(&self) -> Result<T::Patch, Error> {
        self.original.diff(&self.current)
    }

    /// Each change with its old and new value, as the model serializes them. A `skip_serializing`
    /// field is listed with both unspecified.
    ///
    /// # Errors
    ///
    /// If the model cannot be written as JSON.
    #[cfg(feature = "json")]
    pub fn changes(&self) -> Result<Vec<Change>, Error>
    where
        T: serde::Serialize,
    {
        let (before, after) = (json::to_value(&self.original)?, json::to_value(&self.current)?);
        let look_up = |model, path: &str, presence| match presence {
            Presence::Unspecified => Ok(OptionalValue::Unspecified),
            Presence::Null => Ok(OptionalValue::Null),
            Presence::Value => json::try_get(model, path).map(OptionalValue::cloned),
        };
        let change = |(path, old, new): (String, _, _)| {
            Ok(Change {
                old: look_up(&before, &path, old)?,
                new: look_up(&after, &path, new)?,
                path,
            })
        };
        self.log().entries.into_iter().map(change).collect()
    }

    fn log(&self) -> Log {
        let mut log = Log::default();
        self.original.__log_changes(&self.current, &mut log);
        log
    }
}

impl<T> Deref for Tracked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.current
    }
}

impl<T> DerefMut for Tracked<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.current
    }
}

/// One entry of [`Tracked::changes`]. It serializes, for an audit log.
#[cfg(feature = "json")]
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

#[cfg(feature = "json")]
impl core::fmt::Display for Change {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        fn shown(state: &OptionalValue<Value>) -> &dyn core::fmt::Display {
            match state {
                OptionalValue::Unspecified => &Presence::Unspecified,
                OptionalValue::Null => &Presence::Null,
                OptionalValue::Value(value) => value,
            }
        }
        write!(formatter, "{}: {} -> {}", self.path, shown(&self.old), shown(&self.new))
    }
}
