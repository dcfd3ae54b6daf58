//! Validator: its rules on our type, and the guards that keep it from panicking.

#[cfg(feature = "derive")]
mod guards;
#[cfg(feature = "validator")]
mod rules;

#[cfg(all(feature = "derive", feature = "validator"))]
pub use validator::ValidationError;

#[cfg(feature = "derive")]
pub use self::guards::{Unguarded, refuse_must_match};
