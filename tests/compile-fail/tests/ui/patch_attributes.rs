use optional_values::{OptionalValue, Patch, Patchable};

#[derive(Patchable)]
struct Model {
    #[serde(flatten)]
    a: u8,
    #[patch(to = a)]
    b: u8,
    #[patch(nested)]
    #[serde(with = "codec")]
    c: u8,
    #[patch(replace_values)]
    d: u8,
}

#[derive(Patch)]
struct NoTarget {}

#[derive(Patch)]
#[patch(target = Model, no_diff)]
struct ForModels {}

#[derive(Patch)]
#[patch(target = Model)]
struct Twice {
    a: OptionalValue<u8>,
    #[patch(to = a)]
    b: OptionalValue<u8>,
}

#[derive(Patchable)]
enum NoStruct {}

fn main() {}
