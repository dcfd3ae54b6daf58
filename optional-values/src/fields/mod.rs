//! A DTO: tracking which fields were set, reading it and writing it.

#[cfg(feature = "json")]
pub(crate) mod changed;
#[cfg(feature = "derive")]
pub(crate) mod codec;
mod impls;
#[cfg(feature = "derive")]
pub(crate) mod partial;
#[cfg(feature = "derive")]
pub(crate) mod probe;
#[cfg(feature = "derive")]
pub(crate) mod read;
#[cfg(feature = "derive")]
pub(crate) mod refusals;
pub(crate) mod shape;
#[cfg(feature = "derive")]
pub(crate) mod write;

#[cfg(feature = "json")]
use alloc::string::String;

#[cfg(feature = "json")]
use serde::Serialize;
#[cfg(feature = "json")]
use serde_json::{Map, Value};

use self::shape::Shape;
#[cfg(feature = "json")]
use crate::Error;
use crate::Presence;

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

    /// The state of a field, or `None` if no tracked field has that name.
    fn presence(&self, name: &str) -> Option<Presence> {
        self.fields().find_map(|(field, presence)| (field == name).then_some(presence))
    }

    /// Returns `true` if the field is null or a value.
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

    /// [`changed_fields`](Self::changed_fields) with dotted keys, for a field mask or a `$set`.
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
    /// If a field cannot be written as JSON.
    #[cfg(feature = "json")]
    fn changed_paths(&self) -> Result<Map<String, Value>, Error>
    where
        Self: Serialize,
    {
        Ok(changed::paths(self.changed_fields()?, Self::__shape))
    }

    /// Whether `Serialize` is known to write exactly the changed fields.
    #[doc(hidden)]
    const __WRITES_CHANGES_ONLY: bool = false;

    /// The shape of a tracked field, or `None` for any other key.
    #[doc(hidden)]
    #[must_use]
    fn __shape(_name: &str) -> Option<Shape> {
        Some(Shape::Leaf)
    }
}

fn names_where<'a>(
    fields: impl Iterator<Item = (&'a str, Presence)>,
    wanted: impl Fn(Presence) -> bool,
) -> impl Iterator<Item = &'a str> {
    fields.filter_map(move |(name, presence)| wanted(presence).then_some(name))
}
