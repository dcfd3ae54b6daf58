//! Validator writes a field that fails a rule as JSON, and panics if it cannot. So a field with a
//! rule is tried when it is read, where a failure is still an error.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use core::marker::PhantomData;

use serde::de;

use crate::OptionalValue;
use crate::fields::probe::{Field, Is, IsNot};

#[cfg(any(feature = "validator", feature = "validator-0_20"))]
impl<F: serde::Serialize> Field<F> {
    pub fn require_reportable<E: de::Error>(field: &F, name: &str) -> Result<(), E> {
        if crate::wire::presence_of(field) == crate::Presence::Unspecified {
            return Ok(());
        }
        // The call that validator makes. Writing text would let a 128-bit integer through.
        serde_json::to_value(field).map(drop).map_err(|error| {
            E::custom(crate::wire::wording::inside(
                name,
                format_args!("cannot be validated: {error}"),
            ))
        })
    }
}

impl<T> Field<OptionalValue<T>> {
    pub const THREE_STATE: Is<T> = Is(PhantomData);
}

#[diagnostic::on_unimplemented(
    message = "`must_match` on an `OptionalValue` would panic when the key is absent",
    label = "compare the two fields in a `#[validate(schema(function = ..))]` on the struct instead"
)]
pub trait Comparable {}
impl Comparable for IsNot {}
pub fn refuse_must_match(_: impl Comparable) {}

/// Other crates have a `validate` attribute too.
pub trait Unguarded<F> {
    const THREE_STATE: IsNot = IsNot;

    fn require_reportable<E: de::Error>(_: &F, _: &str) -> Result<(), E> {
        Ok(())
    }
}

impl<F> Unguarded<F> for Field<F> {}
