#![allow(dead_code)]

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, SqlUpdate};

#[derive(Patchable)]
struct IgnoresNull {
    #[patch(reset, ignore_null)]
    reset: u8,
    #[patch(read_only, ignore_null)]
    id: u8,
    #[serde(flatten)]
    #[patch(nested, ignore_null)]
    rest: BTreeMap<String, u8>,
}

#[derive(Patchable)]
#[patch(ignore_null)]
struct Newtype(u8);

#[derive(OptionalFields, Patch)]
#[patch(target = IgnoresNull)]
struct Edit {
    #[patch(ignore_null)]
    id: u8,
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
struct FixedKeys {
    #[patch(replace, fixed_keys)]
    replaced: BTreeMap<String, u8>,
    #[patch(nested, fixed_keys)]
    free_form: serde_json::Value,
    #[patch(nested, fixed_keys)]
    #[sql(merge)]
    merged: BTreeMap<String, u8>,
}

#[derive(OptionalFields)]
#[optional(setters(nul))]
struct Misspelt {}

#[derive(OptionalFields)]
#[optional(setters(null))]
struct Twins {
    email: OptionalValue<String>,
    email_null: OptionalValue<bool>,
}

#[derive(Patchable)]
enum Variants {
    #[patch(no_diff)]
    Marked { size: u8 },
    Unmarked { labels: BTreeMap<String, u8> },
    Contradicts {
        #[patch(skip, immutable)]
        size: u8,
    },
}

fn main() {}
