#![deny(deprecated)]
use optional_values::OptionalFields;

#[derive(OptionalFields, schemars::JsonSchema, utoipa::ToSchema)]
struct Update {
    #[optional(not_null)]
    name: Option<String>,
}

fn main() {}
