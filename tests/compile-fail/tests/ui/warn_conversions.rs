#![deny(deprecated)]
#![allow(dead_code)]

use optional_values::{OptionalFields, OptionalValue, SqlUpdate};

#[derive(OptionalFields, SqlUpdate)]
struct Price {
    amount: i64,
}

#[derive(OptionalFields, SqlUpdate)]
struct Item {
    #[sqlx(flatten, try_from = "Cents")]
    price: Price,
    #[sqlx(flatten, try_from = "Cents")]
    offer: OptionalValue<Price>,
    #[sqlx(try_from = "String")]
    #[patch(nested)]
    #[sql(merge)]
    prefs: OptionalValue<serde_json::Value>,
    #[sqlx(flatten, try_from = "Cents")]
    #[sql(bind = Price)]
    settled: Price,
}

fn main() {}
