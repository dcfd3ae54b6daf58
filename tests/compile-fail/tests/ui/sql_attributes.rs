use optional_values::{OptionalValue, SqlUpdate};

#[derive(SqlUpdate)]
#[sql(table = "contacts")]
struct Update {
    a: OptionalValue<i32>,
    #[sql(column = "a")]
    b: OptionalValue<i32>,
    #[patch(with = hash)]
    password: OptionalValue<String>,
    #[patch(to = size.width)]
    width: OptionalValue<i32>,
    #[serde(skip)]
    is_admin: bool,
    #[sql(rename = "c")]
    c: OptionalValue<i32>,
}

#[derive(SqlUpdate)]
struct More<T> {
    generic: OptionalValue<T>,
    #[sql(column = "")]
    unnamed: OptionalValue<i32>,
    #[patch(reset)]
    without_a_model: OptionalValue<i32>,
}

#[derive(SqlUpdate)]
#[patch(target = ())]
struct Spread {
    #[patch(nested, reset)]
    #[sql(flatten)]
    inner: OptionalValue<Update>,
}

fn main() {}
