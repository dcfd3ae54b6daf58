use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
struct Inner {}

type Alias = Option<Inner>;

#[derive(OptionalFields)]
struct Update {
    #[serde(flatten)]
    inner: OptionalValue<Inner>,
    #[serde(flatten)]
    #[optional(untracked)]
    hidden: Alias,
}

fn main() {}
