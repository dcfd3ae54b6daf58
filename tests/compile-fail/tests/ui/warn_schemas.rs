#![deny(deprecated)]
#![allow(dead_code)]
use optional_values::{OptionalFields, OptionalValue};

#[serde_with::serde_as]
#[derive(OptionalFields)]
#[optional(schemars)]
struct Converted {
    #[serde_as(as = "serde_with::DisplayFromStr")]
    id: u64,
    #[schemars(rename = "other")]
    name: OptionalValue<String>,
}

#[derive(OptionalFields, utoipa::IntoParams)]
struct Query {
    #[optional(required)]
    page: Option<u8>,
}

#[derive(OptionalFields, ts_rs::TS)]
struct Typed {
    #[optional(not_null)]
    name: Option<String>,
}

#[derive(OptionalFields)]
#[serde_with::serde_as]
struct TooLate {
    id: OptionalValue<u64>,
}

fn main() {}
