//! Loading and checking a spec.

use optional_values::{ErrorKind, Mapping};
use serde_json::{Value, json};

#[test]
fn a_spec_loads_through_any_format() {
    let from_yaml: Mapping =
        serde_norway::from_str("version: 1\nfields:\n  a.b: {from: x, default: null}").unwrap();
    let from_toml: Mapping = toml::from_str("version = 1\nfields.'a.b' = { from = 'x' }").unwrap();
    assert_eq!(from_yaml.apply(&json!({})), Ok(json!({"a": {"b": null}}).into()));
    assert_eq!(from_toml.apply(&json!({"x": 1})), Ok(json!({"a": {"b": 1}}).into()));
    assert!(
        toml::from_str::<Mapping>("version = 1\nfields.a = 7")
            .unwrap_err()
            .to_string()
            .contains("fields.a: ")
    );
}

#[track_caller]
fn refused_at(spec: &Value, path: &str) {
    let error = Mapping::new(spec).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidSpec, path), "{error}");
}

#[test]
fn the_version_is_checked() {
    refused_at(&json!({}), "version");
    refused_at(&json!({"version": 2}), "version");
    refused_at(&json!([]), "");
}

#[test]
fn errors_point_into_the_spec() {
    for (rule, path) in [
        (json!({"form": "a"}), "form"),
        (json!({"from": 1}), "from"),
        (json!({"from": "a..b"}), "from"),
        (json!({"from": vec!["a"; 129].join(".")}), "from"),
        (json!({"from": "a", "value": 1}), "value"),
        (json!({"required": true, "default": 1}), "default"),
        (json!({"required": "yes"}), "required"),
        (json!({"call": "unknown"}), "call"),
        (json!({"recase": "kebab"}), "recase"),
        (json!({"matching": "a)|(b"}), "matching"),
        (json!({"matching": "(a{1000}){1000}"}), "matching"),
        (json!({"matching": "(a)", "rename": "$2"}), "rename"),
        (json!({"replace": {"find": "(", "with": ""}}), "replace.find"),
        (json!({"replace": {"find": "(.+)", "with": "$1kg"}}), "replace.with"),
        (json!({"replace": {"find": "a"}}), "replace.with"),
        (json!({"first_of": []}), "first_of"),
        (json!({"first_of": ["a", 1]}), "first_of.1"),
        (json!({"each": "a", "fields": {}}), "fields"),
        (json!({"each": vec!["a"; 33]}), "each"),
        (json!({"each": "a", "item": {"from": "b", "scope": 2}}), "item.scope"),
        (json!({"from": "a", "scope": "parent"}), "scope"),
        (json!({"index": true}), "index"),
        (json!({"when": {"from": "a", "is": "empty"}}), "when.is"),
        (json!({"fields": {"a": "x", "a.b": "y"}}), r"fields.a\.b"),
        (json!({"fields": {"a.4000000000": "x"}}), r"fields.a\.4000000000"),
        (json!({"fields": {"": "x"}}), r"fields.\e"),
    ] {
        refused_at(&json!({"version": 1, "fields": {"f": rule}}), &format!("fields.f.{path}"));
    }
    let named_groups =
        json!({"version": 1, "replace": {"find": "(?<n>.+)", "with": "$$${n}${1}kg"}});
    assert_eq!(Mapping::new(&named_groups).unwrap().apply(&json!(1)), Ok(json!("$11kg").into()));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| {
        let mut spec = (0..depth).fold(json!("a"), |rule, _| json!({"when": rule}));
        spec["version"] = 1.into();
        spec
    };
    assert!(Mapping::new(&nested(32)).is_ok());
    assert!(Mapping::new(&json!({"version": 1, "each": vec!["a"; 32]})).is_ok());
    refused_at(&nested(33), &["when"; 32].join("."));
}
