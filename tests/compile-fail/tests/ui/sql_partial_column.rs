use optional_values::{OptionalFields, OptionalValue, Patchable, SqlUpdate};

#[derive(OptionalFields)]
struct AddressUpdate {}

#[derive(OptionalFields, SqlUpdate)]
struct Update {
    #[sql(json)]
    address: OptionalValue<AddressUpdate>,
    wrapped: OptionalValue<sqlx::types::Json<AddressUpdate>>,
    settings: OptionalValue<serde_json::Value>,
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
struct Contact {
    #[patch(nested)]
    settings: serde_json::Value,
}

fn main() {}
