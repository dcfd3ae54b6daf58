//! Models of real services. They stand in a crate of their own, as a service's often do.
#![allow(missing_docs)]

use std::collections::BTreeMap;

use indexmap::IndexMap;
use optional_values::Patchable;
use secrecy::SecretString;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SearchSettings {
    #[patch(read_only)]
    pub uid: u32,
    #[patch(immutable)]
    pub primary_key: String,
    #[patch(reset, default = thousand)]
    pub max_hits: u32,
    #[patch(reset)]
    #[serde(default = "everything")]
    pub searchable: Vec<String>,
    #[patch(reset)]
    pub stop_words: Vec<String>,
    #[patch(nested, reset)]
    pub embedders: IndexMap<String, Embedder>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(rename_all = "camelCase")]
pub struct Embedder {
    #[patch(immutable)]
    pub source: String,
    #[patch(reset, default = thousand)]
    pub max_bytes: u32,
    pub model: Option<String>,
}

fn thousand() -> u32 {
    1000
}

fn everything() -> Vec<String> {
    vec!["*".into()]
}

#[derive(Debug, Serialize, Patchable)]
#[patch(no_diff, derive(Debug))]
pub struct Endpoint {
    pub url: String,
    #[patch(nested)]
    pub headers: Headers,
    #[serde(skip_serializing)]
    #[patch(include)]
    pub secret: SecretString,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Debug))]
pub struct Headers(pub BTreeMap<String, String>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
pub struct Alert {
    pub low: u8,
    pub high: u8,
    #[patch(nested)]
    pub destination: Destination,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Destination {
    Email(Email),
    Chat(Chat),
    Nowhere,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
pub struct Email {
    pub to: String,
    pub subject: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
pub struct Chat {
    pub room: String,
}
