//! What the second release made public. Its files have names that start with `second`.

#[cfg(feature = "integrations")]
mod integrations;

use std::collections::BTreeMap;

use optional_values::{
    Change, Diff, Error, ErrorKind, Errors, OptionalFields, OptionalValue, Patch, Patchable,
    Tracked, json,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::files::read;
use crate::from;

#[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
#[patch(derive(Debug, PartialEq))]
pub(crate) struct Index {
    #[patch(read_only, default)]
    id: u8,
    #[patch(immutable)]
    region: String,
    #[patch(reset, default = ten)]
    hits: u8,
    note: Option<String>,
    #[patch(nested)]
    headers: Headers,
    #[patch(nested)]
    store: Store,
    #[serde(skip_serializing)]
    #[patch(include, default)]
    secret: String,
}

fn ten() -> u8 {
    10
}

#[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
#[patch(derive(Debug, PartialEq))]
struct Headers(BTreeMap<String, String>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Debug, PartialEq))]
struct Disk {
    path: String,
    size: Option<u8>,
}

macro_rules! stores {
    ($($(#[$tagging:meta])? $name:ident)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
        #[patch(derive(Debug, PartialEq))]
        $(#[$tagging])?
        enum $name {
            #[serde(alias = "Drive")]
            Disk(Disk),
            Whole(#[patch(replace)] Disk),
            Memory,
        }
    )*};
}

stores!(Store #[serde(tag = "type")] Internal #[serde(tag = "t", content = "c")] Adjacent);

fn disk() -> Disk {
    Disk { path: "/a".into(), size: Some(1) }
}

/// With `nulls`, the edit clears a field and removes a key.
fn edited(nulls: bool) -> Tracked<Index> {
    let mut index = Tracked::new(Index {
        id: 1,
        region: "eu".into(),
        hits: 5,
        note: Some("n".into()),
        headers: Headers([("old".into(), "1".into())].into()),
        store: Store::Memory,
        secret: String::new(),
    });
    index.hits = 6;
    index.headers.0.insert("new".into(), "2".into());
    index.store = Store::Disk(disk());
    if nulls {
        index.note = None;
        index.headers.0.remove("old");
    }
    index
}

pub(crate) fn patch(nulls: bool) -> IndexPatch {
    edited(nulls).patch().unwrap()
}

#[test]
fn a_change_log_a_merge_patch_and_tagged_patches() {
    let file = |name| serde_json::from_slice::<serde_json::Value>(&read(name)).unwrap();
    let mut index = edited(true);
    assert_eq!(index.merge_patch(), Ok(file("second.merge.json")));
    assert_eq!(index.original().merge_patch(&index), index.merge_patch());

    index.secret = "s".into();
    let stored: Vec<Change> = from(file("second.changes.json"));
    assert!(stored == index.changes().unwrap() && stored.last().unwrap().is_hidden());

    let tagged = (
        Internal::Memory.diff(&Internal::Disk(disk())).unwrap(),
        Adjacent::Memory.diff(&Adjacent::Whole(disk())).unwrap(),
    );
    assert_eq!(json!(tagged), file("second.tagged.json"));
    assert_eq!(tagged, from(file("second.tagged.json")));
}

#[test]
fn guards_creation_and_permissions() -> Result<(), Error> {
    let mut index = edited(false).into_inner();
    index.apply(from::<IndexPatch>(json!({"id": 2, "region": "eu", "hits": null})))?;
    assert_eq!((index.id, index.hits), (1, 10));
    let moved = IndexPatch { region: "us".into(), ..IndexPatch::default() };
    assert_eq!(moved.specified_paths(), ["region"]);
    assert_eq!(moved.allow_only(&["hits"]).unwrap_err().kind(), ErrorKind::Forbidden);
    assert_eq!(index.apply_checked(moved, |_| Ok::<(), Error>(())).unwrap_err().path(), "region");

    let headers = HeadersPatch(BTreeMap::from([("a".into(), OptionalValue::from("b"))]));
    assert_eq!(headers.create()?.0["a"], "b");
    let store = StorePatch::Disk(DiskPatch { path: "/a".into(), size: 1.into() });
    assert_eq!(store.create()?, Store::Disk(disk()));
    match StorePatch::Whole(disk()).compose(StorePatch::Memory)? {
        StorePatch::Disk(_) | StorePatch::Whole(_) => unreachable!(),
        StorePatch::Memory => Ok(()),
    }
}

#[test]
fn a_hand_written_patch() {
    struct Counter {
        total: u64,
        name: String,
        step: u8,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Counter)]
    struct Edit {
        #[patch(into)]
        total: OptionalValue<u8>,
        #[patch(immutable)]
        name: OptionalValue<String>,
        #[patch(reset, default = ten)]
        step: OptionalValue<u8>,
    }
    let mut counter = Counter { total: 0, name: "a".into(), step: 1 };
    from::<Edit>(json!({"total": 2, "name": "a", "step": null})).apply_to(&mut counter).unwrap();
    assert_eq!((counter.total, counter.step), (2, 10));
}

#[test]
fn every_error_and_the_new_functions() {
    let errors: json::Errors = json::read_all::<Vec<u8>>(b"[null,1,true]").unwrap_err();
    let errors: Errors = errors;
    assert!(errors.iter().eq(&errors) && !errors.is_truncated());
    assert_eq!(Errors::from(errors.first().clone()).to_string(), errors.first().to_string());
    assert_eq!(errors.into_iter().count(), 2);
    assert_eq!([ErrorKind::Forbidden as usize, ErrorKind::Rule as usize], [16, 17]);
    assert_eq!(json::split_path(r"a\.b.0").unwrap(), ["a.b", "0"]);
    assert_eq!(OptionalValue::Value(1).validate_value(|one| Err(*one)), Err(1));
}
