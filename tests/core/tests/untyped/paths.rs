//! `get`, `flatten`, `unflatten` and pruning.

use core_tests::any_json;
use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use proptest::prelude::*;
use serde_json::{Map, Value, json};

fn object(value: Value) -> Map<String, Value> {
    serde_json::from_value(value).unwrap()
}

#[test]
fn get_tells_keys_from_indices_and_absent_from_null() {
    let root =
        json!({"list": [null], "map": {"0": 1}, "": {"a.b": {r"\": 2}}, "null": null, "e": 3});
    for (path, expected) in [
        ("list.0", OptionalValue::Null),
        (r"map.\0", json!(1).into()),
        (r"\e.a\.b.\\", json!(2).into()),
        ("e", json!(3).into()),
        ("", root.clone().into()),
    ] {
        assert_eq!(json::get(&root, path).cloned(), expected, "{path}");
    }
    for absent in ["list.1", r"list.\0", "map.0", "null.a", "e.0", "other"] {
        assert_eq!(json::try_get(&root, absent), Ok(OptionalValue::Unspecified), "{absent}");
    }
    for malformed in
        [".", "a.", "a..b", r"a\", r"\x", r"\ex", r"a\0", "list.00", "list.99999999999999999999"]
    {
        let error = json::try_get(&root, malformed).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidPath, malformed));
        assert!(json::get(&root, malformed).is_unspecified());
    }
}

#[test]
fn unflatten_refuses_at_once_and_without_a_large_allocation() {
    let deep = |segments: usize| vec!["a"; segments].join(".");
    assert!(json::unflatten(object(json!({deep(128): 1}))).is_ok());
    for (flat, kind, path) in [
        (json!({"a.4000000000": 1}), ErrorKind::InvalidPath, "a.4000000000"),
        (json!({"a.0": 1, "a.2.b": 1}), ErrorKind::InvalidPath, "a.2.b"),
        (json!({"0.a": 1}), ErrorKind::InvalidPath, "0.a"),
        (json!({"": 1}), ErrorKind::InvalidPath, ""),
        (json!({"a": 1, "a.b": 2}), ErrorKind::Conflict, "a.b"),
        (json!({"a": null, "a.0": 2}), ErrorKind::Conflict, "a.0"),
        (json!({"a": {}, "a.b": 2}), ErrorKind::Conflict, "a.b"),
        (json!({"a.0": 1, "a.b": 2}), ErrorKind::Conflict, "a.0"),
        (json!({deep(129): 1}), ErrorKind::LimitExceeded, &deep(129)),
    ] {
        let allocations = allocation_counter::measure(|| {
            let error = json::unflatten(object(flat)).unwrap_err();
            assert_eq!((error.kind(), error.path()), (kind, path));
        });
        assert!(allocations.bytes_total < 20_000, "{path}");
    }
}

#[test]
fn dotted_settings_become_a_typed_patch() {
    #[derive(OptionalFields)]
    struct Table {
        title: OptionalValue<String>,
        columns: Vec<Column>,
    }
    #[derive(OptionalFields)]
    struct Column {
        align: OptionalValue<u8>,
    }
    let settings = (0..12).rev().map(|index| (format!("columns.{index}.align"), json!(index)));
    let table: Table =
        serde_json::from_value(json::unflatten(settings.collect()).unwrap().into()).unwrap();
    assert!(table.title.is_unspecified());
    assert!(table.columns.iter().map(|column| column.align).eq((0..12).map(OptionalValue::Value)));
}

#[test]
fn another_separator_refuses_collisions() {
    let flat = |value| json::flatten_with(&object(value), "_").map(Value::from);
    assert_eq!(
        flat(json!({"a.b": [{"7": null}], "": {"c": []}})),
        Ok(json!({"a.b_0_7": null, "_c": []}))
    );
    let error = flat(json!({"company": {"id": 1}, "company_id": null})).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Conflict, "company_id"));
}

const AWKWARD_KEYS: &str = r"[.\\01e/~é]{0,3}";

proptest! {
    #![proptest_config(core_tests::seeded(1000))]

    #[test]
    fn unflatten_inverts_flatten(members in prop::collection::btree_map(AWKWARD_KEYS, any_json(AWKWARD_KEYS), 0..4)) {
        let nested = Map::from_iter(members);
        let flat = json::flatten(&nested);
        prop_assert_eq!(&json::unflatten(flat.clone().into_iter().rev().collect()).unwrap(), &nested);

        let root = Value::from(nested);
        for (path, leaf) in &flat {
            prop_assert_eq!(json::get(&root, path).into_specified(), Some(Some(leaf).filter(|leaf| !leaf.is_null())));
            prop_assert_eq!(root.pointer(&json::to_pointer(path).unwrap()), Some(leaf));
        }
    }

    #[test]
    fn flatten_inverts_whatever_unflatten_accepts(paths in prop::collection::btree_set(r"a[.\\01e]{0,4}", 0..4)) {
        let flat: Map<_, _> = paths.into_iter().map(|path| (path, Value::Null)).collect();
        match json::unflatten(flat.clone()) {
            Ok(nested) => prop_assert_eq!(json::flatten(&nested), flat),
            Err(error) => prop_assert!(flat.contains_key(error.path())),
        }
    }

    #[test]
    fn pruning_keeps_every_value_at_its_path(value in any_json("[ab]")) {
        let values = |value: &Value| {
            let mut flat = json::flatten(&object(json!({"root": value})));
            flat.retain(|_, leaf| leaf.is_number() || leaf.is_string());
            flat
        };
        for prune in [json::prune_nulls, json::prune_empty] {
            let mut pruned = value.clone();
            prune(&mut pruned);
            prop_assert_eq!(values(&pruned), values(&value));
            prop_assert!(!pruned.to_string().contains(":null"));
        }
    }
}

/// Without `preserve_order` the keys are sorted on both sides.
#[test]
fn keys_keep_their_order() {
    let parse = |text| serde_json::from_str::<Value>(text).unwrap();
    let mut document = parse(r#"{"z":1,"b":{"y":1,"c":[{"x":1,"d":1}]},"m":1,"a":1}"#);
    let round_trip = json::unflatten(json::flatten(document.as_object().unwrap())).unwrap();
    assert_eq!(Value::from(round_trip).to_string(), document.to_string());
    json::merge(&mut document, json!({"z": null, "b": {"c": 2}}));
    assert_eq!(document.to_string(), parse(r#"{"b":{"y":1,"c":2},"m":1,"a":1}"#).to_string());
}

#[test]
fn a_diff_to_null_shows_the_way_on() {
    let error = json::diff(&json!({"a": 1}), &json!({"a": null})).unwrap_err();
    assert!(error.message().contains("prune_nulls"), "{error}");
}
