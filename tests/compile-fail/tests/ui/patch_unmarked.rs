use optional_values::{OptionalValue, Patch, Patchable};

#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize, Patchable)]
struct Address {}

#[derive(Patchable)]
struct Contact {
    address: Option<Box<Address>>,
    tags: std::collections::BTreeMap<String, String>,
    extra: serde_json::Value,
}

#[derive(Patch)]
#[patch(target = Contact)]
struct Edit {
    extra: OptionalValue<serde_json::Value>,
    #[patch(with = parse, to = address)]
    text: OptionalValue<String>,
}

fn parse(_: String) -> Result<Address, String> {
    Ok(Address {})
}

fn main() {}
