use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
struct Update(OptionalValue<String>);

fn main() {}
