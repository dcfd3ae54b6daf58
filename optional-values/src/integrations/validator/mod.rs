//! Validator: its rules on our type, and the checks that keep it from panicking.

#[cfg(any(feature = "validator", feature = "validator-0_20-lean"))]
mod methods;
#[cfg(feature = "derive")]
mod prechecks;

#[cfg(feature = "derive")]
pub use self::prechecks::{NoPrecheck, refuse_must_match};

#[cfg(feature = "validator")]
#[path = "."]
mod v0_21 {
    mod rules;

    use validator as library;
}

#[cfg(feature = "validator-0_20-lean")]
#[path = "."]
mod v0_20 {
    mod rules;

    use validator_0_20 as library;
}
