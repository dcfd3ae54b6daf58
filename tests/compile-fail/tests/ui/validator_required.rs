use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields, validator::Validate)]
struct Update {
    #[validate(required)]
    name: OptionalValue<String>,
}

fn main() {}
