//! A secret in `Debug`, and a masked secret that a client sends back.
#![allow(dead_code)]

use std::collections::BTreeMap;

use optional_values::{OptionalValue, Patchable};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};

use crate::{apply, from, to};

#[test]
fn debug_shows_the_state_of_a_secret_but_not_its_value() {
    #[derive(Patchable)]
    #[patch(derive(Clone, Debug))]
    struct Login {
        r#type: u8,
        #[serde(skip_serializing)]
        #[patch(include)]
        pin: Option<String>,
    }
    let shown = |body: Value| format!("{:?}", from::<LoginPatch>(body));
    assert_eq!(
        shown(json!({"type": 1, "pin": "1234"})),
        "LoginPatch { type: Value(1), pin: Value(<hidden>) }"
    );
    assert_eq!(shown(json!({"pin": null})), "LoginPatch { type: Unspecified, pin: Null }");
}

#[test]
fn debug_hides_a_secret_in_a_variant_and_a_flattened_field() {
    #[derive(Patchable)]
    #[patch(derive(std::fmt::Debug))]
    enum Auth {
        Anonymous,
        Name(String),
        Token(
            #[serde(skip_serializing)]
            #[patch(include)]
            String,
        ),
        Basic {
            #[patch(attribute(serde(skip_serializing)))]
            password: String,
            #[serde(flatten, skip_serializing)]
            #[patch(nested, include)]
            headers: BTreeMap<String, String>,
        },
    }
    for (body, expected) in [
        (json!("Anonymous"), "Anonymous"),
        (json!({"Name": "a"}), r#"Name("a")"#),
        (json!({"Token": "t"}), "Token(<hidden>)"),
        (
            json!({"Basic": {"password": "p", "key": "k"}}),
            "Basic(AuthBasicPatch { password: Value(<hidden>), headers: <hidden> })",
        ),
    ] {
        assert_eq!(format!("{:?}", from::<AuthPatch>(body)), expected);
    }
}

#[test]
fn debug_has_the_bounds_of_the_standard_derive() {
    #[derive(Debug, Patchable)]
    #[patch(derive(Debug))]
    struct Inner {
        n: u8,
    }
    #[derive(Patchable)]
    #[patch(derive(Debug), no_diff)]
    struct Generic<'a, T, U, const N: usize> {
        #[patch(nested)]
        inner: T,
        #[patch(skip, default)]
        unused: Option<&'a U>,
        #[serde(skip_serializing)]
        #[patch(include)]
        pin: u8,
    }
    let shown =
        format!("{:?}", from::<GenericPatch<Inner, u8, 1>>(json!({"inner": {"n": 1}, "pin": 7})));
    assert_eq!(
        shown,
        "GenericPatch { inner: Value(InnerPatch { n: Value(1) }), pin: Value(<hidden>) }"
    );
}

#[test]
fn a_mask_that_is_sent_back_leaves_the_secret_alone() {
    fn mask<T, S: Serializer>(_: &T, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str("***")
    }
    fn unless_masked<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<OptionalValue<String>, D::Error> {
        let sent = OptionalValue::<String>::deserialize(from)?;
        Ok(sent
            .and_then(|text| OptionalValue::unspecified_if_none((text != "***").then_some(text))))
    }
    #[derive(Debug, PartialEq, Serialize, Patchable)]
    struct Hook {
        #[serde(serialize_with = "mask")]
        #[patch(attribute(serde(deserialize_with = "unless_masked")))]
        token: String,
        #[serde(serialize_with = "mask")]
        #[patch(attribute(serde(deserialize_with = "unless_masked")))]
        spare: Option<String>,
    }
    #[derive(Serialize, Patchable)]
    struct Hooks(BTreeMap<String, Hook>);

    let hook = |token: &str, spare: Option<&str>| Hook {
        token: token.into(),
        spare: spare.map(Into::into),
    };
    let mut hooks = Hooks([("a".into(), hook("t", Some("s")))].into());
    let fetched = to(&hooks);
    apply(&mut hooks, fetched).unwrap();
    assert_eq!(hooks.0["a"], hook("t", Some("s")));

    apply(&mut hooks, json!({"a": {"token": "new", "spare": null}})).unwrap();
    assert_eq!(hooks.0["a"], hook("new", None));
    assert!(HookPatch::deserialize(json!({"token": null})).is_err());
    assert_eq!(apply(&mut hooks, json!({"b": {"token": "***"}})).unwrap_err().path(), "b.token");
}
