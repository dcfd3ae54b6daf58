use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields, validator::Validate)]
struct Update {
    password: OptionalValue<String>,
    #[validate(must_match(other = password))]
    again: OptionalValue<String>,
}

fn main() {}
