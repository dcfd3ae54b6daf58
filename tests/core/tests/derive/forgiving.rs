//! Types that swallow errors cannot make a reader accept bad JSON, or run without end.

use std::fmt;
use std::marker::PhantomData;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use proptest::prelude::*;
use serde::de::{DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

/// The items of a list, or the values of an object, that are good. `AS` picks what it asks for.
#[derive(Debug, PartialEq, Serialize)]
struct Good<T, const AS: char = 'a'>(Vec<T>);

impl<'de, T: Deserialize<'de>, const AS: char> Deserialize<'de> for Good<T, AS> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let skipper = Skipper(PhantomData);
        match AS {
            's' => from.deserialize_seq(skipper),
            'b' => from.deserialize_bytes(skipper),
            _ => from.deserialize_any(skipper),
        }
        .map(Self)
    }
}

struct Skipper<T>(PhantomData<T>);

/// The bodies are short, so this many turns would be the start of no end.
fn good_ones<T, E>(next: impl FnMut() -> Option<Result<T, E>>) -> Vec<T> {
    let turns = std::iter::from_fn(next).enumerate().inspect(|(turn, _)| assert!(*turn < 1000));
    turns.filter_map(|(_, item)| item.ok()).collect()
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Skipper<T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        Ok(good_ones(|| list.next_element().transpose()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Vec<T>, A::Error> {
        Ok(good_ones(|| {
            map.next_key::<String>().transpose().map(|key| key.and_then(|_| map.next_value()))
        }))
    }
}

/// `None` for whatever is no `T`.
#[derive(Debug, PartialEq, Serialize)]
struct Maybe<T>(Option<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Maybe<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(from).ok()))
    }
}

#[derive(Debug, OptionalFields)]
struct Body {
    a: OptionalValue<Good<u8, 's'>>,
    b: OptionalValue<Good<Good<u8, 'b'>>>,
    c: OptionalValue<Maybe<Box<Body>>>,
}

fn kinds<T: DeserializeOwned>(body: &str) -> Option<ErrorKind> {
    let body = body.as_bytes();
    let one = json::read::<T>(body).err().map(|error| error.kind());
    assert_eq!(json::read_with_unknown::<T>(body).is_ok(), one.is_none());
    assert_eq!(json::read_all::<T>(body).is_ok(), one.is_none());
    one
}

#[test]
fn bad_json_is_bad_json() {
    for body in [
        r#"{"a":[1,]}"#,
        r#"{"a":[1,2"#,
        r#"{"b":{"x":[],}}"#,
        r#"{"b":{"x" [1]}}"#,
        r#"{"c":tru}"#,
    ] {
        assert_eq!(kinds::<Body>(body), Some(ErrorKind::Syntax), "{body}");
    }
    let deep = format!("{}{}", r#"{"c":"#.repeat(400), "}".repeat(400));
    assert_eq!(kinds::<Body>(&deep), Some(ErrorKind::LimitExceeded));
}

#[test]
fn a_bad_scalar_is_skipped() {
    let body: Body = json::read(br#"{"a":[1,"x","x",300,2],"c":7}"#).unwrap();
    assert_eq!(body.a, Good(vec![1, 2]).into());
    assert_eq!(json::read::<Maybe<u8>>(b"[1]"), Ok(Maybe(None)));
}

#[test]
fn what_the_parser_cannot_skip_is_an_error_and_is_not_misread() {
    for body in [r#"{"a":[1,{},2]}"#, r#"{"b":[[1,[]]]}"#, r#"{"c":{"b":1,"a":[1]}}"#] {
        assert_eq!(kinds::<Body>(body), Some(ErrorKind::InvalidValue), "{body}");
    }
}

proptest! {
    #![proptest_config(core_tests::seeded(5000))]

    #[test]
    fn whatever_is_read_is_json(body in core_tests::any_json("[a-c]"), at: prop::sample::Index, with in r#"[\[\]{},:"1]?"#) {
        let mut body = body.to_string();
        kinds::<Body>(&body);
        let at = at.index(body.len());
        body.replace_range(at..=at, &with);
        if kinds::<Body>(&body).and(kinds::<Good<Maybe<Good<u8>>>>(&body)).is_none() {
            prop_assert!(serde_json::from_str::<Value>(&body).is_ok(), "{}", body);
        }
    }
}
