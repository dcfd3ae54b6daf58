#![deny(deprecated)]
#![allow(dead_code)]
use optional_values::{OptionalFields, OptionalValue, Patch, Patchable};

#[derive(Clone, PartialEq, OptionalFields)]
struct Settings {
    theme: OptionalValue<String>,
}

#[derive(Patchable)]
struct User {
    labels: indexmap::IndexMap<String, String>,
    settings: Option<Settings>,
    #[serde(skip_serializing)]
    admin: bool,
    #[optional(untracked)]
    id: i64,
}

struct Contact {
    email: Option<String>,
    url: Option<String>,
}

#[derive(serde::Deserialize, Patch)]
#[patch(target = Contact)]
struct Edit {
    #[optional(required)]
    email: Option<String>,
    url: Option<Option<String>>,
}

/// None of these warns.
#[derive(Patchable)]
struct Settled {
    #[patch(replace)]
    labels: indexmap::IndexMap<String, String>,
    #[patch(replace)]
    settings: Option<Settings>,
    #[serde(skip_serializing)]
    #[patch(include)]
    admin: bool,
    #[optional(untracked)]
    #[patch(skip)]
    id: i64,
    pairs: std::collections::LinkedList<(String, String)>,
}

fn main() {}

mod toml {
    pub type Value = u8;
}

#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
struct Bson;

#[derive(optional_values::Patchable)]
struct OtherFormats {
    config: toml::Value,
    document: Option<Bson>,
    #[patch(replace)]
    settled: toml::Value,
}
