use optional_values::{Patchable, SqlUpdate};

#[derive(Patchable)]
struct Markers {
    #[patch(read_only, reset)]
    id: u8,
    #[patch(nested, immutable)]
    labels: std::collections::BTreeMap<String, u8>,
    #[patch(into)]
    name: String,
}

#[derive(Patchable)]
#[serde(untagged)]
enum Untagged {
    Count(u8),
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
enum Stored {
    Memory,
}

#[derive(Patchable)]
enum WithPair {
    Point(u8, u8),
}

#[derive(Patchable)]
struct Pair(u8, u8);

fn main() {}
