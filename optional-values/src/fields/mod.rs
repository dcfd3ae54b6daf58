//! A DTO: tracking which fields were set, reading it and writing it.

#[cfg(feature = "json")]
mod changed;
#[cfg(feature = "derive")]
pub(crate) mod codec;
#[cfg(feature = "derive")]
pub(crate) mod direct;
pub(crate) mod impls;
#[cfg(feature = "derive")]
pub(crate) mod kind;
#[cfg(feature = "derive")]
pub(crate) mod partial;
pub(crate) mod paths;
#[cfg(feature = "derive")]
pub(crate) mod probe;
#[cfg(feature = "derive")]
pub(crate) mod read;
#[cfg(feature = "derive")]
pub(crate) mod recoded;
#[cfg(feature = "derive")]
pub(crate) mod refusals;
pub(crate) mod shape;
#[cfg(feature = "derive")]
pub(crate) mod table;
#[cfg(feature = "derive")]
pub(crate) mod write;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

#[cfg(feature = "json")]
use serde::Serialize;
#[cfg(feature = "json")]
use serde_json::{Map, Value};

use self::paths::{Paths, Place, Relation};
use self::shape::{Described, Shape};
use crate::{Error, Presence};

/// A struct, or a map with string keys, that can tell which of its fields were set.
///
/// Names are wire names, in declaration order. Every answer is computed from the fields as they
/// are now, so there is no record to fall out of date. The derive of the same name documents the
/// attributes.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, Presence};
///
/// #[derive(OptionalFields)]
/// #[serde(rename_all = "camelCase")]
/// struct Update {
///     last_name: OptionalValue<String>,
///     email: OptionalValue<String>,
///     parent: OptionalValue<i64>,
/// }
///
/// let update: Update = serde_json::from_str(r#"{"lastName":"Smith","parent":null}"#)?;
/// assert!(update.specified_fields().eq(["lastName", "parent"]));
/// assert!(update.null_fields().eq(["parent"]));
/// assert!(update.unspecified_fields().eq(["email"]));
/// assert_eq!(update.presence("parent"), Some(Presence::Null));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    note = "derive `OptionalFields` for `{Self}`; a flattened field can be marked \
         `#[optional(untracked)]` instead"
)]
pub trait OptionalFields {
    /// Every tracked field, with its state.
    fn fields(&self) -> impl Iterator<Item = (&str, Presence)>;

    /// The state of a field, or `None` if no tracked field has that wire name.
    ///
    /// An unknown name is not an error. Where you can, ask the field itself, as in
    /// `patch.email.presence()`, which the compiler checks. To decide who may change a field, use
    /// [`Permissions`](crate::Permissions).
    fn presence(&self, name: &str) -> Option<Presence> {
        let written =
            self.__written_fields().find_map(|(key, presence)| (key == name).then_some(presence));
        // The codec of a flattened field writes no key for a member that is absent or hidden.
        written.or_else(|| {
            self.fields().find_map(|(field, presence)| (field == name).then_some(presence))
        })
    }

    /// Returns `true` if the field with that wire name is null or a value.
    ///
    /// An unknown name is not an error, and gives `false`. So `is_specified("price_cents")` is never true
    /// if the key is `priceCents`, and a permission check that relies on it lets everyone through. Ask the
    /// field itself, as in `patch.price_cents.is_specified()`, or use [`Permissions`](crate::Permissions).
    fn is_specified(&self, name: &str) -> bool {
        self.presence(name).is_some_and(Presence::is_specified)
    }

    /// The fields that are null or a value.
    fn specified_fields(&self) -> impl Iterator<Item = &str> {
        names_where(self.fields(), Presence::is_specified)
    }

    /// The fields that are null.
    fn null_fields(&self) -> impl Iterator<Item = &str> {
        names_where(self.fields(), |presence| presence == Presence::Null)
    }

    /// The fields that are absent.
    fn unspecified_fields(&self) -> impl Iterator<Item = &str> {
        names_where(self.fields(), |presence| presence == Presence::Unspecified)
    }

    /// Returns `true` if no field is specified.
    fn is_empty(&self) -> bool {
        self.specified_fields().next().is_none()
    }

    /// Every place that this can change, as [paths](crate::json#paths) of wire names.
    ///
    /// It opens what is merged, and stops at what is replaced. A field that is not written is
    /// listed too, and so is an empty nested object, which can create a value. An enum's patch is
    /// one place, because naming another variant replaces all of it.
    ///
    /// Do not call this on a stranger's body that can hold a map or free-form JSON: a long key is
    /// copied into every path below it. [`allow_only`](Self::allow_only) makes no such copies.
    ///
    /// ```
    /// # use optional_values::{OptionalFields, OptionalValue};
    /// #[derive(OptionalFields)]
    /// struct Update {
    ///     #[serde(skip_serializing)]
    ///     password: OptionalValue<String>,
    ///     manager: OptionalValue<Box<Update>>,
    /// }
    ///
    /// let update: Update = serde_json::from_str(r#"{"password":"p","manager":{"manager":{}}}"#)?;
    /// assert_eq!(update.specified_paths(), ["password", "manager.manager"]);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    fn specified_paths(&self) -> Vec<String> {
        let mut found = Vec::new();
        paths::for_each(self, &mut |place| found.push(place.path.into()));
        found
    }

    /// Checks that everything specified lies at or below one of the `allowed` paths.
    ///
    /// This is the short form of [`Permissions`](crate::Permissions). It does not check the paths, so a
    /// misspelt one allows nothing. The empty path allows only a patch that is replaced whole, such as an enum's.
    ///
    /// ```
    /// # use optional_values::{OptionalFields, OptionalValue};
    /// #[derive(OptionalFields)]
    /// struct Update {
    ///     name: OptionalValue<String>,
    ///     manager: OptionalValue<Box<Update>>,
    /// }
    ///
    /// let check = |body| serde_json::from_str::<Update>(body).unwrap().allow_only(&["manager.name"]);
    /// assert!(check(r#"{"manager":{"name":"Ada"}}"#).is_ok());
    /// assert_eq!(check(r#"{"manager":null}"#).unwrap_err().path(), "manager");
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Forbidden`](crate::ErrorKind::Forbidden), at the first of the
    /// [`specified_paths`](Self::specified_paths) that does not.
    fn allow_only(&self, allowed: &[&str]) -> Result<(), Error> {
        // Splitting an empty setting gives the empty path, which must not allow everything.
        let is_leaf = !matches!(Self::__SHAPE, Shape::Members(_) | Shape::Entries(_));
        let allows = |listed: &str, place: Place<'_>| {
            if listed.is_empty() {
                is_leaf && place.path.is_empty()
            } else {
                place.relation_to(listed, |_, _| false) == Relation::Within
            }
        };
        let mut result = Ok(());
        paths::for_each_specified(self, &mut |place| {
            if result.is_ok() && !allowed.iter().any(|listed| allows(listed, place)) {
                result = Err(place.forbidden());
            }
        });
        result
    }

    /// The specified fields and their values. A field that is not written, such as a password
    /// under `skip_serializing`, stays out.
    ///
    /// ```
    /// # use optional_values::{OptionalFields, OptionalValue};
    /// # use serde_json::{Value, json};
    /// #[derive(Default, OptionalFields)]
    /// struct Update {
    ///     email: OptionalValue<String>,
    ///     parent: OptionalValue<i64>,
    /// }
    ///
    /// let update = Update { parent: OptionalValue::Null, ..Update::default() };
    /// assert_eq!(Value::from(update.changed_fields()?), json!({"parent": null}));
    /// # Ok::<(), optional_values::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field cannot be written as JSON.
    #[cfg(feature = "json")]
    fn changed_fields(&self) -> Result<Map<String, Value>, Error>
    where
        Self: Serialize,
    {
        changed::fields(self)
    }

    /// [`changed_fields`](Self::changed_fields) under [paths](crate::json#paths).
    ///
    /// The escapes in them are this crate's own: for a field mask, rebuild each from
    /// [`split_path`](crate::json::split_path). To authorise a request, use
    /// [`allow_only`](Self::allow_only), which also sees what is not written.
    ///
    /// It opens a field whose type derives `OptionalFields`, or that is marked `nested`; an empty
    /// one yields no path. Every other value is one leaf.
    ///
    /// ```
    /// # use optional_values::{OptionalFields, OptionalValue};
    /// # use serde_json::{Value, json};
    /// #[derive(OptionalFields)]
    /// struct Update {
    ///     address: OptionalValue<AddressUpdate>,
    /// }
    ///
    /// #[derive(OptionalFields)]
    /// struct AddressUpdate {
    ///     city: OptionalValue<String>,
    ///     zip: OptionalValue<String>,
    /// }
    ///
    /// let update: Update = serde_json::from_value(json!({"address": {"zip": null}}))?;
    /// assert_eq!(Value::from(update.changed_paths()?), json!({"address.zip": null}));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field cannot be written as JSON, or the paths longer than 256 bytes total
    /// more than 16 MiB.
    #[cfg(feature = "json")]
    fn changed_paths(&self) -> Result<Map<String, Value>, Error>
    where
        Self: Serialize,
    {
        changed::paths(self.changed_fields()?, Self::__SHAPE)
    }

    /// Whether this is an impl of the user's, which may override `specified_paths`.
    #[doc(hidden)]
    const __IS_HAND_WRITTEN: bool = true;

    /// Whether `Serialize` is known to write exactly the changed fields.
    #[doc(hidden)]
    const __WRITES_CHANGES_ONLY: bool = false;

    #[doc(hidden)]
    const __FIELDS: &'static [Described] = &[Described::flattened("", Shape::Leaf)];

    #[doc(hidden)]
    const __SHAPE: Shape = Shape::Members(|| Self::__FIELDS);

    /// The shape as validation rules see it.
    #[doc(hidden)]
    const __FOR_RULES: Shape = Self::__SHAPE;

    /// `fields`, with the keys that the codec of a flattened field writes.
    #[doc(hidden)]
    fn __written_fields(&self) -> impl Iterator<Item = (Cow<'_, str>, Presence)> {
        self.fields().map(|(name, presence)| (name.into(), presence))
    }

    #[doc(hidden)]
    fn __paths(&self, paths: &mut Paths) {
        for (name, presence) in self.fields() {
            paths.leaf(name, presence);
        }
    }
}

fn names_where<'a>(
    fields: impl Iterator<Item = (&'a str, Presence)>,
    wanted: impl Fn(Presence) -> bool,
) -> impl Iterator<Item = &'a str> {
    fields.filter_map(move |(name, presence)| wanted(presence).then_some(name))
}
