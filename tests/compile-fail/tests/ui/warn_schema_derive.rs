#![deny(deprecated)]

// Like the derive of utoipa 4, this one compiles on a patch.
use std::clone::Clone as ToSchema;

#[derive(optional_values::Patchable)]
#[patch(derive(ToSchema))]
struct User {
    name: String,
}

fn main() {}
