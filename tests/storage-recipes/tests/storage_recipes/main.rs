//! Load, apply and write, with each storage library.

mod account;
mod databases;
mod diesel_attributes;
mod handlers;
mod round_trips;

#[track_caller]
fn from<T: serde::de::DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).unwrap()
}
