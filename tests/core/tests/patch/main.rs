//! `Patchable`, `Patch`, `Tracked`, and merge patches on untyped JSON.

mod advice;
mod attributes;
mod change_log;
mod changeset;
mod fixed_keys;
mod generated;
mod guards;
mod hand_written;
mod ignore_null;
mod immutable;
mod laws;
mod oracle;
mod permissions;
mod public_cases;
mod required;
mod secrets;
mod services;
mod stated_limits;
mod struct_variants;
mod tracked;
mod upgrade_steps;
mod whole_values;

use optional_values::{Error, Patchable};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

#[track_caller]
fn from<T: DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

#[track_caller]
fn to(value: impl Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

#[track_caller]
fn apply<T: Patchable<Patch: DeserializeOwned>>(model: &mut T, patch: Value) -> Result<(), Error> {
    model.apply(from::<T::Patch>(patch))
}
