//! From a PATCH body to a row.

mod with_diesel;
mod with_sea_orm;
mod with_sqlx;

#[track_caller]
fn from<T: serde::de::DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).unwrap()
}
