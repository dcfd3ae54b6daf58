#![deny(deprecated)]
#![allow(dead_code)]
use optional_values::{OptionalValue, Patchable};
use validator::{Validate, ValidationError};

fn extra(_: &OptionalValue<String>) -> Result<(), ValidationError> {
    Ok(())
}

fn whole(_: &User) -> Result<(), ValidationError> {
    Ok(())
}

#[derive(Validate, Patchable)]
#[patch(derive(Validate))]
#[validate(schema(function = whole))]
struct User {
    #[validate(length(min = 2))]
    #[patch(attribute(validate(custom(function = extra))))]
    name: String,
    #[validate(length(max = 9))]
    #[patch(nested)]
    labels: std::collections::HashMap<String, String>,
    #[validate(length(min = 2))]
    #[patch(drop_rules, attribute(validate(custom(function = extra))))]
    settled: String,
}

fn main() {}
