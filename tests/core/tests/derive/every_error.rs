//! `json::read_all`.
#![allow(dead_code, reason = "the types are only read")]

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use core_tests::any_json;
use optional_values::ErrorKind::{
    self, DuplicateField, InvalidValue, MissingField, NullNotAllowed, UnknownField,
};
use optional_values::{OptionalFields, OptionalValue, json};
use proptest::prelude::*;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Debug, PartialEq, OptionalFields)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Order {
    #[optional(not_null)]
    last_name: OptionalValue<String>,
    #[optional(required)]
    note: OptionalValue<String>,
    lines: OptionalValue<Vec<Line>>,
    by_number: OptionalValue<BTreeMap<u8, OptionalValue<Line>>>,
    #[serde(skip_serializing)]
    pin: OptionalValue<Vec<u8>>,
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Line {
    count: u8,
    #[serde(flatten)]
    price: Price,
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Price {
    net: OptionalValue<u8>,
    tax: OptionalValue<u8>,
}

#[track_caller]
fn assert_errors<T: DeserializeOwned>(body: &str, expected: &[(&str, ErrorKind)]) {
    let errors = json::read_all::<T>(body.as_bytes()).err().expect("it was read");
    let mut found: Vec<_> = errors.iter().map(|error| (error.path(), error.kind())).collect();
    found.sort_by_key(|(path, _)| *path);
    assert_eq!(found, expected, "{errors}");
}

#[test]
fn every_bad_field_is_reported_at_any_depth() {
    let body = r#"{"lastName": null, "last_name": "A", "byNumber": {"1": {"count": -1}, "x": null, "2": {}},
        "lines": [{"count": "many", "net": true, "tax": []}, {"count": 1}, 7, {"net": "\"}"}]}"#;
    let expected = [
        (r"byNumber.\1.count", InvalidValue),
        (r"byNumber.\2.count", MissingField),
        ("byNumber.x", InvalidValue),
        ("lastName", NullNotAllowed),
        ("last_name", UnknownField),
        ("lines.0.count", InvalidValue),
        ("lines.0.net", InvalidValue),
        ("lines.0.tax", InvalidValue),
        ("lines.2", InvalidValue),
        ("lines.3.count", MissingField),
        ("lines.3.net", InvalidValue),
        ("note", MissingField),
    ];
    assert_errors::<Order>(body, &expected);
}

#[test]
fn an_unknown_variant_is_one_error() {
    let body = r#"[{"c":1},{"a":{"d":1}},"y"]"#;
    assert_errors::<Vec<Tagged>>(
        body,
        &[("0", InvalidValue), ("1.a.d", InvalidValue), ("2", InvalidValue)],
    );
}

#[test]
fn a_close_key_gets_a_hint() {
    for (key, hint) in [
        ("last_name", Some("lastName")),
        ("ntoe", Some("note")),
        ("line", Some("lines")),
        ("colour", None),
        ("nota", Some("note")),
        ("xnote", Some("note")),
        ("ote", Some("note")),
        ("nat", None),
        ("otne", None),
        ("xxpin", None),
        ("lstnme", Some("lastName")),
        ("lxxtnxme", None),
    ] {
        let errors = json::read_all::<Order>(json!({"note": null, key: 1}).to_string().as_bytes());
        let message = errors.unwrap_err().to_string();
        let found =
            message.split_once("did you mean `").and_then(|(_, rest)| rest.split('`').next());
        assert_eq!(found, hint, "{message}");
    }
}

#[test]
fn it_stops_at_fifty_and_says_so() {
    for (count, is_truncated) in [(50, false), (51, true), (10_000, true)] {
        let errors =
            json::read_all::<Vec<u8>>(json!(vec![true; count]).to_string().as_bytes()).unwrap_err();
        assert_eq!((errors.iter().count(), errors.is_truncated()), (50, is_truncated));
        assert_eq!(errors.to_string().contains("stopped after 50"), is_truncated);
    }
}

#[test]
fn a_long_key_is_not_copied_fifty_times() {
    let body = json!({"k".repeat(100_000): vec![true; 50]}).to_string();
    let errors = json::read_all::<BTreeMap<String, Vec<u8>>>(body.as_bytes()).unwrap_err();
    assert_eq!((errors.iter().count(), errors.is_truncated()), (1, true));
}

#[test]
fn a_message_is_short_and_keeps_a_secret() {
    let body =
        json!({"note": null, "lines": "é".repeat(5000), "pin": ["hunter2", 31337]}).to_string();
    let errors = json::read_all::<Order>(body.as_bytes()).unwrap_err();
    assert!(
        errors.iter().map(optional_values::Error::path).eq(["lines", "pin.0", "pin.1"]),
        "{errors}"
    );
    assert!(errors.iter().all(|error| error.message().chars().count() <= 300));
    let first = json::read::<Order>(br#"{"pin":"hunter2"}"#).unwrap_err();
    let shown = format!("{errors:?} {first:?}");
    assert!(!shown.contains("hunter2") && !shown.contains("31337"), "{shown}");
}

#[test]
fn a_message_is_cut_only_beyond_300_characters() {
    let message = |length: usize| {
        let body = json!(["x".repeat(length)]).to_string();
        json::read_all::<Vec<Refused>>(body.as_bytes()).unwrap_err().first().message().to_owned()
    };
    assert_eq!(message(300), "x".repeat(300));
    assert_eq!(message(301), format!("{}\u{2026}{}", "x".repeat(180), "x".repeat(119)));
}

/// Fails with the text that it is given.
#[derive(Debug, Serialize, Deserialize)]
#[serde(try_from = "String")]
struct Refused;

impl TryFrom<String> for Refused {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Err(text)
    }
}

#[test]
fn a_hidden_field_still_tells_of_keys_and_nulls() {
    #[derive(Debug, OptionalFields)]
    struct Vault {
        #[serde(skip_serializing)]
        line: Line,
        #[serde(skip_serializing)]
        pin: u8,
    }
    let expected = [("line.count", MissingField), ("pin", NullNotAllowed)];
    assert_errors::<Vault>(r#"{"line":{},"pin":null}"#, &expected);
}

#[test]
fn a_tuple_gives_one_error_and_the_reading_goes_on() {
    let body = r#"[[1,true],["a",true],[1,true,3],[1],[1,2]]"#;
    let expected = ["1.0", "2", "3", "4.1"].map(|path| (path, InvalidValue));
    assert_errors::<Vec<(u8, bool)>>(body, &expected);
}

#[test]
fn a_type_that_forgives_an_error_adds_none() {
    #[serde_with::serde_as]
    #[derive(Debug, OptionalFields)]
    struct Lenient {
        #[serde_as(as = "serde_with::DefaultOnError")]
        first: Vec<u8>,
        second: Price,
        third: u8,
    }
    let body = r#"{"first":[true],"second":{"net":1},"third":true}"#;
    assert_errors::<Lenient>(body, &[("third", InvalidValue)]);
}

#[test]
fn an_error_that_only_serde_can_see_is_kept() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Plain {
        size: u8,
    }
    #[derive(Debug, OptionalFields)]
    struct Outer {
        own: u8,
        #[serde(flatten)]
        #[optional(untracked)]
        plain: Plain,
    }
    let expected = [("own", InvalidValue), ("size", MissingField)];
    assert_errors::<Outer>(r#"{"own":true}"#, &expected);
}

#[test]
fn a_good_body_is_read_once() {
    static READS: AtomicUsize = AtomicUsize::new(0);
    struct Counted<T>(T);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
        fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            READS.fetch_add(1, Ordering::Relaxed);
            T::deserialize(from).map(Self)
        }
    }
    let body = |keys: u32| {
        let members = (0..keys).map(|key| {
            format!(r#""{key}":1,"key{key}":[{{}}],"{key} is long":{{"a":1}},"\n{key}":null,"#)
        });
        format!(r#"{{{}"net":1}}"#, members.collect::<Vec<_>>().concat())
    };
    for body in [body(0), body(15), body(500)] {
        json::read::<Counted<Price>>(body.as_bytes()).unwrap();
        json::read_all::<Counted<Value>>(body.as_bytes()).unwrap();
    }
    assert_eq!(READS.load(Ordering::Relaxed), 6);
}

#[test]
fn one_pass_finds_a_key_that_appears_twice_wherever_it_is() {
    let many = (0..100).map(|key| format!(r#""k{key}":1,"#)).collect::<Vec<_>>().concat();
    for (members, path) in [
        (r#""net":1,"net":1"#, "net"),
        (r#""x":1,"x":1"#, "x"),
        (r#""x":1,"\u0078":1"#, "x"),
        (r#""x":[{"a long key, twice":1,"b":{},"a long key, twice":1}]"#, "x.0.a long key, twice"),
        (&format!(r#"{many}"k7":1"#), "k7"),
    ] {
        let (body, expected) = (format!(r#"{{"count":1,{members}}}"#), [(path, DuplicateField)]);
        assert_errors::<Price>(&body, &expected);
        assert_errors::<Line>(&body, &expected);
        assert_errors::<Value>(&body, &expected);
        assert_errors::<IgnoredAny>(&body, &expected);
        assert_errors::<Box<serde_json::value::RawValue>>(&body, &expected);
    }
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Mixed {
    #[optional(not_null)]
    a: OptionalValue<Vec<Mixed>>,
    b: OptionalValue<BTreeMap<String, Either>>,
    c: OptionalValue<Box<Serdes>>,
    #[serde(flatten)]
    flat: Flat,
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Flat {
    d: OptionalValue<(u8, Option<String>)>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Serdes {
    a: Option<Mixed>,
    b: Tagged,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Either {
    Number(u8),
    Flat(Flat),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Tagged {
    X,
    A(Flat),
    B { a: u8 },
}

proptest! {
    #![proptest_config(core_tests::seeded(5000))]

    #[test]
    fn it_agrees_with_read_and_with_serde_json(body in any_json("[a-d]")) {
        let body = body.to_string();
        let (one, all) = (json::read::<Mixed>(body.as_bytes()), json::read_all::<Mixed>(body.as_bytes()));
        let theirs = serde_json::from_str::<Mixed>(&body).ok();
        prop_assert_eq!([one.as_ref().ok(), all.as_ref().ok()], [theirs.as_ref(); 2]);
        if let (Err(one), Err(all)) = (one, all) {
            prop_assert_eq!(all.iter().filter(|error| (error.path(), error.kind()) == (one.path(), one.kind())).count(), 1);
        }
    }

    /// The oracle reads each line on its own.
    #[test]
    fn exactly_the_bad_items_are_reported(items in prop::collection::vec(any_json("count|net"), 0..8)) {
        let bad = items.iter().enumerate().filter(|(_, item)| Line::deserialize(*item).is_err());
        let errors = json::read_all::<Vec<Line>>(json!(items).to_string().as_bytes()).err();
        let mut found: Vec<_> = errors.iter().flatten().map(|error| error.path()[..1].to_owned()).collect();
        found.dedup();
        prop_assert_eq!(found, bad.map(|(index, _)| index.to_string()).collect::<Vec<_>>());
    }
}

#[test]
fn an_error_is_not_put_where_a_type_has_swallowed_another() {
    #[allow(clippy::unnecessary_wraps)]
    fn or_default<'de, T: Deserialize<'de> + Default, D: serde::Deserializer<'de>>(
        from: D,
    ) -> Result<T, D::Error> {
        Ok(T::deserialize(from).unwrap_or_default())
    }
    #[derive(Debug, OptionalFields)]
    struct Lenient {
        #[serde(deserialize_with = "or_default")]
        lax: u8,
        y: u8,
    }
    for (body, kind) in [(r#"{"lax":-1,"y":300}"#, InvalidValue), (r#"{"lax":-1}"#, MissingField)] {
        assert_errors::<Lenient>(body, &[("y", kind)]);
        assert_eq!(json::read::<Lenient>(body.as_bytes()).unwrap_err().path(), "y");
        assert_eq!(json::read_with_unknown::<Lenient>(body.as_bytes()).unwrap_err().path(), "y");
    }
    let list = r#"[{"lax":"x","y":1},{"lax":1,"y":true}]"#;
    assert_errors::<Vec<Lenient>>(list, &[("1.y", InvalidValue)]);
}
