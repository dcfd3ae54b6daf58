//! What the test crates share: inputs for property tests, and the public data, which is not in this repository.

pub mod services;

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

/// Settings under which a property test tries the same inputs on every run.
#[must_use]
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7396), failure_persistence: None, ..Config::default() }
}

/// The same values of `strategy` on every run, for a test that cannot be a closure.
///
/// # Panics
///
/// If the strategy refuses too many of its own values.
pub fn samples<S: Strategy>(strategy: &S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(0));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// An object with about one in `rarity` of the keys of `choices`, each with one of the values in its list.
///
/// # Panics
///
/// If `choices` is not an object of lists.
pub fn any_body(choices: &Value, rarity: u32) -> BoxedStrategy<Value> {
    let member = |(key, values): (&String, &Value)| {
        let value = prop::sample::select(values.as_array().unwrap().clone());
        prop::option::weighted(1.0 / f64::from(rarity), (Just(key.clone()), value))
    };
    let members: Vec<_> = choices.as_object().unwrap().iter().map(member).collect();
    members.prop_map(|members| members.into_iter().flatten().collect()).boxed()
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
