use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
struct Update {
    #[serde(with = "serde_with::rust::unwrap_or_skip")]
    age: OptionalValue<u8>,
}

fn main() {}
