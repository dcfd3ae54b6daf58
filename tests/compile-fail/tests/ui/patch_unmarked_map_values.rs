use optional_values::Patchable;

#[derive(Patchable)]
struct Contact {
    #[patch(nested)]
    extra: std::collections::BTreeMap<String, Option<serde_json::Value>>,
}

fn main() {}
