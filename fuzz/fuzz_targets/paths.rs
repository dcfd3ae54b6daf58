//! Any text is a path with one spelling or an error, and any key can be written as a path.
#![no_main]

use optional_values::json;
use serde_json::{Map, Value, json};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let object = json!({text: 1});
    assert_eq!(json::get(&object, &json::escape_key(text)), (&json!(1)).into());

    assert_eq!(json::try_get(&object, text).is_ok(), json::to_pointer(text).is_ok());
    let flat = Map::from_iter([(text.to_owned(), json!(1))]);
    if let Ok(nested) = json::unflatten(flat.clone()) {
        assert_eq!(json::flatten(&nested), flat);
        assert_eq!(Value::from(nested).pointer(&json::to_pointer(text).unwrap()), Some(&json!(1)));
    }
});
