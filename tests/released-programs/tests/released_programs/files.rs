//! The files in `files/` were written by the release from the values here. The contacts service's
//! own tests open `contacts.db`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use optional_values::{Change, Diff, OptionalFields, Patchable, Tracked};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::patches::Place;

pub(crate) fn read(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[derive(Debug, PartialEq, OptionalFields)]
#[serde(rename_all = "camelCase")]
struct Dto {
    last_name: OptionalValue<String>,
    absent: OptionalValue<u8>,
    cleared: OptionalValue<u8>,
    option: Option<i64>,
    twice: Option<Option<u8>>,
    plain: bool,
    #[optional(empty_as_null)]
    form: OptionalValue<u8>,
    #[optional(with = crate::text)]
    code: OptionalValue<u32>,
}

fn dto(cleared: OptionalValue<u8>) -> Dto {
    Dto {
        last_name: "Zoë".into(),
        absent: Unspecified,
        cleared,
        option: Some(-1),
        twice: Some(Some(2)),
        plain: true,
        form: Null,
        code: Value(3),
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Patchable)]
#[patch(derive(Debug, PartialEq))]
struct Model {
    name: String,
    email: Option<String>,
    untouched: u8,
    dock: Dock,
    #[serde(with = "crate::optional_text")]
    code: Option<u32>,
    #[patch(nested)]
    home: Option<Place>,
    #[patch(nested)]
    tags: BTreeMap<String, u8>,
    #[serde(skip_serializing)]
    password: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Dock {
    gate: Option<String>,
}

/// With `nulls`, the edit clears a field and removes a key.
fn edited(nulls: bool) -> Tracked<Model> {
    let tags = [("old".into(), 1)].into();
    let mut model = Tracked::new(Model { email: Some("a@b.c".into()), tags, ..Model::default() });
    model.name = "Ada".into();
    model.dock.gate = Some("B".into());
    model.code = Some(7);
    model.home = Some(Place { city: "A".into(), zip: Some(1) });
    model.tags.insert("a.b".into(), 2);
    if nulls {
        model.email = None;
        model.tags.remove("old");
    }
    model
}

fn patch(nulls: bool) -> ModelPatch {
    let model = edited(nulls);
    model.original().diff(&model).unwrap()
}

fn to_cbor(value: &impl Serialize) -> Result<Vec<u8>, impl Debug> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map(|()| bytes)
}

macro_rules! formats {
    ($($format:ident (nulls: $nulls:literal): $write:expr, $read:expr;)*) => {$(
        /// What was written still reads, and is still what is written.
        #[test]
        fn $format() {
            fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: &T) {
                let file = read(&format!("{name}.{}", stringify!($format)));
                let stored: T = $read(&file).unwrap();
                assert_eq!(&stored, value);
                assert_eq!(Vec::from($write(value).unwrap()), file);
            }
            check("dto", &dto(if $nulls { Null } else { Unspecified }));
            check("patch", &patch($nulls));
            check("second.patch", &crate::second::patch($nulls));
            check("third.patch", &crate::third::patch($nulls));
                check("fourth.patch", &crate::fourth::patch($nulls));
        }
    )*};
}

formats! {
    json (nulls: true): serde_json::to_vec, serde_json::from_slice;
    yaml (nulls: true): serde_norway::to_string, serde_norway::from_slice;
    ron (nulls: true): ron::to_string, ron::de::from_bytes;
    cbor (nulls: true): to_cbor, ciborium::from_reader::<_, &[u8]>;
    bson (nulls: true): bson::serialize_to_vec, bson::deserialize_from_slice;
    msgpack (nulls: true): rmp_serde::to_vec_named, rmp_serde::from_slice;
    compact_msgpack (nulls: true): rmp_serde::to_vec, rmp_serde::from_slice;
    postcard (nulls: true): postcard::to_stdvec, postcard::from_bytes;
    toml (nulls: false): toml::to_string, toml::from_slice;
}

#[test]
fn form() {
    let patch = ModelPatch { name: "Ada L".into(), code: 7.into(), ..ModelPatch::default() };
    assert_eq!(serde_urlencoded::from_bytes(&read("dto.form")), Ok(dto(Unspecified)));
    assert_eq!(serde_urlencoded::from_bytes(&read("patch.form")), Ok(patch));
}

#[test]
fn a_change_log() {
    let mut model = edited(true);
    model.password = "secret".into();
    let file = read("changes.json");
    let stored: Vec<Change> = serde_json::from_slice(&file).unwrap();
    assert_eq!(json!(stored), serde_json::from_slice::<serde_json::Value>(&file).unwrap());
    assert_eq!(stored, model.changes().unwrap());
}
