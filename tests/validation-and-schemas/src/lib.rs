//! Tests of validation, schemas and `serde_with`. They are in `tests`.
