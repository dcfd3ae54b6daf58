//! Other crates' traits for our types: one file for each feature.

#[cfg(feature = "garde")]
mod garde;
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub(crate) mod mirror;
#[cfg(feature = "schemars")]
#[doc(hidden)]
#[allow(missing_docs, clippy::must_use_candidate)]
pub mod schemars;
#[cfg(feature = "sea-orm")]
mod sea_orm;
#[cfg(feature = "serde_with")]
mod serde_with;
#[cfg(feature = "sqlx")]
#[allow(missing_docs, clippy::must_use_candidate, clippy::missing_errors_doc)]
pub mod sqlx;
#[cfg(feature = "utoipa")]
#[doc(hidden)]
#[allow(missing_docs, clippy::must_use_candidate)]
pub mod utoipa;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub mod validator;
#[cfg(all(feature = "validator", not(feature = "derive")))]
mod validator;
