//! The steps in the tables of the upgrade page, each followed to its end.

use std::collections::BTreeMap;

use optional_values::{Diff, OptionalFields, Patchable, json};
use serde::{Deserialize, Deserializer, de};
use serde_json::{Value, json};

use crate::{apply, from};

#[test]
fn a_variant_is_cleared_by_a_null_content() {
    #[derive(Debug, PartialEq, Patchable)]
    #[serde(tag = "t", content = "c")]
    enum Limit {
        Max(Option<u8>),
    }
    assert!(LimitPatch::deserialize(json!({"t": "Max"})).is_err());
    let mut limit = Limit::Max(Some(1));
    apply(&mut limit, json!({"t": "Max", "c": null})).unwrap();
    assert_eq!(limit, Limit::Max(None));
}

#[test]
fn a_codec_that_returns_its_error_does_not_clear() {
    fn lax<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
        Ok(Option::<String>::deserialize(from)?.and_then(|text| text.parse().ok()))
    }
    fn strict<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
        let text = Option::<String>::deserialize(from)?;
        text.map(|text| text.parse().map_err(de::Error::custom)).transpose()
    }
    #[derive(Patchable)]
    struct Model {
        #[serde(deserialize_with = "lax")]
        lax: Option<u8>,
        #[serde(deserialize_with = "strict")]
        strict: Option<u8>,
    }
    assert!(from::<ModelPatch>(json!({"lax": "x"})).lax.is_null());
    assert!(ModelPatch::deserialize(json!({"strict": "x"})).is_err());
}

#[test]
fn a_skipped_second_map_stays_empty() {
    #[derive(OptionalFields)]
    struct Dto {
        #[serde(flatten)]
        first: BTreeMap<String, Value>,
        #[serde(skip)]
        second: BTreeMap<String, u8>,
    }
    let dto: Dto = from(json!({"z": true}));
    assert_eq!((dto.first.len(), dto.second.len()), (1, 0));
}

#[test]
fn a_merge_patch_is_made_once_the_nulls_are_pruned() {
    #[derive(Patchable)]
    struct Model {
        #[patch(replace)]
        free: Value,
    }
    let (old, mut new) = (Model { free: json!({"a": 1}) }, Model { free: json!({"a": null}) });
    assert_eq!(old.merge_patch(&new).unwrap_err().path(), "free.a");
    json::prune_nulls(&mut new.free);
    assert_eq!(old.merge_patch(&new), Ok(json!({"free": {"a": null}})));
}

#[test]
fn a_to_string_of_the_users_is_called_by_its_path() {
    trait Shown {
        fn to_string(&self) -> String;
    }
    impl Shown for optional_values::OptionalValue<u8> {
        fn to_string(&self) -> String {
            "mine".into()
        }
    }
    assert_eq!(Shown::to_string(&optional_values::OptionalValue::Null), "mine");
}

#[test]
fn allow_only_follows_a_hand_written_list_of_paths_also_in_a_box() {
    struct Settings;
    impl OptionalFields for Settings {
        fn fields(&self) -> impl Iterator<Item = (&str, optional_values::Presence)> {
            std::iter::empty()
        }
        fn specified_paths(&self) -> Vec<String> {
            vec!["theme.color".into()]
        }
    }
    assert_eq!(Settings.allow_only(&["theme"]), Ok(()));
    assert_eq!(Box::new(Settings).allow_only(&["name"]).unwrap_err().path(), "theme.color");
}
