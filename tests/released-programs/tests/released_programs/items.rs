//! The types and functions.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use optional_values::{Error, ErrorKind, OptionalFields, Presence, json};
use serde_json::{Map, json};

#[test]
fn the_value() {
    const ABSENT: bool = Unspecified::<u8>.is_unspecified();
    let mut age = Value(7_u8);
    assert!(ABSENT && age.is_specified() && age.is_value() && !age.is_null());
    assert_eq!(
        (age.presence(), age.value(), age.into_value()),
        (Presence::Value, Some(&7), Some(7))
    );
    assert_eq!((age.specified(), age.into_specified()), (Some(Some(&7)), Some(Some(7))));
    assert_eq!((age.unwrap_specified(), Null.specified_or(Some(1))), (Some(7), None));
    assert_eq!(OptionalValue::<u8>::from_specified(Some(None)), OptionalValue::null_if_none(None));
    assert_eq!(OptionalValue::<u8>::unspecified_if_none(None), OptionalValue::default());
    assert_eq!((age.overridden_by(Null), OptionalValue::diff(&Some(1), &None)), (Null, Null));
    assert_eq!(age.validate(|age| Err(*age)), Err(7));
    assert_eq!(Null::<u8>.validate_specified(|age| age.map(drop).ok_or(())), Err(()));
    assert_eq!((age.as_ref().copied(), age.as_ref().cloned()), (age, age));
    assert_eq!(age.as_mut().map(|age| *age).and_then(|_| Null::<u8>), Null);
    assert_eq!((age.replace(8), age.take(), age), (Value(7), Value(8), Unspecified));
    assert_eq!(OptionalValue::<String>::from("a").as_deref(), Value("a"));
    assert_eq!(Value("7").map(str::parse::<u8>).transpose(), Ok(7.into()));
    assert_eq!(Option::<Option<u8>>::from(Null), Some(None));

    let mut stored = Some(1);
    Null.assign_to(&mut stored);
    assert_eq!(stored, None);
    assert!(BTreeSet::from([Value(0), Null, Unspecified]).into_iter().eq([
        Unspecified,
        Null,
        Value(0)
    ]));
    assert_eq!(HashSet::from([Null::<u8>, Null]).len(), 1);
    assert!(!Presence::default().is_specified() && Presence::Unspecified < Presence::Null);
    assert_eq!(Presence::Null.to_string(), "null");
}

/// The one thing that a feature takes away: with `validator`, `T` must be `'static`.
#[cfg(not(feature = "integrations"))]
#[test]
fn a_rule_runs_on_a_borrowed_value() {
    let text = String::from("a");
    assert_eq!(Value(text.as_str()).validate(|text| Err(text.len())), Err(1));
}

#[test]
fn the_error() {
    fn is_an_error(_: &(impl std::error::Error + Clone + Eq + Send + Sync + 'static)) {}

    use ErrorKind::*;
    let kinds = [
        Encoding,
        EmptyBody,
        Syntax,
        TrailingText,
        LimitExceeded,
        InvalidValue,
        NullNotAllowed,
        MissingField,
        DuplicateField,
        UnknownField,
        Unwritable,
        Conversion,
        Inexpressible,
        InvalidPath,
        Conflict,
        InvalidSpec,
    ];
    assert!(kinds.map(|kind| kind as usize).into_iter().eq(0..16));
    let error: Error = json::read::<BTreeMap<String, u8>>(br#"{"a":null}"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (NullNotAllowed, "a"));
    assert_eq!(error.to_string(), format!("a: {}", error.message()));
    is_an_error(&error);
}

#[test]
fn the_trait_can_be_implemented_by_hand_and_is_on_maps() {
    #[derive(serde::Serialize)]
    struct ByHand {
        a: u8,
    }
    impl OptionalFields for ByHand {
        fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
            [("a", Presence::Value), ("b", Presence::Unspecified)].into_iter()
        }
    }
    let by_hand = Box::new(ByHand { a: 1 });
    assert!(by_hand.specified_fields().eq(["a"]) && by_hand.unspecified_fields().eq(["b"]));
    assert!(by_hand.is_specified("a") && !by_hand.is_empty() && by_hand.presence("c").is_none());
    assert_eq!(by_hand.changed_fields(), by_hand.changed_paths());

    assert!(BTreeMap::from([("a", None::<u8>)]).null_fields().eq(["a"]));
    assert!(HashMap::from([("a", Null::<u8>)]).null_fields().eq(["a"]));
    assert!(Map::from_iter([("a".into(), json!(null))]).null_fields().eq(["a"]));
}

#[test]
fn untyped_json() -> Result<(), Error> {
    let (mut document, unknown): (serde_json::Value, Vec<String>) =
        json::read_with_unknown(br#"{"a":{"b":null,"c":[1]}}"#)?;
    assert!(unknown.is_empty());
    assert_eq!((json::get(&document, "a.b"), json::try_get(&document, "x")?), (Null, Unspecified));
    assert_eq!(
        (json::to_pointer("a.0")?, json::escape_key("a.b")),
        ("/a/0".into(), r"a\.b".into())
    );

    let object = document.as_object().unwrap();
    assert_eq!(json!(json::flatten(object)), json!({"a.b": null, "a.c.0": 1}));
    assert_eq!(json!(json::flatten_with(object, "_")?), json!({"a_b": null, "a_c_0": 1}));
    assert_eq!(&json::unflatten(json::flatten(object))?, object);

    json::prune_nulls(&mut document);
    let patch = json::diff(&document, &json!({"a": {}}))?;
    json::merge(&mut document, json::compose(patch, json!({"d": 1}))?);
    json::prune_empty(&mut document);
    assert_eq!(document, json!({"d": 1}));
    Ok(())
}
