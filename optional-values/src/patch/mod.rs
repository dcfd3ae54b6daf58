//! JSON Merge Patch (RFC 7396) on Rust types.
//!
//! Applying has two steps. Staging does all that can fail and only reads the target; it returns a
//! closure that holds the new values. Calling that closure moves them in, and cannot fail.

mod boxed;
pub(crate) mod engine;
#[cfg(feature = "json")]
mod json;
pub(crate) mod log;
mod tracked;

use self::log::Log;
#[cfg(feature = "json")]
pub use self::tracked::Change;
pub use self::tracked::Tracked;
use crate::Error;
use crate::fields::partial::Partial;

/// A staged change behind a pointer. Otherwise the closure of a recursive model would contain itself.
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
    note = "a `nested` field holds a type that derives `Patch`, or a map of `OptionalValue<..>`; \
            write `#[patch(replace)]` to replace it whole"
)]
pub trait Patch: Sized {
    /// What it changes.
    type Target;

    /// Makes all of the changes, or none.
    ///
    /// # Errors
    ///
    /// If it holds null for a field that cannot be null, a converter refuses a value, or it must
    /// create a nested value and lacks a required member. The error has the field's path.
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
    /// would bring the old members back.
    fn compose(self, later: Self) -> Result<Self, Error>;

    #[doc(hidden)]
    fn __stage<'p>(
        self,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, Self>, Error>
    where
        Self: 'p;

    /// What it makes of nothing.
    #[doc(hidden)]
    fn __build(self) -> Result<Self::Target, Error>;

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
            `#[patch(nested, replace_values)]`. A map must be spelled out, not behind an alias"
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
    /// Returns the smallest patch that turns `self` into `new`, skipped fields aside.
    ///
    /// # Errors
    ///
    /// If no merge patch can: for a new null member in free-form JSON, an `OptionalValue` that
    /// becomes unspecified, or a new nested value that has a skipped member with no default.
    fn diff(&self, new: &Self) -> Result<Self::Patch, Error>;

    /// The diff as a member of a larger one: `None` if there is no difference.
    #[doc(hidden)]
    fn __diff(&self, new: &Self) -> Result<Option<Self::Patch>, Error>;

    /// The patch that builds `self` from nothing.
    #[doc(hidden)]
    fn __whole(&self) -> Result<Self::Patch, Error>;

    #[doc(hidden)]
    fn __log_changes(&self, new: &Self, log: &mut Log);
}
