//! `#[patch(fixed_keys)]`, beyond what the generated crossing has.

use std::collections::{BTreeMap, HashMap};

use optional_values::{Diff, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable};
use serde_json::json;

use crate::from;

#[derive(Clone, Debug, Default, PartialEq, Patchable)]
struct Collection {
    #[patch(nested, fixed_keys)]
    vectors: Option<HashMap<u8, BTreeMap<String, u8>>>,
    #[patch(nested)]
    limits: Limits,
}

#[derive(Clone, Debug, Default, PartialEq, Patchable)]
struct Limits(#[patch(fixed_keys)] BTreeMap<String, u8>);

fn created() -> Collection {
    let mut collection = Collection::default();
    collection.apply(from::<CollectionPatch>(json!({"vectors": {"1": {"a": 1}}}))).unwrap();
    collection
}

#[test]
fn only_the_outer_keys_are_fixed_and_only_once_the_map_is_there() {
    let refusal = |body| {
        created()
            .apply(from::<CollectionPatch>(body))
            .err()
            .map(|it| (it.kind(), it.path().to_owned()))
    };
    assert_eq!(refusal(json!({"vectors": {"1": {"a": null, "b": 2}}})), None);
    assert_eq!(
        refusal(json!({"vectors": {"1": null}})),
        Some((ErrorKind::NullNotAllowed, r"vectors.\1".into()))
    );
    assert_eq!(
        refusal(json!({"vectors": {"2": {}}})),
        Some((ErrorKind::UnknownField, r"vectors.\2".into()))
    );
    assert_eq!(
        refusal(json!({"limits": {"a": 1}})),
        Some((ErrorKind::UnknownField, "limits.a".into()))
    );
}

#[test]
fn a_diff_that_would_change_a_key_names_it() {
    let more = Collection { limits: Limits([("a".into(), 1)].into()), ..created() };
    for error in [created().diff(&more).err().unwrap(), more.merge_patch(&created()).unwrap_err()] {
        assert_eq!((error.kind(), error.path()), (ErrorKind::Inexpressible, "limits.a"));
    }
}

#[test]
fn on_a_hand_written_patch() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Limits)]
    struct Edit {
        #[serde(flatten)]
        #[patch(nested, fixed_keys, to = 0)]
        limits: BTreeMap<String, OptionalValue<u8>>,
    }
    let mut limits = Limits([("a".into(), 1)].into());
    limits.apply(from::<Edit>(json!({"a": 2}))).unwrap();
    assert_eq!(limits.apply(from::<Edit>(json!({"a": 3, "b": 3}))).unwrap_err().path(), "b");
    assert_eq!(limits.0["a"], 2);
}

#[test]
fn a_reset_keeps_the_guards_of_the_entries_that_stay() {
    #[derive(Patchable)]
    struct Vector {
        #[patch(immutable)]
        size: u8,
        weight: u8,
    }
    #[derive(Patchable)]
    struct Model {
        #[patch(nested, fixed_keys, reset, default = defaults)]
        vectors: BTreeMap<u8, Vector>,
    }
    fn defaults() -> BTreeMap<u8, Vector> {
        [(0, Vector { size: 1, weight: 1 })].into()
    }
    let mut model = Model { vectors: [(0, Vector { size: 2, weight: 2 })].into() };
    model.apply(from::<ModelPatch>(json!({"vectors": null}))).unwrap();
    assert_eq!((model.vectors[&0].size, model.vectors[&0].weight), (2, 1));
}
