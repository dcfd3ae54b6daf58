use optional_values::Patchable;

type Email = Option<String>;

#[derive(Patchable)]
struct Contact {
    email: Email,
}

fn main() {}
