//! `json::read`: what it accepts, and how it describes the rest.

use std::collections::BTreeMap;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use proptest::prelude::*;

#[derive(Debug, PartialEq, OptionalFields)]
struct Dto {
    #[optional(not_null)]
    #[serde(alias = "nick")]
    name: OptionalValue<String>,
    address: OptionalValue<Address>,
    others: OptionalValue<Vec<Dto>>,
    tags: OptionalValue<BTreeMap<String, u8>>,
    open: OptionalValue<Open>,
}

#[derive(Debug, PartialEq, OptionalFields)]
#[serde(deny_unknown_fields)]
struct Address {
    #[optional(required)]
    city: OptionalValue<String>,
}

#[derive(Debug, PartialEq, OptionalFields)]
#[serde(deny_unknown_fields)]
struct Open {
    own: Option<u8>,
    #[serde(flatten)]
    address: Address,
    #[serde(flatten)]
    more: More,
}

#[derive(Debug, PartialEq, OptionalFields)]
struct More {
    inner: Option<Box<Dto>>,
}

#[test]
fn each_fault_has_its_kind_and_path() {
    use ErrorKind::*;

    for (body, kind, path) in [
        (r#"{"name":1}"#, InvalidValue, "name"),
        (r#"{"name":null}"#, NullNotAllowed, "name"),
        (r#"{"others":[{},{"name":null}]}"#, NullNotAllowed, "others.1.name"),
        (r#"{"tags":{"a.b":null}}"#, NullNotAllowed, r"tags.a\.b"),
        (r#"{"tags":{"7":300}}"#, InvalidValue, r"tags.\7"),
        (r#"{"address":{}}"#, MissingField, "address.city"),
        (r#"{"address":{"town":1}}"#, UnknownField, "address.town"),
        (r#"{"address":null,"address":null}"#, DuplicateField, "address"),
        (r#"{"name":"a","nick":"b"}"#, DuplicateField, "name"),
        (r#"{"tags":{"a":1,"\u0061":2}}"#, DuplicateField, "tags.a"),
        (r#"{"open":{"own":"x"}}"#, InvalidValue, "open.own"),
        (r#"{"open":{}}"#, MissingField, "open.city"),
        (r#"{"open":{"city":null,"town":1}}"#, UnknownField, "open.town"),
        (r#"{"open":{"city":1}}"#, InvalidValue, "open.city"),
        (r#"{"open":{"city":null,"inner":{"name":null}}}"#, NullNotAllowed, "open.inner.name"),
        (
            r#"{"open":{"city":null,"inner":{"address":{"city":1}}}}"#,
            InvalidValue,
            "open.inner.address.city",
        ),
        (
            r#"{"open":{"city":null,"inner":{"others":[{"name":1}]}}}"#,
            InvalidValue,
            "open.inner.others",
        ),
        (
            r#"{"open":{"city":null,"inner":{"others":[{"name":null}]}}}"#,
            NullNotAllowed,
            "open.inner.others",
        ),
        ("[null]", InvalidValue, ""),
        (r#"{"address":[null]}"#, InvalidValue, "address"),
        (r#"{"others":[{},{"name":"a"#, Syntax, "others.1.name"),
        (r#"{"name":"a",}"#, Syntax, ""),
        ("{} {}", TrailingText, ""),
        (" \r\n", EmptyBody, ""),
        ("\u{FEFF}", EmptyBody, ""),
    ] {
        let error = json::read::<Dto>(body.as_bytes()).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, path), "{body}: {error}");
        assert!(
            error.to_string().starts_with(path) && error.to_string().ends_with(error.message())
        );
        assert_eq!(json::read_with_unknown::<Dto>(body.as_bytes()).unwrap_err(), error);
    }
}

#[test]
fn common_slips_are_named() {
    for (body, cause) in [
        ("{", "cut short"),
        ("{\n  // note\n}", "comments"),
        ("```json\n{}\n```", "code fence"),
        (r#"{"é": -Infinity}"#, "Infinity"),
        ("{“name”: 1}", "double quotes"),
    ] {
        let error = json::read::<Dto>(body.as_bytes()).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn depth_is_limited_even_under_an_ignored_key() {
    let nested = |arrays: usize| format!(r#"{{"x":{}{}}}"#, "[".repeat(arrays), "]".repeat(arrays));
    assert!(json::read::<Dto>(nested(126).as_bytes()).is_ok());
    let recursive = format!("{}{}", r#"{"others":["#.repeat(63), "]}".repeat(63));
    assert!(json::read_with_unknown::<Dto>(recursive.as_bytes()).is_ok());
    for body in [nested(127), nested(100_000), r#"{"others":["#.repeat(1000)] {
        assert_eq!(
            json::read::<Dto>(body.as_bytes()).unwrap_err().kind(),
            ErrorKind::LimitExceeded
        );
    }
}

#[test]
fn utf8_and_utf16_read_alike_and_other_encodings_are_named() {
    let text = "\r\n{\"name\": \"Zoë 🦀\"}";
    let expected = json::read::<Dto>(text.as_bytes()).unwrap();
    assert_eq!(expected.name, "Zoë 🦀".into());
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        assert_eq!(json::read::<Dto>(text.as_bytes()).unwrap(), expected);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            assert_eq!(json::read::<Dto>(&bytes).unwrap(), expected);
            assert_eq!(
                json::read::<Dto>(&bytes[..bytes.len() - 1]).unwrap_err().kind(),
                ErrorKind::Encoding
            );
        }
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            let bytes: Vec<u8> = text.chars().map(u32::from).flat_map(order).collect();
            assert!(json::read::<Dto>(&bytes).unwrap_err().message().contains("UTF-32"));
        }
    }
    let latin1 = json::read::<Dto>(b"{\n\"name\":\"Zo\xEB\"}").unwrap_err();
    assert_eq!(
        latin1.message(),
        "the body is not UTF-8: line 2 has the byte 0xEB; use the UTF-8 encoding"
    );
    assert_eq!(json::read::<Dto>(b"\xFF\xFE\x00\xD8").unwrap_err().kind(), ErrorKind::Encoding);
}

#[test]
fn ignored_keys_are_listed_by_path() {
    let body = br#"{"Name":null,"others":[{"a.b":{"c":1}}],"tags":{"kept":1}}"#;
    assert_eq!(json::read_with_unknown::<Dto>(body).unwrap().1, ["Name", r"others.0.a\.b"]);
}

proptest! {
    #![proptest_config(core_tests::seeded(2000))]

    #[test]
    fn a_damaged_body_is_refused_or_read_as_serde_json_reads_it(position in 0..60_usize, byte: u8, cut in 0..200_usize) {
        let mut body = br#"{"name":"a","address":{"city":null},"others":[{"tags":{"a":1}}]}"#.to_vec();
        body[position] = byte;
        body.truncate(cut);
        prop_assert_eq!(json::read::<Dto>(&body).ok(), serde_json::from_slice(&body).ok());
    }
}

#[test]
fn a_number_that_overflows_an_f32_is_refused_inside_a_replaced_value() {
    #[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
    enum Shape {
        Point { at: (f32, Option<f32>) },
    }
    #[derive(optional_values::Patchable)]
    struct Inner {
        weights: Vec<f32>,
    }
    #[derive(optional_values::Patchable)]
    struct Model {
        vector: Vec<f32>,
        wide: Vec<f64>,
        #[patch(replace)]
        shapes: std::collections::BTreeMap<String, Shape>,
        #[patch(nested)]
        #[serde(flatten)]
        inner: Inner,
    }
    for (body, path) in [
        (r#"{"vector":[1,1e39]}"#, "vector.1"),
        (r#"{"shapes":{"a":{"Point":{"at":[0,-1e39]}}}}"#, "shapes.a.Point.at.1"),
        (r#"{"weights":[1e39]}"#, "weights.0"),
    ] {
        let first = json::read::<ModelPatch>(body.as_bytes()).err().unwrap();
        assert!(path.starts_with(first.path()) && !first.path().is_empty(), "{first}");
        let all = json::read_all::<ModelPatch>(body.as_bytes()).err().unwrap();
        assert!(all.iter().any(|error| error.path() == path), "{all}");
    }
    assert!(
        json::read::<ModelPatch>(br#"{"vector":[3.4028235e38],"wide":[1e39],"weights":[1e38]}"#)
            .is_ok()
    );
}
