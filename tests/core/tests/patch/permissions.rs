//! `specified_paths`, `allow_only` and `Permissions`.

use std::collections::BTreeMap;

use optional_values::{
    ErrorKind, OptionalFields, OptionalValue, Patch, Patchable, Permissions, json,
};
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

#[derive(Patchable)]
#[serde(rename_all = "camelCase")]
#[allow(dead_code)]
struct Member {
    #[patch(read_only)]
    id: u8,
    #[patch(skip)]
    cache: u8,
    #[serde(alias = "root")]
    is_admin: bool,
    tags: Vec<String>,
    #[patch(nested)]
    plan: Plan,
    #[patch(nested)]
    teams: BTreeMap<String, Address>,
    #[patch(nested)]
    prefs: Value,
    #[patch(nested)]
    #[serde(flatten)]
    others: BTreeMap<String, u8>,
}

#[derive(Patchable)]
enum Plan {
    Paid { seats: u8 },
}

/// The paths that `permissions` refuses in `body`.
fn refused<P>(permissions: &Permissions<P>, body: &Value) -> Vec<String>
where
    P: OptionalFields + serde::de::DeserializeOwned,
{
    let errors = permissions.check(&from(body.clone())).err().into_iter().flatten();
    errors
        .inspect(|error| assert_eq!(error.kind(), ErrorKind::Forbidden))
        .map(|error| error.path().into())
        .collect()
}

#[test]
fn a_path_that_no_patch_can_have_says_what_to_write() {
    for (path, advice) in [
        ("", "remove it"),
        ("is_admin", "write `isAdmin`"),
        ("isadmin", "write `isAdmin`"),
        ("root", "write `isAdmin`"),
        ("id", "remove this path"),
        ("cache", "remove this path"),
        ("tags.0", "write `tags`"),
        ("plan.Paid.seats", "write `plan`"),
        ("other.key", "write `other`"),
        ("teams.*.citty", "did you mean `city`?"),
        ("teams.a.*", "write one of `city`, `city_code`, `rights`"),
        ("teams..city", "a segment is empty"),
    ] {
        for made in [Permissions::<MemberPatch>::only([path]), Permissions::except([path])] {
            let error = made.unwrap_err();
            assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidPath, path));
            assert!(error.message().contains(advice), "{error}");
        }
    }
    assert!(Permissions::<PlanPatch>::except(["Paid"]).is_err());
}

#[test]
fn a_star_stands_for_the_keys_of_a_map() {
    let listed = ["*", "teams.*.rights.admin", "teams.7.city", r"prefs.*.a\.b"];
    let [only, except] =
        [Permissions::<MemberPatch>::only(listed), Permissions::except(listed)].map(Result::unwrap);
    // Each body, with its path and whether `only` and `except` allow it.
    for (body, path, allowed) in [
        (json!({"score": 1}), "score", [true, false]),
        (json!({"isAdmin": true}), "isAdmin", [false, true]),
        (
            json!({"teams": {"a.b": {"rights": {"admin": true}}}}),
            r"teams.a\.b.rights.admin",
            [true, false],
        ),
        (json!({"teams": {"a": {"city": null}}}), "teams.a.city", [false, true]),
        (json!({"teams": {"7": {"city": null}}}), r"teams.\7.city", [true, false]),
        (json!({"teams": {"7": {"city_code": null}}}), r"teams.\7.city_code", [false, true]),
        (json!({"teams": {"a": {"rights": null}}}), "teams.a.rights", [false, false]),
        (json!({"teams": {"a": {}}}), "teams.a", [false, false]),
        (json!({"prefs": {"": {"a.b": {"c": 1}}}}), r"prefs.\e.a\.b.c", [true, false]),
        (json!({"prefs": {"x": {"a": {"b": 1}}}}), "prefs.x.a.b", [false, true]),
        (json!({"prefs": 1}), "prefs", [false, false]),
    ] {
        let expected = allowed.map(|is_allowed| if is_allowed { vec![] } else { vec![path] });
        assert_eq!([refused(&only, &body), refused(&except, &body)], expected, "{body}");
    }
}

#[test]
fn every_refused_path_is_listed_up_to_the_limit() {
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync>() {}
    is_shareable::<Permissions<std::rc::Rc<u8>>>();

    let nothing = Permissions::<UserPatch>::only([""; 0]).unwrap();
    assert_eq!(refused(&nothing, &json!({})), [""; 0]);
    assert_eq!(refused(&nothing, &json!({"name": "A", "admin": true})), ["displayName", "admin"]);
    let many: Value = (0..60).map(|number| (format!("k{number}"), 1)).collect();
    let errors = nothing.check(&from(json!({"extra": many}))).unwrap_err();
    assert!(errors.is_truncated() && errors.iter().count() == 50);
}

#[test]
fn except_fails_closed_where_the_keys_are_not_known() {
    serde_with::with_prefix!(billing "billing_");
    #[derive(OptionalFields)]
    struct Contact {
        email: OptionalValue<String>,
    }
    #[derive(OptionalFields)]
    struct Dto {
        name: OptionalValue<String>,
        #[serde(flatten, with = "billing")]
        billing: Contact,
    }
    struct ByHand;
    impl OptionalFields for ByHand {
        fn fields(&self) -> impl Iterator<Item = (&str, optional_values::Presence)> {
            std::iter::empty()
        }
        fn specified_paths(&self) -> Vec<String> {
            vec![r"hosts.a\.b.port".into()]
        }
    }
    for path in ["email", "billing_email", "*"] {
        assert!(
            Permissions::<Dto>::except([path])
                .unwrap_err()
                .message()
                .contains("`Permissions::only`")
        );
    }
    assert!(
        Permissions::<Dto>::only(["*"]).is_err()
            && Permissions::<ByHand>::except(["hosts"]).is_err()
    );

    let body = json!({"name": "A", "billing_email": "a"});
    assert_eq!(refused(&Permissions::<Dto>::only(["billing_email"]).unwrap(), &body), ["name"]);
    assert_eq!(refused(&Permissions::<Dto>::except(["name"]).unwrap(), &body), ["name"]);
    let allows = |path| Permissions::only([path]).unwrap().check(&ByHand).is_ok();
    assert!(allows(r"hosts.a\.b") && !allows("hosts.a"));
}

#[test]
fn an_untracked_field_has_a_path_only_if_it_is_applied() {
    struct Model {
        owner: u8,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Model)]
    struct Edit {
        #[optional(untracked)]
        id: OptionalValue<u8>,
        #[optional(untracked)]
        #[patch(include)]
        owner: OptionalValue<u8>,
    }
    assert!(Permissions::<Edit>::except(["id"]).is_err());
    let except = Permissions::<Edit>::except(["owner"]).unwrap();
    assert_eq!(refused(&except, &json!({"id": 1, "owner": 1})), ["owner"]);
}
