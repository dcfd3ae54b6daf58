//! Who may change what.

mod listed;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use self::listed::Listed;
use crate::fields::paths::{self, Place, Relation};
use crate::json::errors::Findings;
use crate::{Error, Errors, OptionalFields};

/// The places that a caller may change with a patch of type `P`.
///
/// Each path is checked against `P` when the value is made. So make it when your service starts, and a
/// misspelt path will stop the service.
///
/// ```
/// use optional_values::{Patchable, Permissions, json};
///
/// #[derive(Patchable)]
/// #[serde(rename_all = "camelCase")]
/// struct User {
///     name: String,
///     is_admin: bool,
/// }
///
/// let member = Permissions::<UserPatch>::except(["isAdmin"])?;
/// assert!(member.check(&json::read(br#"{"name":"Ada"}"#)?).is_ok());
///
/// let refused = member.check(&json::read(br#"{"isAdmin":true}"#)?).unwrap_err();
/// assert_eq!(refused.to_string(), "isAdmin: may not be changed");
///
/// let mistake = Permissions::<UserPatch>::except(["is_admin"]).unwrap_err();
/// assert_eq!(mistake.to_string(), "is_admin: a path has wire names; write `isAdmin` for `is_admin`");
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Paths
///
/// A [path](crate::json#paths) has wire names, and covers everything below it.
///
/// - `*` stands for any key of a nested map or of nested JSON, as in `teams.*.role`. Beside a catch-all
///   map, it never stands for the struct's own fields.
/// - A numeric key may be written without its `\`.
/// - A path cannot lead into a list, an enum or another value that is replaced whole.
/// - The keys of a map are not checked, so write each one as it is serialized. Beside a catch-all map,
///   any name may be a key, unless it is a field's alias or Rust name, or differs from a field's name
///   only in case and separators.
pub struct Permissions<P: ?Sized> {
    listed: Vec<Listed>,
    /// Whether the listed paths are the forbidden ones.
    is_except: bool,
    patch: PhantomData<fn(&P)>,
}

impl<P: ?Sized + OptionalFields> Permissions<P> {
    /// Allows these paths, and nothing else. With no paths, it allows only a patch that changes nothing.
    ///
    /// # Errors
    ///
    /// [`InvalidPath`](crate::ErrorKind::InvalidPath), if no patch of this type can have one of the
    /// paths. The message says what to write.
    pub fn only(paths: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        Self::new(paths, false)
    }

    /// Allows everything but these paths.
    ///
    /// It also refuses a change to a parent of one. With `billing.plan` in the list, that means
    /// `{"billing":null}`, and `{"billing":{}}`, which can create the parent.
    ///
    /// # Errors
    ///
    /// As [`only`](Self::only). It also fails where the type cannot tell its keys, as under a flattened
    /// field with a codec, or in a hand-written `OptionalFields`. A misspelling there would forbid nothing.
    pub fn except(paths: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        Self::new(paths, true)
    }

    fn new(
        paths: impl IntoIterator<Item = impl AsRef<str>>,
        is_except: bool,
    ) -> Result<Self, Error> {
        let listed =
            paths.into_iter().map(|path| Listed::new(path.as_ref(), P::__SHAPE, is_except));
        Ok(Self { listed: listed.collect::<Result<_, _>>()?, is_except, patch: PhantomData })
    }

    /// Checks every place that `patch` can change, including the fields that are not serialized.
    ///
    /// # Errors
    ///
    /// [`Forbidden`](crate::ErrorKind::Forbidden), for each path that is refused, up to 50.
    pub fn check(&self, patch: &P) -> Result<(), Errors> {
        let mut refused = Findings::default();
        paths::for_each_specified(patch, &mut |place| {
            if !refused.is_full && !self.allows(place) {
                refused.push(place.forbidden());
            }
        });
        refused.finish().map_or(Ok(()), Err)
    }

    fn allows(&self, place: Place<'_>) -> bool {
        if self.is_except {
            self.listed.iter().all(|listed| listed.relation_of(place) == Relation::Apart)
        } else {
            self.listed.iter().any(|listed| listed.relation_of(place) == Relation::Within)
        }
    }
}

impl<P: ?Sized> Clone for Permissions<P> {
    fn clone(&self) -> Self {
        Self { listed: self.listed.clone(), ..*self }
    }
}

impl<P: ?Sized> fmt::Debug for Permissions<P> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.is_except {
            "Permissions::except"
        } else {
            "Permissions::only"
        })?;
        formatter.debug_list().entries(self.listed.iter().map(|listed| &listed.path)).finish()
    }
}
