//! Validator writes a field that fails a rule as JSON, and panics if it cannot. So a field with a
//! rule is tried when it is read, where a failure is still an error.

use serde::de;

use super::Field;

#[cfg(feature = "validator")]
impl<F: serde::Serialize> Field<F> {
    /// `json::errors` knows this wording.
    pub fn require_reportable<E: de::Error>(field: &F, name: &str) -> Result<(), E> {
        if crate::wire::presence_of(field) == crate::Presence::Unspecified {
            return Ok(());
        }
        // The call that validator makes. Writing text would let a 128-bit integer through.
        serde_json::to_value(field)
            .map(drop)
            .map_err(|error| E::custom(format_args!("in `{name}`: cannot be validated: {error}")))
    }
}

/// Other crates have a `validate` attribute too.
pub trait UnreportedField<F> {
    fn require_reportable<E: de::Error>(_: &F, _: &str) -> Result<(), E> {
        Ok(())
    }
}

impl<F> UnreportedField<F> for Field<F> {}
