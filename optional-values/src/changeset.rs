//! The fields of a model that have changed, for any storage library.

use crate::Tracked;
use crate::fields::probe::Field;

/// A model that has a changeset: a struct that holds the new value of each field that changed.
/// Only the derive of the same name implements it.
///
/// ```
/// use optional_values::{Changeset, Patchable, Tracked};
///
/// #[derive(Clone, Patchable, Changeset)]
/// struct User {
///     name: String,
///     email: Option<String>,
/// }
///
/// let mut user = Tracked::new(User { name: "Ada".into(), email: Some("ada@example.com".into()) });
/// user.apply(serde_json::from_str::<UserPatch>(r#"{"name":"Ada","email":null}"#)?)?;
///
/// let changes = user.changeset();
/// assert_eq!((changes.name, changes.email), (None, Some(None)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no changeset",
    note = "add `#[derive(Changeset)]` to it; an embedded Diesel struct also needs `#[changeset(diesel)]`"
)]
pub trait Changeset {
    /// The generated struct, such as `UserChangeset`.
    type Changeset;

    #[doc(hidden)]
    fn __between(old: &Self, new: &Self) -> Self::Changeset;

    #[doc(hidden)]
    fn __is_empty(changeset: &Self::Changeset) -> bool;
}

impl<T: Changeset> Tracked<T> {
    /// The fields that differ from the last commit, with their new values.
    ///
    /// Unlike [`patch`](Self::patch), it compares `skip` and `read_only` fields too, so that the
    /// server's own edits are stored.
    #[must_use]
    pub fn changeset(&self) -> T::Changeset {
        T::__between(self.original(), self)
    }
}

/// The type of a field that is in a changeset.
#[diagnostic::on_unimplemented(
    message = "a changeset cannot compare and copy `{Self}`",
    label = "this type must be `Clone` and `PartialEq`; or mark the field `#[changeset(skip)]`"
)]
pub trait Compared: Sized {
    /// A copy of `new`, if it differs from `old`.
    fn changed(old: &Self, new: &Self) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq> Compared for T {
    #[inline]
    fn changed(old: &Self, new: &Self) -> Option<Self> {
        (old != new).then(|| new.clone())
    }
}

/// The changeset of a struct that another one embeds, unless it is empty.
pub fn embedded<T: Changeset>(old: &T, new: &T) -> Option<T::Changeset> {
    Some(T::__between(old, new)).filter(|changeset| !T::__is_empty(changeset))
}

/// The conversion for Diesel's `serialize_as = S`: of the `WHOLE` field, or of the value in its `Option`.
#[allow(missing_docs)]
pub trait StoredAs<S, const WHOLE: bool> {
    type Stored;

    fn convert(self) -> Self::Stored;
}

impl<T: Into<S>, S> StoredAs<S, true> for T {
    type Stored = S;

    fn convert(self) -> S {
        self.into()
    }
}

impl<T: Into<S>, S> StoredAs<S, false> for Option<T> {
    type Stored = Option<S>;

    fn convert(self) -> Option<S> {
        self.map(Into::into)
    }
}

impl<T: Into<S>, S> Field<(T, S)> {
    /// Whether a field of type `T` converts to `S` as a whole.
    pub const CONVERTS_WHOLE: bool = true;
}

/// `T`, in a spelling that Diesel's derive does not take for an `Option`.
pub type Same<T> = T;
