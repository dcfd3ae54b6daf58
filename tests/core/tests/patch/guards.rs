//! Guards and meanings where two features meet, beyond what `tests/attribute-combinations` generates.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;

use optional_values::{Diff, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable, json};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::{apply, from, to};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Patchable)]
struct Quota {
    #[patch(immutable)]
    plan: u8,
    #[patch(skip, default)]
    used: u8,
    limit: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
enum Choice {
    Some(Quota),
}

#[test]
fn a_reset_keeps_the_guards_of_whatever_stays() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Team {
        #[patch(nested, reset, default = named)]
        named: BTreeMap<String, Quota>,
        #[patch(nested, reset)]
        shared: Arc<Quota>,
        #[patch(nested, reset, default = choice)]
        choice: Option<Box<Choice>>,
        #[patch(nested, reset)]
        gone: Option<Quota>,
    }
    fn named() -> BTreeMap<String, Quota> {
        [("a".into(), Quota::default())].into()
    }
    #[allow(clippy::unnecessary_wraps, clippy::unnecessary_box_returns)]
    fn choice() -> Option<Box<Choice>> {
        Some(Choice::Some(Quota::default()).into())
    }
    let (old, kept) =
        (json!({"plan": 1, "used": 2, "limit": 3}), json!({"plan": 1, "used": 2, "limit": 0}));
    let mut team: Team = from(
        json!({"named": {"a": old, "b": old}, "shared": old, "choice": {"Some": old}, "gone": old}),
    );
    apply(&mut team, json!({"named": null, "shared": null, "choice": null, "gone": null})).unwrap();
    assert_eq!(
        to(team),
        json!({"named": {"a": kept}, "shared": kept, "choice": {"Some": kept}, "gone": null})
    );
}

#[test]
fn a_hand_written_reset_keeps_its_own_guards_and_the_models() {
    struct Team {
        quota: Quota,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Team)]
    struct EditTeam {
        #[patch(nested, reset)]
        quota: OptionalValue<EditQuota>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Quota)]
    struct EditQuota {
        #[patch(immutable)]
        plan: OptionalValue<u8>,
        #[patch(immutable)]
        limit: OptionalValue<u8>,
    }
    let quota = Quota { plan: 1, used: 2, limit: 3 };
    let mut team = Team { quota: quota.clone() };
    from::<EditTeam>(json!({"quota": null})).apply_to(&mut team).unwrap();
    assert_eq!(team.quota, quota);
}

#[test]
fn the_empty_path_allows_only_a_leaf() {
    assert!(from::<QuotaPatch>(json!({"limit": 1})).allow_only(&[""]).is_err());
    assert!(from::<QuotaPatch>(json!({})).allow_only(&[""]).is_ok());
    assert!(from::<ChoicePatch>(json!({"Some": {}})).allow_only(&[""]).is_ok());
    assert!(from::<ChoicePatch>(json!({"Some": {}})).allow_only(&[]).is_err());
}

#[test]
fn a_missing_content_does_not_clear_it() {
    #[derive(Patchable)]
    #[patch(derive(Debug, PartialEq))]
    #[serde(tag = "t", content = "c")]
    #[allow(dead_code)]
    enum Entry<T> {
        Note(Option<String>),
        Other(#[patch(replace)] T),
    }
    let error = json::read::<EntryPatch<u8>>(br#"{"t":"Note"}"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::MissingField, "c"));
    assert!(json::read::<EntryPatch<Option<u8>>>(br#"{"t":"Other"}"#).is_err());

    // TOML has no other way to say `None`.
    let cleared = EntryPatch::<u8>::Note(None);
    assert_eq!(toml::from_str(&toml::to_string(&cleared).unwrap()).as_ref(), Ok(&cleared));
    assert_eq!(rmp_serde::from_slice(&rmp_serde::to_vec(&cleared).unwrap()).ok(), Some(cleared));
}

#[test]
fn the_values_of_free_form_json_can_be_replaced() {
    #[derive(Clone, Serialize, Deserialize, Patchable)]
    struct Model {
        #[patch(nested, replace_values)]
        value: Value,
        #[patch(nested)]
        newtype: Extra,
        #[patch(nested, replace_values)]
        #[serde(flatten)]
        rest: Map<String, Value>,
    }
    #[derive(Clone, Serialize, Deserialize, Patchable)]
    struct Extra(#[patch(replace_values)] Map<String, Value>);

    let each = |k: Value| json!({"value": {"k": k}, "newtype": {"k": k}, "k": k});
    let (old, body): (Model, _) = (from(each(json!({"a": 1}))), each(json!({"b": 2})));
    assert_eq!(from::<ModelPatch>(body.clone()).specified_paths(), ["value.k", "newtype.k", "k"]);
    let mut new = old.clone();
    apply(&mut new, body.clone()).unwrap();
    assert_eq!((to(&new), to(old.diff(&new).unwrap())), (body.clone(), body));
    assert_eq!(old.merge_patch(&new).unwrap(), each(json!({"a": null, "b": 2})));
}

#[test]
fn a_merge_patch_cannot_make_a_null_entry() {
    #[derive(Deserialize, Patchable)]
    struct Model {
        #[patch(replace)]
        #[serde(default)]
        value: Option<Value>,
        #[patch(replace)]
        #[serde(default)]
        map: BTreeMap<String, Option<u8>>,
    }
    for key in ["value", "map"] {
        let between =
            |old, new| from::<Model>(json!({key: old})).merge_patch(&from(json!({key: new})));
        for old in [json!({"k": 1}), json!({})] {
            let error = between(old, json!({"k": null})).unwrap_err();
            assert_eq!(
                (error.kind(), error.path()),
                (ErrorKind::Inexpressible, &*format!("{key}.k"))
            );
        }
        let kept = between(json!({"k": null, "a": 1}), json!({"k": null, "a": 2}));
        assert_eq!(kept, Ok(json!({key: {"a": 2}})));
    }
}

#[test]
fn an_immutable_value_may_come_back_as_it_was_written() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Millis(u32);
    impl Serialize for Millis {
        fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            to.serialize_u32(self.0 / 1000)
        }
    }
    impl<'de> Deserialize<'de> for Millis {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            u32::deserialize(from).map(|seconds| Self(seconds * 1000))
        }
    }
    #[serde_with::serde_as]
    #[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
    struct Model {
        #[patch(immutable)]
        own: Millis,
        #[patch(immutable)]
        #[serde(with = "time::serde::timestamp")]
        codec: time::OffsetDateTime,
        #[patch(immutable)]
        #[serde(with = "time::serde::timestamp::option")]
        optional: Option<time::OffsetDateTime>,
    }
    let at = time::OffsetDateTime::UNIX_EPOCH + time::Duration::milliseconds(1500);
    let old = Model { own: Millis(1500), codec: at, optional: Some(at) };
    let mut new = old.clone();
    apply(&mut new, to(&old)).unwrap();
    assert_eq!(new, old);
    for key in ["own", "codec", "optional"] {
        assert_eq!(apply(&mut new, json!({key: 2})).unwrap_err().path(), key);
    }
}

#[test]
fn what_a_model_writes_does_not_land_in_its_catch_all() {
    #[derive(Serialize, Patchable)]
    #[serde(tag = "object")]
    struct Model {
        #[patch(read_only)]
        #[serde(rename(serialize = "createdAt", deserialize = "created_at"))]
        created: u8,
        #[patch(nested)]
        #[serde(flatten)]
        rest: Map<String, Value>,
    }
    let mut model = Model { created: 1, rest: Map::new() };
    let fetched = to(&model);
    apply(&mut model, fetched).unwrap();
    assert!(model.rest.is_empty());
}

#[test]
fn of_two_spellings_of_one_key_the_last_wins() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Dock {
        floor: Option<u8>,
    }
    #[derive(Patchable)]
    struct Hosts(BTreeMap<IpAddr, u8>);
    #[derive(Patchable)]
    struct Model {
        #[patch(nested)]
        hosts: BTreeMap<IpAddr, u8>,
        #[patch(nested)]
        deep: Option<BTreeMap<String, indexmap::IndexMap<IpAddr, u8>>>,
        #[patch(nested)]
        newtype: Hosts,
        #[patch(nested)]
        docks: BTreeMap<IpAddr, Dock>,
    }
    let twice = r#"{"::1":1,"0::1":null}"#;
    let body = format!(r#"{{"hosts":{twice},"deep":{{"a":{twice}}},"newtype":{twice}}}"#);
    let removed = json!({"::1": null});
    assert_eq!(
        to(json::read::<ModelPatch>(body.as_bytes()).unwrap()),
        json!({"hosts": removed, "deep": {"a": removed}, "newtype": removed})
    );
    let half = json::read::<ModelPatch>(br#"{"docks":{"0::1":{}}}"#).err().unwrap();
    assert_eq!((half.path(), half.kind()), ("docks.0::1.floor", ErrorKind::MissingField));
}

#[test]
fn a_repeated_key_of_a_map_is_refused_only_by_our_own_readers() {
    #[derive(Patchable)]
    struct Settings {
        #[serde(flatten)]
        #[patch(nested)]
        flags: BTreeMap<String, String>,
    }
    let checkbox: SettingsPatch = serde_urlencoded::from_str("dark=0&dark=1").unwrap();
    assert_eq!(to(checkbox), json!({"dark": "1"}));

    let body = r#"{"dark":"0","dark":null}"#;
    assert_eq!(to(serde_json::from_str::<SettingsPatch>(body).unwrap()), json!({"dark": null}));
    let error = json::read::<SettingsPatch>(body.as_bytes()).err().unwrap();
    assert_eq!((error.path(), error.kind()), ("dark", ErrorKind::DuplicateField));
}

/// What the warning about a list of such values advises.
#[test]
fn a_secret_in_a_nested_map_survives_being_sent_back() {
    #[derive(Serialize, Patchable)]
    struct Feed {
        url: String,
        #[serde(skip_serializing)]
        #[patch(include)]
        key: String,
    }
    #[derive(Serialize, Patchable)]
    struct Reader {
        #[patch(nested)]
        feeds: BTreeMap<String, Feed>,
    }
    let feed = Feed { url: "u".into(), key: "secret".into() };
    let mut reader = Reader { feeds: [("news".into(), feed)].into() };
    let fetched = to(&reader);
    apply(&mut reader, fetched).unwrap();
    assert_eq!(reader.feeds["news"].key, "secret");
}
