//! Laws of apply, diff and compose, with the `json-patch` crate as an independent oracle.

use std::collections::{BTreeMap, HashMap};

use core_tests::any_json;
use optional_values::{Diff, ErrorKind, OptionalValue, Patch, Patchable, Tracked, json};
use proptest::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::{from, to};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Clone, Debug))]
#[serde(rename_all = "camelCase")]
struct Model {
    plain_text: String,
    optional: Option<u8>,
    list: Vec<Option<u8>>,
    #[patch(replace)]
    whole: Option<Point>,
    #[patch(nested)]
    child: Point,
    #[patch(nested)]
    maybe: Option<Generic<Point>>,
    #[patch(nested)]
    next: Option<Box<Self>>,
    #[patch(nested)]
    scalars: HashMap<String, u8>,
    #[patch(nested)]
    structs: Option<BTreeMap<i8, Point>>,
    #[patch(nested)]
    grid: BTreeMap<String, BTreeMap<String, Colour>>,
    #[patch(nested)]
    free: Option<Value>,
    #[patch(nested)]
    #[serde(flatten)]
    flat: Flat,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Clone, Debug))]
struct Point {
    x: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Clone, Debug))]
struct Generic<T> {
    #[patch(nested)]
    inner: T,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Clone, Debug))]
struct Flat {
    version: u8,
    #[serde(default = "null")]
    state: OptionalValue<u8>,
}

/// The oracle removes a member where the model makes it null.
fn null() -> OptionalValue<u8> {
    OptionalValue::Null
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Colour {
    Red,
    Blue,
}

/// Whole documents, or patches: those may leave out any member, and clear a map's entry.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Document,
    Patch,
}

type Json = BoxedStrategy<Value>;

fn number() -> Json {
    (0..3_u8).prop_map(Value::from).boxed()
}

fn nullable(value: Json) -> Json {
    prop_oneof![1 => Just(Value::Null), 3 => value].boxed()
}

fn object(mode: Mode, members: Vec<(&'static str, Json)>) -> Json {
    let members: Vec<_> =
        members.into_iter().map(|(key, value)| (Just(key), value, any::<bool>())).collect();
    let assemble = move |members: Vec<(&str, Value, bool)>| {
        let kept = members.into_iter().filter(|(.., keep)| *keep || mode == Mode::Document);
        kept.map(|(key, value, _)| (key, value)).collect()
    };
    members.prop_map(assemble).boxed()
}

fn map(mode: Mode, value: Json) -> Json {
    let value = if mode == Mode::Patch { nullable(value) } else { value };
    prop::collection::btree_map("[1-3]", value, 0..3).prop_map(Value::from_iter).boxed()
}

fn point(mode: Mode) -> Json {
    object(mode, vec![("x", number()), ("y", nullable(number()))])
}

fn model(mode: Mode, depth: u8) -> Json {
    let next =
        if depth == 0 { Just(Value::Null).boxed() } else { nullable(model(mode, depth - 1)) };
    let colour = prop_oneof![Just(json!("Red")), Just(json!("Blue"))].boxed();
    object(
        mode,
        vec![
            ("plainText", "[ab]".prop_map(Value::from).boxed()),
            ("optional", nullable(number())),
            ("list", prop::collection::vec(nullable(number()), 0..2).prop_map(Value::from).boxed()),
            // Replacing agrees with merging only if every member is there.
            ("whole", nullable(object(Mode::Document, vec![("x", number()), ("y", number())]))),
            ("child", point(mode)),
            ("maybe", nullable(object(mode, vec![("inner", point(mode))]))),
            ("next", next),
            ("scalars", map(mode, number())),
            ("structs", nullable(map(mode, point(mode)))),
            ("grid", map(mode, map(mode, colour))),
            ("free", any_json("[ab]")),
            ("version", number()),
            ("state", nullable(number())),
        ],
    )
}

fn any_model() -> impl Strategy<Value = Model> {
    model(Mode::Document, 2).prop_map(from)
}

fn merged(mut document: Value, patch: &Value) -> Value {
    json_patch::merge(&mut document, patch);
    document
}

fn applied(model: &Model, patch: ModelPatch) -> Option<Model> {
    let mut result = model.clone();
    let outcome = result.apply(patch);
    assert!(outcome.is_ok() || result == *model, "a failed apply changed the model");
    outcome.ok().map(|()| result)
}

/// Whether `path` leads to a null that only free-form JSON can hold.
fn is_free_form_null(model: &Model, path: &str) -> bool {
    path.contains("free.") && json::get(&to(model), path).is_null()
}

proptest! {
    #![proptest_config(core_tests::seeded(400))]

    #[test]
    fn apply_agrees_with_the_oracle_and_fails_when_it_gives_no_model(model in any_model(), patch in model(Mode::Patch, 3)) {
        let expected = serde_json::from_value(merged(to(&model), &patch)).ok();
        prop_assert_eq!(applied(&model, from(patch)), expected);
    }

    #[test]
    fn applying_a_diff_gives_the_new_model(old in any_model(), new in any_model()) {
        match old.diff(&new) {
            Ok(patch) => {
                prop_assert_eq!(&from::<Model>(merged(to(&old), &to(&patch))), &new);
                prop_assert_eq!(applied(&old, from(to(patch))), Some(new));
            }
            Err(error) => prop_assert!(is_free_form_null(&new, error.path()), "{error}"),
        }
        prop_assert_eq!(to(old.diff(&old).unwrap()), json!({}));
    }

    #[test]
    fn every_listed_change_is_real_and_none_is_missed(old in any_model(), new in any_model()) {
        let mut tracked = Tracked::new(old.clone());
        *tracked = new.clone();
        let (mut before, mut after) = (to(&old), to(&new));
        for change in tracked.changes().unwrap() {
            prop_assert_ne!(&change.old, &change.new);
            let pointer = json::to_pointer(&change.path).unwrap();
            let (parent, key) = pointer.rsplit_once('/').unwrap();
            for (document, value) in [(&mut before, change.old), (&mut after, change.new)] {
                let removed = document.pointer_mut(parent).unwrap().as_object_mut().unwrap().remove(key);
                prop_assert_eq!(removed.filter(|value| !value.is_null()), value.into_value());
            }
        }
        prop_assert_eq!(before, after);
    }

    #[test]
    fn compose_equals_applying_in_sequence(model in any_model(), first in model(Mode::Patch, 1), second in model(Mode::Patch, 1)) {
        let typed = from::<ModelPatch>(first.clone()).compose(from(second.clone()));
        let in_sequence = applied(&model, from(first.clone())).and_then(|model| applied(&model, from(second.clone())));
        match typed {
            Ok(both) => prop_assert!(in_sequence.is_none() || applied(&model, both) == in_sequence),
            Err(error) => {
                prop_assert_eq!(error.kind(), ErrorKind::Inexpressible);
                prop_assert!(json::get(&first, error.path()).into_specified().is_some_and(|value| !value.is_some_and(Value::is_object)));
                prop_assert!(json::get(&second, error.path()).value().is_some_and(|value| value.is_object()));
            }
        }
    }

    #[test]
    fn untyped_json_obeys_the_same_laws(document in any_json("[ab]"), first in any_json("[ab]"), second in any_json("[ab]")) {
        let mut ours = document.clone();
        json::merge(&mut ours, first.clone());
        prop_assert_eq!(&ours, &merged(document.clone(), &first));
        prop_assert_eq!(&merged(document.clone(), &json::diff(&document, &ours).unwrap()), &ours);

        match json::diff(&document, &second) {
            Ok(patch) => prop_assert_eq!(&merged(document.clone(), &patch), &second),
            Err(error) => prop_assert!(json::get(&second, error.path()).is_null()),
        }
        if let Ok(both) = json::compose(first, second.clone()) {
            prop_assert_eq!(merged(document, &both), merged(ours, &second));
        }
    }

    #[test]
    fn a_json_object_is_patched_as_a_value_is(old in map(Mode::Document, any_json("[ab]")), new in map(Mode::Document, any_json("[ab]"))) {
        let (old_map, new_map): (Map<_, _>, Map<_, _>) = (from(old.clone()), from(new.clone()));
        prop_assert_eq!(old_map.diff(&new_map).map(Value::from), json::diff(&old, &new));
        prop_assert_eq!(old_map.compose(new_map).map(Value::from), json::compose(old, new));
    }
}
