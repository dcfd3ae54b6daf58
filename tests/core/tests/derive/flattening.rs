//! Each key of a flattened DTO is taken once.

use std::collections::BTreeMap;
use std::sync::Arc;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use serde_json::{Value, json};

use crate::{read, write};

#[derive(Debug, OptionalFields)]
struct Inner {
    #[serde(alias = "old")]
    a: OptionalValue<u8>,
    ratio: OptionalValue<f64>,
    child: OptionalValue<Box<Self>>,
}

#[derive(Debug, OptionalFields)]
struct Middle {
    b: OptionalValue<u8>,
    #[serde(flatten)]
    inner: Inner,
}

#[derive(Debug, OptionalFields)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(flatten)]
    middle: Middle,
}

#[test]
fn a_catch_all_gets_only_the_rest() {
    #[derive(OptionalFields)]
    struct Last {
        #[serde(flatten)]
        middle: Middle,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    #[derive(OptionalFields)]
    struct First {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
        #[serde(flatten)]
        middle: Middle,
    }
    let body = r#"{"old":null,"b":2,"c":3}"#;
    assert_eq!(write(&read::<Last>(body)), r#"{"b":2,"a":null,"c":3}"#);
    assert_eq!(write(&read::<First>(body)), r#"{"c":3,"b":2,"a":null}"#);
}

#[test]
fn only_an_unknown_key_is_denied() {
    assert!(read::<Strict>(r#"{"a":null,"b":2}"#).specified_fields().eq(["b", "a"]));
    let error = json::read::<Strict>(br#"{"a":1,"c":3}"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::UnknownField, "c"));
}

/// Under `arbitrary_precision`, serde buffers a float as an object.
#[test]
fn a_buffered_float_is_a_number() {
    assert_eq!(read::<Strict>(r#"{"ratio":1.5}"#).middle.inner.ratio, 1.5.into());
    assert_eq!(json::read::<Strict>(br#"{"child":1.5}"#).unwrap_err().path(), "child");
}

#[test]
fn free_form_json_and_pointers_can_be_flattened() {
    #[derive(OptionalFields)]
    struct Owned {
        #[serde(flatten)]
        shared: Arc<Inner>,
        #[serde(flatten)]
        rest: Value,
    }
    #[derive(OptionalFields)]
    #[optional(no_deserialize)]
    struct Borrowed<'a> {
        #[serde(flatten)]
        owned: &'a Owned,
    }
    let owned: Owned = read(r#"{"a":1,"z":null}"#);
    assert_eq!(owned.rest, json!({"z": null}));
    let borrowed = Borrowed { owned: &owned };
    assert!(borrowed.specified_fields().eq(["a", "z"]));
    assert_eq!(borrowed.specified_paths(), ["a", "z"]);
    assert_eq!(write(&borrowed), r#"{"a":1,"z":null}"#);
}

#[test]
fn every_catch_all_gets_a_key() {
    #[derive(OptionalFields)]
    struct Two {
        #[serde(flatten)]
        first: BTreeMap<String, u8>,
        #[serde(flatten)]
        second: BTreeMap<String, u8>,
    }
    let two: Two = read(r#"{"a":1}"#);
    assert_eq!((two.first.len(), two.second.len()), (1, 1));
}

#[derive(Debug, serde::Serialize, serde::Deserialize)]
struct Paging {
    limit: u8,
}

#[test]
fn the_keys_of_a_serde_struct_are_no_change() {
    #[derive(OptionalFields)]
    struct Search {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
        #[serde(flatten)]
        #[optional(untracked)]
        paging: Paging,
    }
    #[derive(OptionalFields)]
    struct Outer {
        search: Box<Search>,
    }
    let outer: Outer = read(r#"{"search":{"limit":5,"q":null}}"#);
    assert_eq!((outer.search.paging.limit, json!(outer.search.rest)), (5, json!({"q": null})));
    assert_eq!(json!(outer.changed_paths().unwrap()), json!({"search.q": null}));
    assert_eq!(outer.specified_paths(), ["search.q"]);
}

#[test]
fn a_hint_may_name_a_flattened_key() {
    #[derive(Debug, OptionalFields)]
    #[serde(deny_unknown_fields)]
    struct Listing {
        #[serde(flatten)]
        middle: Middle,
        #[serde(flatten)]
        #[optional(untracked)]
        paging: Paging,
    }
    for (key, hint) in [("Ratio", "`ratio`"), ("limt", "`limit`")] {
        let body = json!({"limit": 1, key: 1}).to_string();
        let error = json::read::<Listing>(body.as_bytes()).unwrap_err();
        assert!(error.path() == key && error.message().contains(hint), "{error}");
    }
}

#[test]
fn a_buffered_float_is_finite() {
    assert!(serde_json::from_str::<Strict>(r#"{"ratio":1e999}"#).is_err());
}
