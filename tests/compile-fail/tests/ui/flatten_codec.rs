#![deny(deprecated)]
use optional_values::{OptionalFields, OptionalValue, Patchable};
use serde::{Deserialize, Serialize};

serde_with::with_prefix!(billing "billing_");

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Contact {
    email: String,
}

#[derive(Patchable)]
struct Model {
    #[serde(flatten, with = "billing")]
    #[patch(nested)]
    merged: Contact,
    #[serde(flatten, with = "billing")]
    #[patch(replace)]
    replaced: Contact,
}

#[derive(OptionalFields)]
struct Request {
    email: OptionalValue<String>,
    #[serde(flatten, deserialize_with = "billing::deserialize")]
    billing: ContactPatch,
}

fn main() {}
