use optional_values::Patchable;

#[derive(serde::Serialize, serde::Deserialize)]
struct Secret(String);

#[derive(Patchable)]
struct Endpoint {
    secret: Secret,
}

fn main() {}
