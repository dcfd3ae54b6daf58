//! A JSON body that has passed its validator rules.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde::de::DeserializeOwned;
use validator::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};

use super::Problem;
use super::rules::{self, Failure, Step};
use crate::OptionalFields;

super::extractor! {
    /// [`web::Json`](super::Json), with validator's rules. Their failures join the other errors as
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
        let failures = |value: &T| {
            let mut failures = Vec::new();
            if let Err(errors) = value.validate() {
                collect(&errors, &[], &mut failures);
                // An error need not have anything in it.
                failures.extend(
                    failures
                        .is_empty()
                        .then(|| Failure { path: Vec::new(), message: "breaks a rule".into() }),
                );
            }
            failures.sort_by(|first, second| first.path.cmp(&second.path));
            failures
        };
        Ok(Self(rules::read(body, failures)?))
    }
}

fn collect(errors: &ValidationErrors, parent: &[Step], failures: &mut Vec<Failure>) {
    for (field, kind) in errors.errors() {
        let mut path = parent.to_vec();
        // Validator's names for the struct itself, and for a list.
        path.extend(
            (field != "__all__" && field != "_tmp_validator")
                .then(|| Step::Name(String::from(&**field))),
        );
        match kind {
            ValidationErrorsKind::Field(errors) => {
                failures.extend(
                    errors
                        .iter()
                        .map(|error| Failure { path: path.clone(), message: message(error) }),
                );
            }
            ValidationErrorsKind::Struct(errors) => collect(errors, &path, failures),
            ValidationErrorsKind::List(items) => {
                for (index, errors) in items {
                    collect(errors, &[&path[..], &[Step::Item(*index)]].concat(), failures);
                }
            }
        }
    }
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
