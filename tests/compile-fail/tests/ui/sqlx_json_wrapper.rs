#![deny(deprecated)]
use optional_values::{Patchable, SqlUpdate};
use serde_json::Value;
use sqlx::types::Json;

#[derive(Patchable)]
struct Unmarked {
    prefs: Json<Value>,
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
struct Stored {
    prefs: Json<Value>,
}

#[derive(Patchable)]
struct Nested {
    #[patch(nested)]
    prefs: Json<Value>,
}

fn main() {}
