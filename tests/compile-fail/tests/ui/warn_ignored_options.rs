#![deny(deprecated)]
use optional_values::{OptionalFields, OptionalValue, Patchable};

#[derive(Patchable)]
#[optional(setters, schemars)]
struct Model {
    #[optional(required)]
    email: Option<String>,
    #[optional(not_null)]
    name: Option<String>,
    /// The patch inherits this one.
    #[optional(not_null)]
    age: OptionalValue<u8>,
}

/// Here the options are the model's own.
#[derive(OptionalFields, Patchable)]
#[optional(setters)]
struct Both {
    #[optional(required)]
    email: Option<String>,
}

#[derive(Patchable)]
#[patch(attribute(optional(setters, schemars)))]
struct Moved {
    #[patch(attribute(optional(required)))]
    email: Option<String>,
    #[patch(attribute(optional(not_null)))]
    name: Option<String>,
}

fn main() {}
