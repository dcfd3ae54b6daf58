use optional_values::{OptionalFields, OptionalValue};

type Name = OptionalValue<String>;

#[derive(OptionalFields)]
#[optional(schemars)]
struct Update {
    name: Name,
}

fn main() {}
