use optional_values::OptionalFields;

#[derive(serde::Serialize, serde::Deserialize)]
struct Page {}

#[derive(OptionalFields)]
struct Update {
    #[serde(flatten)]
    page: Page,
}

fn main() {}
