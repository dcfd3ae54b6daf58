//! `read_all` agrees with `read`, and the single pass of both with the careful reading of `read_with_unknown`.
#![no_main]

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue, Patchable, Tracked, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

#[derive(OptionalFields)]
struct Dto {
    #[optional(not_null)]
    a: OptionalValue<Vec<Dto>>,
    b: OptionalValue<BTreeMap<u8, Open>>,
    #[serde(skip_serializing)]
    c: OptionalValue<(u8, Plain)>,
    #[optional(empty_as_null)]
    d: OptionalValue<f32>,
    e: OptionalValue<Mixed>,
}

#[derive(OptionalFields)]
#[serde(deny_unknown_fields)]
struct Mixed {
    #[serde(flatten)]
    #[optional(untracked)]
    plain: Plain,
    #[serde(flatten)]
    inner: Box<Inner>,
    #[serde(default, deserialize_with = "forgiving")]
    d: Option<Box<Dto>>,
}

fn forgiving<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Box<Dto>>, D::Error> {
    Ok(Box::deserialize(from).ok())
}

#[derive(OptionalFields)]
struct Open {
    #[optional(required)]
    a: OptionalValue<u8>,
    #[serde(flatten)]
    inner: Inner,
    #[serde(flatten)]
    rest: BTreeMap<String, bool>,
}

#[derive(OptionalFields)]
struct Inner {
    #[serde(alias = "c")]
    b: OptionalValue<Box<Dto>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Plain {
    A,
    B { a: Option<u8>, b: Option<Box<Plain>> },
}

#[derive(Clone, Default, PartialEq, Serialize, Patchable)]
#[serde(deny_unknown_fields)]
struct Model {
    a: Option<Plain>,
    #[patch(nested)]
    b: BTreeMap<String, Choice>,
    #[patch(nested, reset)]
    c: Map<String, Value>,
    #[patch(read_only, default)]
    d: u8,
}

#[derive(Clone, PartialEq, Serialize, Patchable)]
#[serde(tag = "t", rename_all = "lowercase")]
enum Choice {
    A,
    B(Model),
}

fn agree<T: DeserializeOwned + Serialize>(body: &[u8]) -> Option<T> {
    let (one, all) = (json::read::<T>(body), json::read_all::<T>(body));
    assert_eq!(one.is_ok(), json::read_with_unknown::<T>(body).is_ok());
    match (one, all) {
        (Ok(one), Ok(all)) => {
            assert_eq!(serde_json::to_string(&one).unwrap(), serde_json::to_string(&all).unwrap());
            return Some(one);
        }
        (Err(one), Err(all)) => {
            assert!(
                all.iter().any(|error| (error.path(), error.kind()) == (one.path(), one.kind()))
            );
            assert!(all.iter().count() <= 50);
            assert!(all.iter().all(|error| error.message().chars().count() <= 300), "{all}");
            let is_internal = |text: &str| text.contains("see the other errors");
            assert!(!is_internal(&all.to_string()) || is_internal(&String::from_utf8_lossy(body)));
        }
        _ => panic!("only one of them reads it"),
    }
    None
}

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    agree::<Dto>(body);
    let mut model = Tracked::new(Model::default());
    if let Some(patch) = agree::<ModelPatch>(body) {
        patch.specified_paths();
        if model.apply(patch).is_ok() {
            assert_eq!(model.changes().unwrap().is_empty(), !model.is_changed());
            model.merge_patch().unwrap();
            let mut again = Model::default();
            again.apply(model.patch().unwrap()).unwrap();
            assert!(again == *model);
        }
    }
});
