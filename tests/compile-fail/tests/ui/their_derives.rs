use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields, schemars::JsonSchema)]
struct Update {
    age: OptionalValue<u8>,
}

fn main() {}
