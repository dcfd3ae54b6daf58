//! Other crates' traits for our types, and what the derives expand to for them: one home for each.
#![allow(missing_docs, clippy::must_use_candidate)]
#![cfg_attr(not(feature = "derive"), allow(unreachable_pub))]

#[cfg(feature = "garde")]
mod garde;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(feature = "schemars")]
pub mod schemars;
#[cfg(feature = "sea-orm")]
pub mod sea_orm;
#[cfg(feature = "serde_with")]
mod serde_with;
#[cfg(feature = "sqlx")]
pub mod sqlx;
#[cfg(feature = "ts-rs")]
pub mod ts_rs;
#[cfg(feature = "utoipa")]
pub mod utoipa;
#[cfg(any(feature = "derive", feature = "validator"))]
pub mod validator;

/// Declares a probe that warns if the struct has `$bound`.
#[cfg(any(feature = "schemars", feature = "ts-rs", feature = "utoipa"))]
macro_rules! warn_if {
    ($bound:path, $method:ident, $note:literal) => {
        impl<F: $bound> crate::fields::probe::Field<F> {
            #[deprecated(note = $note)]
            pub fn $method(&self) {}
        }

        impl<F> crate::fields::probe::Second<F> {
            pub fn $method(&self) {}
        }
    };
}
#[cfg(any(feature = "schemars", feature = "ts-rs", feature = "utoipa"))]
use warn_if;
