//! JSON Merge Patch (RFC 7396) on Rust types.
//!
//! Applying has two steps. Staging does all that can fail and only reads the target; it returns a
//! closure that holds the new values. Calling that closure moves them in, and cannot fail.

mod boxed;
#[cfg(feature = "json")]
mod change;
pub(crate) mod engine;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "json")]
mod merge_patch;
mod tracked;

#[cfg(feature = "json")]
pub use self::change::Change;
use self::engine::Comparison;
pub use self::tracked::Tracked;
use crate::Error;
use crate::fields::partial::Partial;

/// A staged change in a box. Without the box, the closure of a recursive model would contain
/// itself.
pub(crate) type ErasedCommit<'p, T> = alloc::boxed::Box<dyn FnOnce(&mut T) + 'p>;

/// A set of changes to a [`Target`](Self::Target). Only the derives implement it.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, Patch};
///
/// struct Contact {
///     last_name: String,
/// }
///
/// #[derive(OptionalFields, Patch)]
/// #[patch(target = Contact)]
/// struct Rename {
///     #[patch(to = last_name)]
///     surname: OptionalValue<String>,
/// }
///
/// let mut contact = Contact { last_name: "Byron".into() };
/// let first = Rename { surname: "King".into() };
/// first.compose(Rename { surname: "Lovelace".into() })?.apply_to(&mut contact)?;
/// assert_eq!(contact.last_name, "Lovelace");
/// # Ok::<(), optional_values::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a patch",
    note = "`apply` takes a patch by value, so write `apply(patch)` or `apply(patch.clone())`, and \
            not `apply(&patch)`",
    note = "to make a patch of a hand-written DTO, give it `#[derive(Patch)]` and \
            `#[patch(target = Model)]`"
)]
pub trait Patch: Sized {
    /// What it changes.
    type Target;

    /// Makes all of the changes, or none.
    ///
    /// # Errors
    ///
    /// If it holds null for a field that cannot be null, changes an `immutable` one, a converter
    /// refuses a value, or it must create a nested value and lacks a required member. The error has
    /// the field's path.
    #[inline]
    fn apply_to(self, target: &mut Self::Target) -> Result<(), Error> {
        self.__stage(target)?(target);
        Ok(())
    }

    /// Returns one patch that does what `self` and then `later` do.
    ///
    /// # Errors
    ///
    /// If `self` clears a nested value and `later` patches it: merged into the original, one patch
    /// would bring the old members back. The same goes for an enum that changes its variant. And if
    /// the two disagree on an `immutable` field.
    fn compose(self, later: Self) -> Result<Self, Error>;

    /// Builds a target from nothing, for an upsert.
    ///
    /// ```
    /// use optional_values::{Patch, Patchable, json};
    ///
    /// #[derive(Debug, Patchable)]
    /// struct Contact {
    ///     name: String,
    ///     email: Option<String>,
    /// }
    ///
    /// let create = |body: &str| json::read::<ContactPatch>(body.as_bytes())?.create();
    /// assert_eq!(create(r#"{"name":"Ada"}"#)?.email, None);
    /// assert_eq!(create("{}").unwrap_err().path(), "name");
    /// # Ok::<(), optional_values::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`apply_to`](Self::apply_to); if a required member is missing; and if the target does not
    /// derive `Patchable`.
    fn create(self) -> Result<Self::Target, Error>;

    #[doc(hidden)]
    fn __stage<'p>(
        self,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, Self>, Error>
    where
        Self: 'p;

    /// Moves the `read_only`, `immutable` and `skip` fields of `old` into `new`, which is about to
    /// replace it. Returns the fields that it has dealt with.
    #[doc(hidden)]
    fn __keep(_new: &mut Self::Target, _old: &mut Self::Target) -> &'static [&'static str] {
        &[]
    }

    /// Whether the target of the field at this position cannot be null.
    #[cfg(any(feature = "sqlx", feature = "sqlx-0_8"))]
    #[doc(hidden)]
    #[must_use]
    fn __refuses_null(_position: usize) -> bool {
        false
    }

    /// Whether its result depends on what was there.
    #[doc(hidden)]
    fn __merges(&self) -> bool {
        true
    }
}

/// A model that has a patch type. Only the derive of the same name implements it.
///
/// ```
/// use optional_values::Patchable;
///
/// #[derive(Patchable)]
/// struct Contact {
///     name: String,
///     email: Option<String>,
/// }
///
/// let mut contact = Contact { name: "Ada".into(), email: Some("ada@example.com".into()) };
/// let patch: ContactPatch = serde_json::from_str(r#"{"email":null}"#)?;
/// contact.apply(patch)?;
/// assert_eq!((contact.name.as_str(), contact.email), ("Ada", None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be patched member by member",
    note = "derive `Patchable` for it, or write `#[patch(replace)]`; for the values of a map, \
            `#[patch(nested, replace_values)]`. A map must be spelled out, not behind an alias",
    note = "free-form JSON must be a bare `serde_json::Value`, without a wrapper such as sqlx's `Json<..>`"
)]
pub trait Patchable: Sized {
    /// The generated patch.
    type Patch: Patch<Target = Self> + Partial;

    /// Applies the generated patch, or any other for this type. All or nothing.
    ///
    /// # Errors
    ///
    /// As [`Patch::apply_to`].
    #[inline]
    fn apply(&mut self, patch: impl Patch<Target = Self>) -> Result<(), Error> {
        patch.apply_to(self)
    }

    /// Applies a patch to a copy, and keeps the result only if `check` accepts it.
    ///
    /// ```
    /// use optional_values::Patchable;
    ///
    /// #[derive(Clone, Patchable)]
    /// struct Stay {
    ///     from: u8,
    ///     to: u8,
    /// }
    ///
    /// fn in_order(stay: &Stay) -> Result<(), Box<dyn std::error::Error>> {
    ///     if stay.from < stay.to { Ok(()) } else { Err("ends before it starts".into()) }
    /// }
    ///
    /// let mut stay = Stay { from: 1, to: 5 };
    /// let late = StayPatch { from: 9.into(), ..StayPatch::default() };
    /// assert!(stay.apply_checked(late, in_order).is_err());
    /// assert_eq!(stay.from, 1);
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Patch::apply_to`], or whatever `check` returns. Nothing has changed then.
    fn apply_checked<E: From<Error>>(
        &mut self,
        patch: impl Patch<Target = Self>,
        check: impl FnOnce(&Self) -> Result<(), E>,
    ) -> Result<(), E>
    where
        Self: Clone,
    {
        let mut result = self.clone();
        patch.apply_to(&mut result)?;
        check(&result)?;
        *self = result;
        Ok(())
    }
}

/// A model whose versions can be compared. `#[derive(Patchable)]` implements it.
///
/// ```
/// use optional_values::{Diff, Patchable};
///
/// #[derive(Patchable)]
/// struct Contact {
///     name: String,
///     email: Option<String>,
/// }
///
/// let old = Contact { name: "Ada".into(), email: Some("ada@example.com".into()) };
/// let new = Contact { name: "Ada".into(), email: None };
/// assert_eq!(serde_json::to_string(&old.diff(&new)?)?, r#"{"email":null}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    note = "a model with a nested `no_diff` model in it needs `#[patch(no_diff)]` too"
)]
pub trait Diff: Patchable {
    /// Returns the smallest patch that turns `self` into `new`, skipped and `read_only` fields aside.
    ///
    /// Send it to a server that reads it as this type. For any other, use
    /// [`merge_patch`](Self::merge_patch).
    ///
    /// # Errors
    ///
    /// If no merge patch can: for a new null member in free-form JSON, an `OptionalValue` that
    /// becomes unspecified, a new nested value that has a skipped member with no default, a change
    /// to an `immutable` field, or a `reset` field that becomes null when its default is not.
    fn diff(&self, new: &Self) -> Result<Self::Patch, Error> {
        let mut comparison = Comparison::for_patch();
        let patch = new.__compare(Some(self), &mut comparison);
        comparison.finish(patch)
    }

    /// The [`diff`](Self::diff) as JSON, for any server that follows RFC 7396.
    ///
    /// Such a server merges every object. So where one is replaced whole, or an enum changes its
    /// variant, this also has a null for each member that went away.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// use optional_values::{Diff, Patchable};
    /// use serde_json::json;
    ///
    /// #[derive(Patchable)]
    /// struct Pod {
    ///     #[patch(replace)]
    ///     labels: BTreeMap<char, u8>,
    /// }
    ///
    /// let (old, new) = (Pod { labels: [('a', 1)].into() }, Pod { labels: [('b', 2)].into() });
    /// assert_eq!(json!(old.diff(&new)?), json!({"labels": {"b": 2}}));
    /// assert_eq!(old.merge_patch(&new)?, json!({"labels": {"a": null, "b": 2}}));
    /// # Ok::<(), optional_values::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As `diff`; if a replaced map or free-form JSON has a new null member, which such a server would
    /// remove; or if a new value cannot be written as JSON.
    #[cfg(feature = "json")]
    fn merge_patch(&self, new: &Self) -> Result<serde_json::Value, Error>
    where
        Self::Patch: serde::Serialize,
    {
        merge_patch::between(self, new)
    }

    /// The patch that turns `old` into `self`, or that creates `self` if there is no `old`. Errors,
    /// the count and the log go to `comparison`.
    #[doc(hidden)]
    fn __compare<const PATCH: bool>(
        &self,
        old: Option<&Self>,
        comparison: &mut Comparison<PATCH>,
    ) -> Self::Patch;
}
