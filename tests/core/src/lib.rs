//! What the test crates share: inputs for property tests, and the public data, which is not in this repository.

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// Settings under which a property test tries the same inputs on every run.
#[must_use]
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7396), failure_persistence: None, ..Config::default() }
}

/// Any small JSON value whose keys match the regular expression `keys`.
pub fn any_json(keys: &'static str) -> BoxedStrategy<Value> {
    let leaf =
        prop_oneof![Just(Value::Null), (0..3_u8).prop_map(Value::from), "x?".prop_map(Value::from)];
    let container = move |inner: BoxedStrategy<Value>| {
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            3 => prop::collection::btree_map(keys, inner, 0..4).prop_map(Value::from_iter),
        ]
    };
    leaf.prop_recursive(4, 32, 3, container).boxed()
}

/// A file or folder of the data: under `TEST_DATA`, or else in `shared/data` beside the checkout.
#[must_use]
pub fn data_path(name: &str) -> PathBuf {
    let beside_checkout = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    std::env::var_os("TEST_DATA").map_or_else(beside_checkout, PathBuf::from).join(name)
}

/// A JSON file of the data.
///
/// # Panics
///
/// If the file is not there, or is not JSON.
#[must_use]
pub fn data(name: &str) -> Value {
    let path = data_path(name);
    let bytes = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    serde_json::from_slice(&bytes).unwrap()
}
