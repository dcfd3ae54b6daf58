use optional_values::{Patchable, SqlUpdate};

#[derive(Patchable)]
struct Address {
    city: String,
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
struct Contact {
    #[patch(nested)]
    #[sql(merge)]
    address: Address,
}

fn main() {}
