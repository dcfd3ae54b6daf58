//! Other crates' traits for our types, and what the derives expand to for them: one home for each.
//!
//! Where we support two versions of a library, its `mod.rs` has a module for each, such as `v0_8`
//! and `v0_9`. Both declare the same source files as their children, which are therefore compiled
//! twice. Those files name the library as `super::library`, and take from `super` whatever else
//! differs between the versions.
#![allow(clippy::duplicate_mod, reason = "a file is compiled once for each version")]
#![allow(missing_docs, clippy::must_use_candidate)]
#![cfg_attr(not(feature = "derive"), allow(unreachable_pub))]

#[cfg(feature = "garde-lean")]
mod garde;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(any(feature = "schemars", feature = "schemars-0_8"))]
pub mod schemars;
#[cfg(any(feature = "sea-orm", feature = "sea-orm-1"))]
pub mod sea_orm;
#[cfg(feature = "serde_with")]
mod serde_with;
#[cfg(any(feature = "sqlx", feature = "sqlx-0_8"))]
pub mod sqlx;
#[cfg(feature = "ts-rs")]
pub mod ts_rs;
#[cfg(any(feature = "utoipa", feature = "utoipa-5"))]
pub mod utoipa;
#[cfg(any(feature = "derive", feature = "validator", feature = "validator-0_20-lean"))]
pub mod validator;

/// Declares a probe that warns if the struct has `$bound`. Each version of a library takes a tier
/// of its own, and `ThirdChoice` has the method that does not warn.
#[allow(unused_macros, reason = "only the schema libraries use it")]
macro_rules! warn_if {
    ($tier:ident: $bound:path, $method:ident, $note:literal) => {
        impl<F: $bound> crate::fields::probe::$tier<F> {
            #[deprecated(note = $note)]
            pub fn $method(&self) {}
        }
    };
}
#[allow(unused_imports)]
use warn_if;
