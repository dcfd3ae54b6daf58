use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
struct Update {
    name: OptionalValue<String>,
    #[serde(alias = "name")]
    nick: OptionalValue<String>,
}

fn main() {}
