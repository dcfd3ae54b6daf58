use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
#[serde(from = "u8", try_from = "u8", into = "u8", remote = "Other", transparent)]
struct Update {
    a: OptionalValue<u8>,
}

fn main() {}
