//! The schemas of generic types.
#![allow(dead_code, reason = "the types are only described and read")]

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue, Patchable};
use serde_json::json;

use crate::schemas::{agree, models};

#[test]
fn a_comment_on_a_parameter_changes_nothing_that_is_accepted() {
    models! {
        struct Slot<T> {
            /// What it holds.
            #[patch(replace)] value: T,
            /// What it may hold.
            #[patch(replace)] maybe: Option<T>,
            /// What else.
            list: Vec<T>,
        }
        struct Owner { /** Commented too. */ #[patch(nested)] slot: Slot<u8> }
    }
    let good = [json!({"value": 1, "maybe": 2, "list": [3]}), json!({"maybe": null})];
    let bad =
        [json!({"value": {}}), json!({"value": null}), json!({"maybe": {}}), json!({"list": [{}]})];
    agree::<SlotPatch<u8>>(&good, &bad);
    agree::<OwnerPatch>(&good.map(|it| json!({"slot": it})), &bad.map(|it| json!({"slot": it})));
}

#[test]
fn a_generic_dto_as_the_root() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Page<T> {
        first: OptionalValue<T>,
        #[optional(not_null)]
        items: OptionalValue<Vec<T>>,
        more: OptionalValue<Box<Self>>,
    }
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Item {
        id: bool,
    }
    agree::<Page<bool>>(
        &[json!({"first": null, "items": [true]}), json!({"more": {"first": true}})],
        &[json!({"first": 1}), json!({"items": null}), json!({"more": {"first": 1}})],
    );
    agree::<Page<Item>>(&[json!({"first": {"id": true}})], &[json!({"items": [{}]})]);
}

#[test]
fn a_field_that_mentions_both_a_parameter_and_the_patch() {
    models! {
        struct Tree<K: Ord, T> {
            #[patch(nested)] children: BTreeMap<K, Tree<K, T>>,
            #[patch(replace)] value: T,
        }
        struct Owner { #[patch(nested)] tree: Tree<String, bool> }
    }
    let good = [json!({"children": {"a": null, "b": {"value": true}}})];
    let bad = [json!({"children": {"a": {"value": 1}}}), json!({"value": null})];
    agree::<TreePatch<String, bool>>(&good, &bad);
    agree::<OwnerPatch>(&good.map(|it| json!({"tree": it})), &bad.map(|it| json!({"tree": it})));
}
