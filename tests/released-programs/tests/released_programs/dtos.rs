//! `#[derive(OptionalFields)]`, with each of its attributes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use optional_values::OptionalValue::{self, Null, Value};
use optional_values::{self as renamed, OptionalFields};
use serde_json::json;

use crate::{from, optional_text, text};

#[derive(Debug, Default, PartialEq, OptionalFields)]
#[optional(setters, crate = renamed)]
#[serde(rename = "Other", rename_all = "camelCase", deny_unknown_fields, expecting = "an update")]
struct Update {
    #[optional(not_null)]
    #[serde(alias = "surname")]
    last_name: OptionalValue<String>,
    #[optional(required)]
    note: Option<String>,
    #[optional(with = text)]
    a: OptionalValue<u32>,
    #[optional(serialize_with = text::serialize, deserialize_with = "text::deserialize")]
    b: Option<u32>,
    #[serde(with = "optional_text")]
    c: Option<u32>,
    #[optional(with = optional_text)]
    d: Option<Option<u32>>,
    #[optional(empty_as_null)]
    age: OptionalValue<u8>,
    #[optional(untracked)]
    id: Option<u8>,
    #[optional(nested)]
    tags: OptionalValue<BTreeMap<String, Option<u8>>>,
    #[optional(replace)]
    whole: OptionalValue<Inner>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", rename(serialize = "out"))]
    list: Vec<u8>,
    #[serde(skip_serializing)]
    password: OptionalValue<String>,
    #[serde(skip)]
    cache: u8,
}

#[derive(Debug, Default, PartialEq, OptionalFields)]
#[serde(default)]
struct Inner {
    x: OptionalValue<u8>,
}

#[test]
fn field_attributes() {
    let update: Update = from(json!({
        "surname": "S", "note": null, "a": "1", "b": "2", "c": "3", "d": "4", "age": "", "id": 5,
        "tags": {"k": null}, "whole": {"x": 1}, "list": [6], "password": "p",
    }));
    assert_eq!(
        json!(update.changed_paths().unwrap()),
        json!({
            "lastName": "S", "note": null, "a": "1", "b": "2", "c": "3", "d": "4", "age": null,
            "tags.k": null, "whole": {"x": 1}, "out": [6],
        })
    );
    assert_eq!((update.id, update.password), (Some(5), "p".into()));
}

#[test]
fn setters() {
    let mut update = Update::default().with_last_name("S").with_d(Some(4));
    update.set_a(1_u32).set_b(2_u32).clear_age().clear_note();
    assert_eq!(
        json!(update),
        json!({"lastName": "S", "note": null, "a": "1", "b": "2", "d": "4", "age": ""})
    );
}

#[test]
fn generics_borrowing_and_flattening() {
    #[derive(OptionalFields)]
    #[serde(tag = "kind", bound(serialize = "T: serde::Serialize"))]
    struct Open<'a, T> {
        #[serde(borrow)]
        text: OptionalValue<Cow<'a, str>>,
        item: OptionalValue<T>,
        #[serde(skip_deserializing)]
        count: u8,
        #[serde(flatten)]
        inner: Inner,
        #[serde(flatten)]
        rest: BTreeMap<String, Option<u8>>,
    }
    let open: Open<'_, u8> = serde_json::from_str(r#"{"text":"a","x":null,"y":1}"#).unwrap();
    assert!(matches!(open.text, Value(Cow::Borrowed("a"))));
    assert_eq!(json!(open), json!({"kind": "Open", "text": "a", "count": 0, "x": null, "y": 1}));
}

#[test]
fn serdes_derive_beside_ours() {
    #[derive(serde::Serialize, serde::Deserialize, OptionalFields)]
    #[optional(no_serialize, no_deserialize)]
    struct Theirs {
        #[serde(skip_serializing_if = "OptionalValue::is_unspecified")]
        a: OptionalValue<u8>,
    }
    assert!(from::<Theirs>(json!({})).is_empty());
    assert_eq!(json!(Theirs { a: Null }), json!({"a": null}));
}
