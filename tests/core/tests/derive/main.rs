//! `OptionalValue`, `#[derive(OptionalFields)]` and `json::read`.

mod awkward;
mod bad_input;
mod double_option;
mod every_error;
mod field_table;
mod flattening;
mod forgiving;
mod formats;
mod like_serde;
mod prefixed;
mod text_formats;
mod tracking;
mod typespec;
mod value;

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

fn read<T: DeserializeOwned>(body: &str) -> T {
    serde_json::from_str(body).unwrap()
}

fn read_error<T: DeserializeOwned + Debug>(body: &str) -> String {
    serde_json::from_str::<T>(body).unwrap_err().to_string()
}

fn write(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap()
}

fn write_error(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_err().to_string()
}
