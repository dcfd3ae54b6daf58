use optional_values::Patchable;

#[derive(Patchable)]
struct Envelope<T> {
    payload: Option<T>,
}

fn main() {}
