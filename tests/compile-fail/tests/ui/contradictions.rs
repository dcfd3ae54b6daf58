use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
struct Update {
    #[optional(not_null, required)]
    a: OptionalValue<u8>,
    #[optional(required)]
    #[serde(default)]
    b: OptionalValue<u8>,
    #[optional(nested, replace)]
    c: OptionalValue<u8>,
    #[optional(with = codec, empty_as_null)]
    d: OptionalValue<u8>,
    #[optional(with = codec)]
    #[serde(with = "codec")]
    e: OptionalValue<u8>,
    #[serde(borrow)]
    f: OptionalValue<u8>,
}

fn main() {}
