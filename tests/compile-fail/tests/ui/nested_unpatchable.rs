use optional_values::Patchable;

#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
struct Address {
    city: String,
}

#[derive(Patchable)]
struct Contact {
    #[patch(nested)]
    address: Option<Address>,
}

fn main() {}
