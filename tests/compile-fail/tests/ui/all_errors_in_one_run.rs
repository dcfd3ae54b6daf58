use optional_values::{OptionalFields, OptionalValue};

#[derive(OptionalFields)]
#[optional(seters)]
#[serde(rename_all = "camelcase")]
struct Update {
    #[optional(notnull, required = true)]
    a: OptionalValue<u8>,
    #[optional(with)]
    b: OptionalValue<u8>,
    #[optional(untracked, untracked)]
    c: OptionalValue<u8>,
    #[serde(getter = "get")]
    d: OptionalValue<u8>,
    #[optional(not_null)]
    e: u8,
}

fn _use(body: &str) -> bool {
    serde_json::from_str::<Update>(body).is_ok_and(|update| update.is_empty())
}

fn main() {}
