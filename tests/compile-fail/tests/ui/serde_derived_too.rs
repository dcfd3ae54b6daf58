use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
#[derive(serde::Serialize)]
struct Update {
    age: OptionalValue<u8>,
}

fn main() {}
