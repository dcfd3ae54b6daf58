//! The fields of a model that have changed, for any storage library.

use crate::Tracked;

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
