//! Each line is a path. Together they flatten back to themselves, or the error names one of them.
#![no_main]

use optional_values::json;
use serde_json::{Map, Value};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let flat: Map<String, Value> =
        text.lines().map(|path| (path.into(), path.len().into())).collect();
    match json::unflatten(flat.clone()) {
        Ok(nested) => assert_eq!(json::flatten(&nested), flat),
        Err(error) => assert!(flat.contains_key(error.path())),
    }
});
