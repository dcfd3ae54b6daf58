//! Checks that keep validator from panicking.
//!
//! When a field fails a rule, validator converts it to JSON, and panics if it cannot. So we try
//! that conversion when the field is read, where a failure can still be an error.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use core::marker::PhantomData;

use serde::de;

use crate::OptionalValue;
use crate::fields::probe::{Field, Is, IsNot};

#[cfg(any(feature = "validator", feature = "validator-0_20-lean"))]
impl<F: serde::Serialize> Field<F> {
    pub fn require_reportable<E: de::Error>(field: &F, name: &str) -> Result<(), E> {
        if crate::wire::presence_of(field) == crate::Presence::Unspecified {
            return Ok(());
        }
        // This is the call that validator makes. Converting to text instead would accept a 128-bit
        // integer, which it refuses.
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

/// The answers for a field that needs no check. The `validate` attribute may belong to another
/// crate than validator.
pub trait NoPrecheck<F> {
    const THREE_STATE: IsNot = IsNot;

    fn require_reportable<E: de::Error>(_: &F, _: &str) -> Result<(), E> {
        Ok(())
    }
}

impl<F> NoPrecheck<F> for Field<F> {}
