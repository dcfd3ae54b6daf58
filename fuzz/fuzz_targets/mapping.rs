//! The input is `[spec, source]`. Any spec is checked or refused, and applies without a panic.
#![no_main]

use optional_values::{ErrorKind, Mapping, json};
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let Ok((spec, source)) = serde_json::from_slice::<(Value, Value)>(body) else { return };
    let builder = Mapping::builder()
        .max_rows(1000)
        .function("f", |value, _| value.get(0).cloned().ok_or("no item"));
    let error = match builder.build(&spec) {
        Ok(mapping) => mapping.apply(&source).err(),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::InvalidSpec);
            Some(error)
        }
    };
    assert!(error.is_none_or(|error| {
        json::to_pointer(error.path())
            .err()
            .is_none_or(|bad| bad.kind() == ErrorKind::LimitExceeded)
    }));
});
