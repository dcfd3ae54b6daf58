//! Load, apply and write, with each storage library.

mod account;
mod databases;
mod diesel_attributes;
mod handlers;
mod like_diesel;
mod mixed_writers;
mod real_data;
mod recipes;
mod round_trips;

use databases::Database;

#[track_caller]
fn from<T: serde::de::DeserializeOwned>(json: serde_json::Value) -> T {
    serde_json::from_value(json).unwrap()
}
