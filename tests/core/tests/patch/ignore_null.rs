//! `#[patch(ignore_null)]`, beyond what the generated crossing has.

use optional_values::{Diff, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::from;

fn zero_clears<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    Ok(Option::deserialize(from)?.filter(|&number| number != 0))
}

#[derive(Clone, Debug, PartialEq, Patchable)]
#[patch(ignore_null)]
struct Collection {
    shards: u32,
    #[patch(replace)]
    free: Value,
    #[patch(reset)]
    replicas: u8,
    note: Option<String>,
    #[patch(ignore_null)]
    owner: Option<String>,
    #[patch(ignore_null)]
    #[optional(empty_as_null)]
    alias: Option<String>,
    #[patch(ignore_null)]
    #[serde(deserialize_with = "zero_clears")]
    limit: Option<u8>,
}

fn full() -> Collection {
    let text = || Some("a".to_owned());
    Collection {
        shards: 1,
        free: json!(1),
        replicas: 1,
        note: text(),
        owner: text(),
        alias: text(),
        limit: Some(1),
    }
}

#[test]
fn on_a_struct_it_covers_what_cannot_be_null() {
    let keys = ["shards", "free", "replicas", "note", "owner", "alias", "limit"];
    let patch: CollectionPatch = from(keys.iter().map(|key| (*key, Value::Null)).collect());
    assert_eq!(json!(patch), json!({"replicas": null, "note": null}));
    let mut collection = full();
    collection.apply(patch).unwrap();
    assert_eq!(collection, Collection { replicas: 0, note: None, ..full() });
}

#[test]
fn a_sentinel_still_clears() {
    let mut collection = full();
    collection.apply(from::<CollectionPatch>(json!({"alias": "", "limit": 0}))).unwrap();
    assert_eq!(collection, Collection { alias: None, limit: None, ..full() });
    assert_eq!(
        json!(full().diff(&Collection { alias: None, ..full() }).unwrap()),
        json!({"alias": ""})
    );
}

#[test]
fn no_null_is_written_that_would_be_ignored() {
    for (new, path) in [
        (Collection { owner: None, ..full() }, "owner"),
        (Collection { limit: None, ..full() }, "limit"),
    ] {
        let error = full().diff(&new).err().unwrap();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Inexpressible, path));
    }
    let by_hand = || CollectionPatch { owner: OptionalValue::Null, ..CollectionPatch::default() };
    assert!(serde_json::to_string(&by_hand()).is_err());
    assert_eq!(full().apply(by_hand()).unwrap_err().path(), "owner");
    assert!(serde_json::to_string(&from::<CollectionPatch>(json!({"limit": 0}))).is_err());
}

#[test]
fn a_binary_format_has_no_empty_text_to_clear_with() {
    let cleared = from::<CollectionPatch>(json!({"alias": ""}));
    let error = rmp_serde::to_vec(&cleared).unwrap_err();
    assert!(error.to_string().contains("`alias` cannot be cleared"), "{error}");
}

#[test]
fn a_key_that_comes_twice_is_still_an_error() {
    for body in [r#"{"shards":null,"shards":2}"#, r#"{"alias":null,"alias":null}"#] {
        assert!(
            serde_json::from_str::<CollectionPatch>(body)
                .err()
                .unwrap()
                .to_string()
                .contains("duplicate")
        );
    }
}

#[test]
fn on_a_hand_written_patch() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Collection, ignore_null)]
    struct Edit {
        #[optional(not_null)]
        shards: OptionalValue<u32>,
        #[patch(ignore_null)]
        #[allow(clippy::option_option)]
        owner: Option<Option<String>>,
        note: OptionalValue<String>,
    }
    let edit: Edit = from(json!({"shards": null, "owner": null, "note": null}));
    assert_eq!(edit.specified_paths(), ["note"]);
}

#[test]
fn a_model_that_is_a_dto_too_still_needs_its_value() {
    #[derive(OptionalFields, Patchable)]
    struct New {
        #[patch(ignore_null)]
        shards: u32,
    }
    assert!(New::deserialize(json!({"shards": null})).is_err());
    assert!(from::<NewPatch>(json!({"shards": null})).is_empty());
}

#[test]
fn a_codec_that_writes_its_sentinel_makes_a_round_trip() {
    #[allow(clippy::ref_option, clippy::trivially_copy_pass_by_ref)]
    fn none_as_zero<S: serde::Serializer>(limit: &Option<u8>, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u8(limit.unwrap_or(0))
    }
    #[derive(Patchable)]
    struct Quota {
        #[patch(ignore_null)]
        #[serde(serialize_with = "none_as_zero", deserialize_with = "zero_clears")]
        limit: Option<u8>,
        #[patch(ignore_null)]
        #[serde(serialize_with = "serde::Serialize::serialize", deserialize_with = "zero_clears")]
        as_null: Option<u8>,
    }
    let old = || Quota { limit: Some(1), as_null: Some(1) };
    let cleared = json!(old().diff(&Quota { limit: None, ..old() }).unwrap());
    assert_eq!(cleared, json!({"limit": 0}));
    let (mut quota, patch) = (old(), from::<QuotaPatch>(cleared.clone()));
    assert_eq!(json!(patch), cleared);
    quota.apply(patch).unwrap();
    assert_eq!(quota.limit, None);

    assert_eq!(old().diff(&Quota { as_null: None, ..old() }).err().unwrap().path(), "as_null");
    assert!(serde_json::to_string(&from::<QuotaPatch>(json!({"as_null": 0}))).is_err());
}
