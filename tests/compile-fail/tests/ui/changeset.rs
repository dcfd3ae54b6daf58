use optional_values::Changeset;

#[derive(Changeset)]
enum Method {
    Get,
}

#[derive(Changeset)]
#[changeset(table = users, values)]
struct Unknown {
    #[changeset(read_only)]
    id: u8,
    #[changeset(skip, column = "n")]
    name: String,
    #[changeset(column = "mail")]
    email: String,
}

#[derive(Changeset)]
#[changeset(values = dyn std::fmt::Display)]
struct Columns {
    name: String,
    #[changeset(column = "name")]
    title: String,
    #[changeset(column = "")]
    empty: String,
    tags: Vec<String>,
}

struct Opaque;

#[derive(Changeset)]
struct NotComparable {
    handle: Opaque,
}

fn main() {}
