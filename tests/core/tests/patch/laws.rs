//! Laws on awkward models, with the `json-patch` crate as an independent oracle.
//!
//! A body is a random part of a random document, with nulls and wrong values thrown in. So it is not
//! shaped by what the patch is known to accept.

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Debug};

use core_tests::any_json;
use indexmap::IndexMap;
use optional_values::{Diff, ErrorKind, OptionalFields, Patch, Patchable, Tracked, json};
use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use serde_with::{DefaultOnError, DisplayFromStr, serde_as};

use crate::{from, to};

macro_rules! models {
    (plain { $($plain:item)* } patchable { $($patchable:item)* }) => {
        $(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $plain)*
        $(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)] $patchable)*
    };
}

#[serde_as]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(rename_all = "camelCase")]
struct Awkward {
    plain_struct: Plain,
    optional_struct: Option<Wrapper>,
    #[serde(rename = "a.b", alias = "old")]
    renamed: Option<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roles: Vec<u8>,
    #[serde_as(as = "DisplayFromStr")]
    as_text: u8,
    #[serde_as(as = "DefaultOnError")]
    #[serde(default)]
    forgiving: Option<u8>,
    ratio: f32,
    #[patch(nested)]
    by_channel: BTreeMap<Channel, Point>,
    #[patch(nested)]
    by_number: HashMap<i8, Plain>,
    #[patch(nested)]
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    ordered: IndexMap<String, f32>,
    #[patch(nested)]
    labels: Option<Labels>,
    #[patch(nested)]
    open: Open,
}

#[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
struct Open {
    #[patch(nested)]
    #[serde(flatten)]
    outer: Outer,
    #[patch(nested)]
    #[serde(flatten)]
    rest: BTreeMap<String, u8>,
}

/// Serde's derive would give the keys of `Outer` to the map as well.
impl<'de> Deserialize<'de> for Open {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let members = Map::deserialize(deserializer)?.into_iter();
        let (outer, rest): (Map<_, _>, Map<_, _>) =
            members.partition(|(key, _)| ["x", "y", "z"].contains(&&**key));
        Ok(Self { outer: from(outer.into()), rest: from(rest.into()) })
    }
}

models! {
    plain {
        struct Plain { x: Option<u8>, #[serde(default)] y: u8 }
        struct Wrapper(Plain);
        enum Shape { Dot, Line(Plain), Rect { x: Option<u8>, y: u8 } }
        #[derive(Eq, PartialOrd, Ord)]
        #[serde(rename_all = "snake_case")]
        enum Channel { TextMessage, Mail }
    }
    patchable {
        struct Point { x: u8, #[serde(skip_serializing_if = "Option::is_none")] y: Option<u8> }
        struct Labels(BTreeMap<String, Point>);
        struct Outer { z: Option<u8>, #[patch(nested)] #[serde(flatten)] inner: Point }

        /// Applying to these is not merging, on purpose.
        struct Special {
            shape: Shape,
            #[patch(replace)] whole: BTreeMap<String, Plain>,
            #[patch(read_only, default)] id: u8,
            #[patch(reset)] limit: u8,
            #[patch(nested)] keyed: BTreeMap<String, Keyed>,
            #[patch(nested)] external: External,
            #[patch(nested)] internal: Option<Internal>,
            #[patch(nested)] adjacent: Adjacent,
            #[patch(nested)] free: Map<String, Value>,
        }
        struct Keyed { #[patch(immutable)] x: u8, y: Option<u8> }
        enum External { Dot, Point(Point), Count(u8) }
        #[serde(tag = "t")]
        enum Internal { Dot, Point(Point), Outer(Outer) }
        #[serde(tag = "t", content = "c")]
        enum Adjacent { Dot, Point(Point), Count(u8) }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, formatter)
    }
}

type Json = BoxedStrategy<Value>;

fn one_of(values: Value) -> Json {
    prop::sample::select(from::<Vec<Value>>(values)).boxed()
}

fn number() -> Json {
    one_of(json!([0, 1, 2]))
}

fn nullable(value: Json) -> Json {
    prop_oneof![1 => Just(Value::Null), 3 => value].boxed()
}

fn object<const N: usize>(members: [(&'static str, Json); N]) -> Json {
    Vec::from(members.map(|(key, value)| (Just(key), value))).prop_map(Value::from_iter).boxed()
}

fn map(keys: &'static str, value: Json) -> Json {
    prop::collection::btree_map(keys, value, 0..3).prop_map(Value::from_iter).boxed()
}

fn plain() -> Json {
    object([("x", nullable(number())), ("y", number())])
}

fn point() -> Json {
    object([("x", number()), ("y", nullable(number()))])
}

fn joined(first: Json, second: Json) -> Json {
    (first, second).prop_map(|(first, second)| merged(first, &second)).boxed()
}

fn awkward() -> Json {
    let float = || one_of(json!([0.1, 0.3, 2.5]));
    object([
        ("plainStruct", plain()),
        ("optionalStruct", nullable(plain())),
        ("a.b", nullable(number())),
        ("roles", one_of(json!([[], [1], [1, 2]]))),
        ("asText", one_of(json!(["1", "2"]))),
        ("forgiving", nullable(number())),
        ("ratio", float()),
        ("byChannel", map("text_message|mail", point())),
        ("byNumber", map("-1|0|7", plain())),
        ("ordered", map(r"[a.7]?", float())),
        ("labels", nullable(map("[ab]", point()))),
        ("open", joined(point(), map("[abz]", number()))),
    ])
}

fn special() -> Json {
    let tag = |name| object([("t", one_of(json!([name])))]);
    let content = |name, content| joined(tag(name), object([("c", content)]));
    object([
        (
            "shape",
            prop_oneof![
                Just(json!("Dot")),
                object([("Line", plain())]),
                object([("Rect", plain())])
            ]
            .boxed(),
        ),
        ("whole", map("[ab]", plain())),
        ("id", one_of(json!([1]))),
        ("limit", number()),
        ("keyed", map("[ab]", object([("x", one_of(json!([1, 1, 1, 1, 2]))), ("y", number())]))),
        (
            "external",
            prop_oneof![
                Just(json!("Dot")),
                object([("Point", point())]),
                object([("Count", number())])
            ]
            .boxed(),
        ),
        (
            "internal",
            nullable(
                prop_oneof![
                    tag("Dot"),
                    joined(point(), tag("Point")),
                    joined(point(), tag("Outer"))
                ]
                .boxed(),
            ),
        ),
        (
            "adjacent",
            prop_oneof![tag("Dot"), content("Point", point()), content("Count", number())].boxed(),
        ),
        ("free", map("[ab]", any_json("[ab]")).prop_map(without_nulls).boxed()),
    ])
}

fn body(document: Json) -> Json {
    fn spoil(value: &mut Value, dice: &mut impl Iterator<Item = u8>, dropped: u8) {
        let Value::Object(members) = value else { return };
        members.retain(|_, member| {
            match dice.next().unwrap_or_default() {
                0..12 => *member = Value::Null,
                12 => *member = json!(300),
                13 => *member = json!({}),
                throw if throw > 255 - dropped => return false,
                _ => spoil(member, dice, 40),
            }
            true
        });
    }
    let spoiled = |(mut document, dice): (Value, Vec<u8>)| {
        spoil(&mut document, &mut dice.into_iter().cycle(), 170);
        document
    };
    (document, prop::collection::vec(any::<u8>(), 61)).prop_map(spoiled).boxed()
}

fn merged(mut document: Value, patch: &Value) -> Value {
    json_patch::merge(&mut document, patch);
    document
}

/// `None` and an absent member count as the same.
fn without_nulls(mut value: Value) -> Value {
    if let Value::Object(members) = &mut value {
        members.retain(|_, member| !member.is_null());
        members.values_mut().for_each(|member| *member = without_nulls(member.take()));
    }
    value
}

/// Through text, as a client would see it.
fn written(model: &impl Serialize) -> Value {
    without_nulls(serde_json::from_str(&serde_json::to_string(model).unwrap()).unwrap())
}

/// The keys that lead to each difference.
fn differences(old: &Value, new: &Value) -> Vec<Vec<String>> {
    let (Value::Object(first), Value::Object(second)) = (old, new) else {
        return Vec::from_iter((old != new).then(Vec::new));
    };
    let below = |key: &String| {
        let paths = differences(&old[key], &new[key]).into_iter();
        paths.map(|path| [vec![key.clone()], path].concat()).collect::<Vec<_>>()
    };
    first.keys().chain(second.keys()).flat_map(below).collect()
}

trait Model: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Diff<Patch: Body> {}
impl<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Diff<Patch: Body>> Model for T {}

trait Body: Serialize + DeserializeOwned + OptionalFields {}
impl<T: Serialize + DeserializeOwned + OptionalFields> Body for T {}

fn read<T: Model>(body: &Value) -> Option<T::Patch> {
    json::read(body.to_string().as_bytes()).ok()
}

fn applied<T: Model>(model: &T, patch: T::Patch) -> Option<T> {
    let mut result = model.clone();
    let outcome = result.apply(patch);
    assert!(outcome.is_ok() || result == *model, "a failed apply changed the model");
    outcome.ok().map(|()| result)
}

fn changes_lie_in_the_specified_paths<T: Model>(old: &T, body: &Value) {
    let Some(patch) = read::<T>(body) else { return };
    let paths: Vec<_> =
        patch.specified_paths().iter().map(|path| json::split_path(path).unwrap()).collect();
    let Some(new) = applied(old, patch) else { return };
    let (old, new) = (written(old), written(&new));
    let at =
        |document: &Value, keys: &[String]| keys.iter().fold(document, |it, key| &it[key]).clone();
    for changed in differences(&old, &new) {
        // An object comes into being with the members that are specified. An empty `ordered` is not written.
        let is_owner = !at(&old, &changed).is_object() || changed == ["ordered"];
        let covers = |path: &Vec<String>| {
            changed.starts_with(path) || is_owner && path.starts_with(&changed)
        };
        assert!(paths.iter().any(covers), "{changed:?} is not in {paths:?}");
    }
}

fn a_diff_gives_the_new_model<T: Model>(old: &T, new: &T) {
    match old.merge_patch(new) {
        Ok(patch) => {
            assert_eq!(&from::<T>(merged(written(old), &patch)), new, "by {patch}");
            let patch = read::<T>(&to(old.diff(new).unwrap())).unwrap();
            assert_eq!(applied(old, patch).as_ref(), Some(new));
        }
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Forbidden);
            assert_ne!(json::get(&to(old), error.path()), json::get(&to(new), error.path()));
        }
    }
}

fn replaying_the_log_gives_the_new_model<T: Model>(old: &T, new: &T) {
    let mut tracked = Tracked::new(old.clone());
    *tracked = new.clone();
    let mut document = written(old);
    for change in tracked.changes().unwrap() {
        let keys = json::split_path(&change.path).unwrap();
        let place = keys.iter().fold(&mut document, |place, key| &mut place[key]);
        let before = without_nulls(change.old.into_value().unwrap_or_default());
        assert!(*place == before || place.is_null() && before == json!([]), "{}", change.path);
        *place = change.new.into_value().unwrap_or_default();
    }
    assert_eq!(&from::<T>(without_nulls(document)), new);
}

fn compose_equals_applying_in_sequence<T: Model>(model: &T, first: &Value, second: &Value) {
    let in_sequence = || applied(&applied(model, read::<T>(first)?)?, read::<T>(second)?);
    if let Some(expected) = in_sequence()
        && let Ok(both) = read::<T>(first).unwrap().compose(read::<T>(second).unwrap())
    {
        assert_eq!(applied(model, both), Some(expected));
    }
}

macro_rules! laws {
    ($($document:ident: $model:ty),*) => {$(
        mod $document {
            use super::*;

            proptest! {
                #![proptest_config(core_tests::seeded(1000))]

                #[test]
                fn applying(old in $document(), first in body($document()), second in body($document())) {
                    changes_lie_in_the_specified_paths::<$model>(&from(old.clone()), &first);
                    compose_equals_applying_in_sequence::<$model>(&from(old), &first, &second);
                }

                #[test]
                fn comparing(old in $document(), new in $document()) {
                    let (old, new): ($model, $model) = (from(old), from(new));
                    a_diff_gives_the_new_model(&old, &new);
                    replaying_the_log_gives_the_new_model(&old, &new);
                }
            }
        }
    )*};
}

laws!(awkward: Awkward, special: Special);

#[test]
fn a_body_is_refused_or_applied_as_the_oracle_merges_it() {
    let accepted = std::cell::Cell::new(0);
    proptest!(core_tests::seeded(2000), |(old in awkward(), body in body(awkward()))| {
        let old: Awkward = from(old);
        if let Some(new) = read::<Awkward>(&body).and_then(|patch| applied(&old, patch)) {
            accepted.set(accepted.get() + 1);
            prop_assert_eq!(new, from::<Awkward>(merged(written(&old), &body)));
        }
    });
    assert!(accepted.get() > 500, "the law was tried on only {accepted:?} bodies");
}
