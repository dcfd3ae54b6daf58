use optional_values::{OptionalFields, OptionalValue};

type Name = OptionalValue<String>;

#[derive(OptionalFields)]
#[optional(setters)]
struct Update {
    name: Name,
}

fn main() {}
