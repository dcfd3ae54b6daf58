//! Validator: its rules on our type, and the guards that keep it from panicking.

#[cfg(feature = "derive")]
mod guards;
#[cfg(feature = "validator")]
mod rules;

#[cfg(feature = "derive")]
pub use self::guards::*;
