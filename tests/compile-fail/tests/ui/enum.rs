use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
enum Update {
    Rename { name: OptionalValue<String> },
}

// The impls exist all the same, so this is no second error.
fn _use(update: &Update) -> bool {
    serde_json::to_string(update).is_ok() && update.is_empty()
}

fn main() {}
