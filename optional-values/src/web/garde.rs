//! Garde's rules, on a JSON body and on a patched model.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use garde::Validate;
use garde::error::Kind;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Problem;
use super::rules::{self, PathStep, Report, Visit};
use crate::{OptionalFields, Patchable};

super::extractor! {
    /// [`web::Json`](super::Json), with garde's rules. Their failures join the other errors as
    /// [`ErrorKind::Rule`](crate::ErrorKind::Rule), under wire names.
    ///
    /// A context comes from the application's state: under axum as [`Context`] says, and under
    /// actix-web from `app_data`, bare or in a `Data`.
    ///
    /// ```
    /// use optional_values::web::garde::Json;
    /// use optional_values::{OptionalFields, OptionalValue};
    ///
    /// #[derive(Debug, OptionalFields, garde::Validate)]
    /// #[serde(rename_all = "camelCase")]
    /// struct Update {
    ///     #[garde(inner(inner(length(min = 5))))]
    ///     phone_numbers: OptionalValue<Vec<String>>,
    ///     #[garde(skip)]
    ///     age: OptionalValue<u8>,
    /// }
    ///
    /// let body = br#"{"age":"old","phoneNumbers":["12345","1"]}"#;
    /// let problem = Json::<Update>::from_bytes(body, &()).unwrap_err();
    /// assert!(problem.errors().unwrap().iter().map(|error| error.path()).eq(["age", "phoneNumbers.1"]));
    /// ```
}

/// Marks a garde context that axum's state provides, by being it or by `FromRef`.
///
/// Without this mark, the usual context `()` would have to be part of every state too.
///
/// ```
/// #[derive(Clone)]
/// struct Limits {
///     max_tags: usize,
/// }
///
/// impl optional_values::web::garde::Context for Limits {}
/// ```
pub trait Context {}

impl<T: DeserializeOwned + OptionalFields + Validate> Json<T> {
    /// Reads and validates a body that has been received already.
    ///
    /// # Errors
    ///
    /// As [`json::read_all`](crate::json::read_all), or if a rule fails.
    pub fn from_bytes(body: &[u8], context: &T::Context) -> Result<Self, Problem> {
        Ok(Self(rules::read(body, |value: &T| value.validate_with(context))?))
    }
}

/// Runs garde's rules on a whole model, and reports each failure under its wire name.
///
/// Use it after applying a patch, for a rule about two fields. It also reports a field that was not
/// sent, so a stored model that breaks a rule must be mended by the patch. For a field that is not
/// serialized, the message is "breaks a rule", because the rule's own might quote the stored value.
///
/// ```
/// use optional_values::web::garde::validate_model;
/// use optional_values::{Patchable, json};
///
/// #[derive(Clone, serde::Serialize, garde::Validate, Patchable)]
/// #[serde(rename_all = "camelCase")]
/// struct Stay {
///     #[garde(skip)]
///     first_day: u8,
///     #[garde(range(min = self.first_day))]
///     last_day: u8,
/// }
///
/// let mut stay = Stay { first_day: 1, last_day: 5 };
/// let patch: StayPatch = json::read(br#"{"firstDay":9}"#)?;
/// let problem = stay.apply_checked(patch, |stay| validate_model(stay, &())).unwrap_err();
/// assert_eq!((problem.status(), problem.detail()), (422, "lastDay: lower than 9"));
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// A 422, if a rule fails. A failure of the whole struct is only in the problem's detail.
pub fn validate_model<M: Patchable + Serialize + Validate>(
    model: &M,
    context: &M::Context,
) -> Result<(), Problem> {
    model.validate_with(context).map_err(|report| rules::of_model(model, &report).into())
}

impl Report for garde::Report {
    fn for_each(&self, visit: &mut Visit<'_>) -> ControlFlow<()> {
        self.iter().try_for_each(|(path, error)| {
            // Take the path apart step by step. Its `Display` would not show where a key with a dot
            // in it ends.
            let steps: Vec<_> =
                path.__iter().rev().filter_map(|(kind, text)| step(kind, text)).collect();
            visit(&steps, &error.to_string())
        })
    }
}

fn step(kind: Kind, text: &str) -> Option<PathStep<'_>> {
    match (kind, text.parse()) {
        (Kind::None, _) => None,
        (Kind::Index, Ok(index)) => Some(PathStep::Position(index)),
        _ => Some(PathStep::Name(text)),
    }
}
