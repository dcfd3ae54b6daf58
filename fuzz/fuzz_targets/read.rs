//! Any bytes are read or refused, and text reads the same in UTF-8 and in UTF-16.
#![no_main]

use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use serde_json::{Map, Value};

#[derive(Debug, PartialEq, OptionalFields)]
struct Dto {
    #[optional(not_null)]
    a: OptionalValue<String>,
    b: OptionalValue<Vec<Dto>>,
    #[optional(empty_as_null)]
    c: OptionalValue<f32>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    // What can be read can be written.
    if let Ok((dto, _)) = json::read_with_unknown::<Dto>(body) {
        dto.changed_paths().unwrap();
    }
    let ours = json::read::<Value>(body);
    if let Ok(theirs) = serde_json::from_slice::<Value>(body) {
        assert!(ours.as_ref().map_or_else(
            |error| error.kind() == ErrorKind::DuplicateField,
            |ours| *ours == theirs
        ));
        let text = str::from_utf8(body).unwrap();
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(json::read(&text.encode_utf16().flat_map(order).collect::<Vec<_>>()), ours);
        }
    }
});
