use optional_values::{OptionalValue, Patch};

struct Contact {
    name: String,
}

#[derive(Patch)]
#[patch(target = Contact)]
struct Edit {
    name: OptionalValue<u8>,
    nmae: OptionalValue<String>,
}

fn main() {}
