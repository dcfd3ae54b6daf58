#![deny(deprecated)]
#![allow(dead_code)]
use garde::Validate;
use optional_values::Patchable;

#[derive(Validate, Patchable)]
#[patch(derive(Validate))]
#[garde(allow_unvalidated)]
struct Login {
    strict: bool,
    #[patch(skip)]
    stored: String,
    #[garde(if(cond = self.strict, length(min = 9)))]
    password: String,
    #[garde(matches(stored))]
    old: String,
    #[garde(if(cond = true, matches(password)))]
    again: String,
}

fn whole(_: &Settled, _: &()) -> garde::Result {
    Ok(())
}

/// This does not warn.
#[derive(Validate, Patchable)]
#[patch(derive(Validate), drop_rules)]
#[garde(custom(whole))]
struct Settled {
    #[garde(skip)]
    #[patch(attribute(garde(length(min = 1))))]
    name: String,
}

fn main() {}
