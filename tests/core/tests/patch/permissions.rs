//! `specified_paths` and `allow_only`.

use std::collections::BTreeMap;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, Patch, Patchable, json};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::from;

#[derive(Patchable)]
#[serde(rename_all = "camelCase")]
struct User {
    #[serde(alias = "name")]
    display_name: String,
    #[patch(nested)]
    address: Option<Address>,
    #[patch(nested)]
    quota: BTreeMap<Channel, Address>,
    #[patch(nested)]
    extra: Value,
    #[patch(replace)]
    whole: Value,
    #[patch(nested)]
    #[serde(flatten)]
    rights: Rights,
}

#[derive(Patchable)]
struct Address {
    city: Option<String>,
    city_code: Option<String>,
    #[patch(nested)]
    rights: Option<Rights>,
}

#[derive(Patchable)]
struct Rights {
    #[serde(skip_serializing)]
    #[patch(include)]
    admin: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Channel {
    TextMessage,
}

impl std::fmt::Display for Channel {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("SMS")
    }
}

#[test]
fn every_place_that_can_change_is_listed() {
    for (body, paths) in [
        (json!({}), &[][..]),
        (json!({"name": "A", "admin": true}), &["displayName", "admin"]),
        (
            json!({"address": {"rights": {"admin": true}, "city": null}}),
            &["address.city", "address.rights.admin"],
        ),
        (json!({"address": {}}), &["address"]),
        (json!({"address": {"rights": {}}}), &["address.rights"]),
        (json!({"address": null}), &["address"]),
        (json!({"quota": {"text_message": {"city": "A"}}}), &["quota.text_message.city"]),
        (json!({"quota": {"text_message": null}}), &["quota.text_message"]),
        (json!({"extra": {"a.b": {"7": [1], "e": {}}}}), &[r"extra.a\.b.\7", r"extra.a\.b.e"]),
        (json!({"whole": {"a": 1}}), &["whole"]),
    ] {
        assert_eq!(from::<UserPatch>(body).specified_paths(), paths);
    }
    assert_eq!(json::split_path(r"extra.a\.b.\7.\e").unwrap(), ["extra", "a.b", "7", ""]);
}

#[test]
fn a_path_allows_what_is_below_it_and_nothing_else() {
    for (body, forbidden) in [
        (json!({"address": {"city": null}, "extra": {"a": {"b": 1}}}), None),
        (json!({"address": null}), Some("address")),
        (json!({"address": {}}), Some("address")),
        (json!({"address": {"city_code": "1"}}), Some("address.city_code")),
        (json!({"address": {"rights": {"admin": true}}}), Some("address.rights.admin")),
        (json!({"extra": {"a.b": 1}}), Some(r"extra.a\.b")),
        (json!({"whole": {"a": 1}}), Some("whole")),
        (json!({"admin": false}), Some("admin")),
    ] {
        let error =
            from::<UserPatch>(body).allow_only(&["address.city", "extra.a", "whole.a"]).err();
        let found = error.as_ref().map(|error| (error.kind(), error.path()));
        assert_eq!(found, forbidden.map(|path| (ErrorKind::Forbidden, path)));
    }
    assert!(from::<UserPatch>(json!({"admin": true})).allow_only(&[]).is_err());
}

#[test]
fn an_escaped_dot_or_backslash_does_not_widen_a_path() {
    let allows =
        |path, extra| from::<UserPatch>(json!({"extra": extra})).allow_only(&[path]).is_ok();
    assert!(!allows(r"extra.a\", json!({"a.b": 1})));
    assert!(allows(r"extra.a\\", json!({r"a\": {"b": 1}})));
    assert!(!allows(r"extra.a\\\", json!({r"a\.b": 1})));
}

#[test]
fn a_boxed_patch_has_the_paths_of_its_content() {
    let patch: Box<UserPatch> = from(json!({"address": {"city": null}}));
    assert_eq!(patch.specified_paths(), ["address.city"]);
}

struct Account {
    admin: bool,
    rights: BTreeMap<String, bool>,
}

#[test]
fn what_is_applied_is_listed_even_if_it_is_not_tracked() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Account)]
    struct Promote {
        #[optional(untracked)]
        #[patch(to = admin)]
        owner: OptionalValue<bool>,
    }
    assert_eq!(from::<Promote>(json!({"owner": true})).specified_paths(), ["owner"]);
}

/// It has no key, and may drop any member.
#[test]
fn no_path_allows_a_flattened_field_that_is_replaced() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Account)]
    struct Tracked {
        #[serde(flatten)]
        #[patch(replace)]
        rights: BTreeMap<String, bool>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Account)]
    struct Untracked {
        #[serde(flatten)]
        #[optional(untracked)]
        #[patch(replace, include)]
        rights: BTreeMap<String, bool>,
    }
    assert!(from::<Tracked>(json!({"read": true})).allow_only(&["read"]).is_err());
    assert!(from::<Untracked>(json!({"read": true})).allow_only(&["read"]).is_err());
}
