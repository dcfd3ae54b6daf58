//! Validator's rules, on a JSON body and on a patched model.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::library::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};
use crate::web::Problem;
use crate::web::rules::{self, PathStep, Report, Visit};
use crate::{OptionalFields, Patchable};

crate::web::extractor! {
    /// [`web::Json`](crate::web::Json), with validator's rules. Their failures join the other errors as
    /// [`ErrorKind::Rule`](crate::ErrorKind::Rule), under wire names. Validator does not tell a
    /// map's key, so a failure inside a map is reported at the map.
    ///
    /// ```
    /// use optional_values::web::validator::Json;
    /// use optional_values::{OptionalFields, OptionalValue};
    ///
    /// #[derive(Debug, OptionalFields, validator::Validate)]
    /// #[serde(rename_all = "camelCase")]
    /// struct Update {
    ///     #[validate(length(min = 2))]
    ///     last_name: OptionalValue<String>,
    /// }
    ///
    /// let problem = Json::<Update>::from_bytes(br#"{"lastName":"B"}"#).unwrap_err();
    /// assert_eq!(problem.detail(), "lastName: breaks the rule `length`, min = 2");
    /// ```
}

impl<T: DeserializeOwned + OptionalFields + Validate> Json<T> {
    /// Reads and validates a body that has been received already.
    ///
    /// # Errors
    ///
    /// As [`json::read_all`](crate::json::read_all), or if a rule fails.
    pub fn from_bytes(body: &[u8]) -> Result<Self, Problem> {
        Ok(Self(rules::read(body, T::validate)?))
    }
}

/// Runs validator's rules on a whole model, and reports each failure under its wire name.
///
/// Use it after applying a patch, for a rule about two fields. It also reports a field that was not
/// sent, so a stored model that breaks a rule must be mended by the patch. For a field that is not
/// serialized, the message is "breaks a rule", because the rule's own might quote the stored value.
///
/// ```
/// use optional_values::web::validator::validate_model;
/// use optional_values::{Patchable, json};
/// use validator::{Validate, ValidationError};
///
/// #[derive(Clone, serde::Serialize, Validate, Patchable)]
/// #[validate(schema(function = in_order))]
/// struct Stay {
///     from: u8,
///     to: u8,
/// }
///
/// fn in_order(stay: &Stay) -> Result<(), ValidationError> {
///     let error = ValidationError::new("order").with_message("it ends before it starts".into());
///     if stay.from < stay.to { Ok(()) } else { Err(error) }
/// }
///
/// let mut stay = Stay { from: 1, to: 5 };
/// let patch: StayPatch = json::read(br#"{"from":9}"#)?;
/// let problem = stay.apply_checked(patch, validate_model).unwrap_err();
/// assert_eq!((problem.status(), problem.detail()), (422, "it ends before it starts"));
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// A 422, if a rule fails. A failure of the whole struct is only in the problem's detail.
pub fn validate_model<M: Patchable + Serialize + Validate>(model: &M) -> Result<(), Problem> {
    model.validate().map_err(|report| rules::of_model(model, &report).into())
}

impl Report for ValidationErrors {
    fn for_each(&self, visit: &mut Visit<'_>) -> ControlFlow<()> {
        for_each_below(&[], self, visit)
    }
}

fn for_each_below(
    parent: &[PathStep<'_>],
    errors: &ValidationErrors,
    visit: &mut Visit<'_>,
) -> ControlFlow<()> {
    // These two are validator's names for the struct itself, and for a list.
    let name = |field| Some(field).filter(|&field| field != "__all__" && field != "_tmp_validator");
    let mut fields: Vec<_> =
        errors.errors().iter().map(|(field, kind)| (name(&**field), kind)).collect();
    fields.sort_by_key(|(name, _)| *name);
    for (name, kind) in fields {
        let path = [parent, name.map(PathStep::Name).as_slice()].concat();
        match kind {
            ValidationErrorsKind::Field(errors) => {
                errors.iter().try_for_each(|error| visit(&path, &message(error)))?;
            }
            ValidationErrorsKind::Struct(errors) => for_each_below(&path, errors, visit)?,
            ValidationErrorsKind::List(items) => {
                for (index, errors) in items {
                    for_each_below(
                        &[&path[..], &[PathStep::Item(*index)]].concat(),
                        errors,
                        visit,
                    )?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}

/// Validator's own `Display` would repeat the value, which is among the parameters.
fn message(error: &ValidationError) -> String {
    let limits = error.params.iter().filter(|(name, _)| *name != "value" && *name != "other");
    let mut limits: Vec<_> = limits.map(|(name, limit)| format!(", {name} = {limit}")).collect();
    limits.sort();
    error.message.as_deref().map_or_else(
        || format!("breaks the rule `{}`{}", error.code, limits.concat()),
        String::from,
    )
}
