//! Editing a model in place, and asking afterwards what changed.

#[cfg(feature = "json")]
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

#[cfg(feature = "json")]
use super::Change;
use super::Diff;
use super::engine::Comparison;
use crate::Error;

/// A model, and a copy of it as it was.
///
/// Edit it like the model itself. A patch tells what *was sent*; this tells what *really changed*,
/// because it compares: a field that ends up equal is not a change. Fields under `#[patch(skip)]`
/// or `read_only` are not compared.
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
    /// Returns `true` if a field that a patch can change differs from the last commit.
    ///
    /// It ignores `read_only` and `skip` fields, even if your own code has edited them. To decide
    /// whether there is anything to store, ask `changeset().is_empty()`.
    #[must_use]
    pub fn is_changed(&self) -> bool {
        let mut comparison = Comparison::for_count();
        self.current.__compare(Some(&self.original), &mut comparison);
        comparison.has_changes()
    }

    /// The smallest patch that makes the same changes elsewhere.
    ///
    /// # Errors
    ///
    /// As [`Diff::diff`].
    pub fn patch(&self) -> Result<T::Patch, Error> {
        self.original.diff(&self.current)
    }

    /// The same changes, for any server that follows RFC 7396.
    ///
    /// # Errors
    ///
    /// As [`Diff::merge_patch`].
    #[cfg(feature = "json")]
    pub fn merge_patch(&self) -> Result<serde_json::Value, Error>
    where
        T::Patch: serde::Serialize,
    {
        self.original.merge_patch(&self.current)
    }

    /// Each change with its old and new value, as the model writes them. A field that it does not
    /// write, such as one under `skip_serializing`, is listed as [hidden](Change::is_hidden).
    ///
    /// # Errors
    ///
    /// If a changed value cannot be written as JSON, or the paths longer than 256 bytes total
    /// more than 16 MiB.
    #[cfg(feature = "json")]
    pub fn changes(&self) -> Result<Vec<Change>, Error>
    where
        T: serde::Serialize,
    {
        super::engine::log::changes(&self.original, &self.current)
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
