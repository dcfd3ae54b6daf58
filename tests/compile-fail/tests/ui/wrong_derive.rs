//! Each of these mistakes gets one error, which names the right derive.

use optional_values::{Patch, Patchable};

#[derive(Patchable)]
#[patch(derive(Debug, AsChangeset))]
struct Stored {
    email: Option<String>,
}

#[derive(Patch)]
#[patch(derive(Debug, Clone))]
struct Model {
    #[patch(read_only)]
    id: i64,
    email: Option<String>,
}

fn main() {}
