//! A model's serde attributes, on its generated patch.

use std::marker::PhantomData;

use optional_values::{Diff, OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{apply, from, to};

#[test]
fn a_variant_keeps_its_alias_and_its_skips() {
    #[derive(Debug, PartialEq, Serialize, Deserialize, Patchable)]
    #[serde(tag = "type")]
    enum Role {
        #[serde(alias = "User")]
        Member,
        #[serde(skip)]
        System,
        #[serde(skip_deserializing)]
        Admin,
        #[serde(skip_serializing)]
        Legacy,
        #[serde(other)]
        Unknown,
    }
    let create = |tag| RolePatch::deserialize(json!({"type": tag})).ok()?.create().ok();
    assert_eq!(
        ["User", "Legacy", "System", "Admin", "Later"].map(create),
        [Some(Role::Member), Some(Role::Legacy), None, None, None]
    );
    let is_written = |new| Role::Member.merge_patch(&new).is_ok();
    assert_eq!([Role::Admin, Role::System, Role::Legacy].map(is_written), [true, false, false]);
}

#[test]
fn a_name_may_differ_on_one_side_or_on_the_patch_alone() {
    #[derive(Patchable)]
    #[serde(rename_all = "camelCase")]
    struct Model {
        #[serde(rename(deserialize = "in"))]
        port: u8,
        #[patch(attribute(serde(rename = "surname"), optional(not_null)))]
        last_name: String,
    }
    let patch: ModelPatch = from(json!({"in": 1, "surname": "A"}));
    assert_eq!(to(patch), json!({"port": 1, "surname": "A"}));
}

#[test]
fn a_newtype_may_have_a_marker() {
    #[derive(Debug, PartialEq, Serialize, Deserialize, Patchable)]
    #[serde(transparent)]
    struct Id<T>(u32, #[serde(skip)] PhantomData<T>);
    let mut id = Id::<bool>(1, PhantomData);
    apply(&mut id, json!(2)).unwrap();
    assert_eq!((id.0, from::<IdPatch<bool>>(json!(3)).create().unwrap().0), (2, 3));
}

#[test]
fn a_generic_model_is_created_from_its_default() {
    #[derive(Debug, Default, PartialEq, Patchable)]
    #[serde(default)]
    struct Pair<T> {
        #[patch(replace)]
        first: T,
        second: u8,
    }
    let created = from::<PairPatch<u8>>(json!({"second": 2})).create().unwrap();
    assert_eq!(created, Pair { first: 0, second: 2 });
}

#[test]
fn a_nested_field_with_a_codec_is_opened_as_it_is_written() {
    #[derive(OptionalFields)]
    struct Inner {
        a: OptionalValue<u8>,
    }
    #[allow(clippy::trivially_copy_pass_by_ref)]
    fn wrapped<S: serde::Serializer>(inner: &Inner, serializer: S) -> Result<S::Ok, S::Error> {
        json!({"wrapped": inner}).serialize(serializer)
    }
    #[derive(OptionalFields)]
    struct Outer {
        #[optional(nested, serialize_with = wrapped)]
        inner: OptionalValue<Inner>,
    }
    let outer: Outer = from(json!({"inner": {"a": null}}));
    assert_eq!(to(outer.changed_paths().unwrap()), json!({"inner.wrapped.a": null}));
}

#[test]
fn only_a_read_only_option_is_created_from_its_default() {
    #[derive(Debug, PartialEq, Patchable)]
    struct Row {
        #[patch(read_only, default = one)]
        revision: Option<u8>,
        #[patch(read_only)]
        deleted: Option<u8>,
        #[serde(default = "one")]
        limit: Option<u8>,
    }
    #[allow(clippy::unnecessary_wraps)]
    fn one() -> Option<u8> {
        Some(1)
    }
    let expected = Row { revision: Some(1), deleted: None, limit: None };
    assert_eq!(RowPatch::default().create().unwrap(), expected);
}

#[test]
fn a_codec_can_be_given_to_the_patch_of_a_nested_map() {
    type Entries = std::collections::BTreeMap<String, optional_values::OptionalValue<LimitPatch>>;

    fn lower_case<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Entries, D::Error> {
        let sent: Entries = serde::Deserialize::deserialize(from)?;
        Ok(sent.into_iter().map(|(key, value)| (key.to_lowercase(), value)).collect())
    }
    #[derive(Debug, PartialEq, optional_values::Patchable)]
    struct Limit {
        min: u8,
        max: u8,
    }
    #[derive(optional_values::Patchable)]
    struct Limits {
        #[patch(nested, attribute(optional(deserialize_with = lower_case)))]
        by_name: std::collections::BTreeMap<String, Limit>,
    }
    let mut limits = Limits { by_name: [("a".into(), Limit { min: 1, max: 2 })].into() };
    crate::apply(&mut limits, serde_json::json!({"by_name": {"A": {"max": 3}}})).unwrap();
    assert_eq!(limits.by_name["a"], Limit { min: 1, max: 3 });
}
