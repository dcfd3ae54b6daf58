#![deny(deprecated)]
#![allow(dead_code)]
use optional_values::{OptionalFields, Patchable};

type Maybe = Option<String>;

#[derive(Patchable)]
struct Model {
    twice: Option<Option<String>>,
    aliased: Option<Maybe>,
    #[patch(default = ten)]
    limit: Option<u8>,
    #[patch(reset, default = ten)]
    settled: Option<u8>,
    #[patch(nested, replace_values)]
    inner: Inner,
}

#[derive(Patchable)]
struct Inner {}

fn ten() -> Option<u8> {
    Some(10)
}

/// Stands for async-graphql's, which is known by its name.
#[derive(serde::Serialize, serde::Deserialize)]
struct MaybeUndefined<T>(Option<T>);

#[derive(OptionalFields)]
struct Input {
    email: MaybeUndefined<String>,
}

fn main() {}
