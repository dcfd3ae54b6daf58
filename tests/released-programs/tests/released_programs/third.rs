//! What the third release made public. Its files have names that start with `third`.

use std::collections::BTreeMap;

use optional_values::{Change, Diff, ErrorKind, OptionalFields, OptionalValue, Patchable, Tracked};
use serde::Serialize;
use serde_json::json;

use crate::files::read;
use crate::from;

#[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
#[patch(ignore_null, derive(Debug, PartialEq))]
pub(crate) struct Collection {
    shards: u8,
    #[patch(ignore_null)]
    owner: Option<String>,
    #[patch(ignore_null)]
    #[optional(empty_as_null)]
    alias: Option<String>,
    #[patch(nested, fixed_keys)]
    limits: BTreeMap<String, u8>,
    #[patch(nested)]
    index: Index,
    #[patch(nested)]
    spare: Index,
}

macro_rules! indexes {
    ($($(#[$tagging:meta])? $name:ident)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
        #[patch(derive(Debug, PartialEq))]
        #[serde(rename_all_fields = "camelCase")]
        $(#[$tagging])?
        enum $name {
            Graph { max_links: u8, on_disk: Option<bool> },
            Flat,
        }
    )*};
}

indexes!(Index #[serde(tag = "type")] Internal #[serde(tag = "t", content = "c")] Adjacent);

/// With `nulls`, the edit clears a field of a variant.
fn edited(nulls: bool) -> Tracked<Collection> {
    let mut collection = Tracked::new(Collection {
        shards: 1,
        owner: None,
        alias: Some("a".into()),
        limits: [("reads".into(), 1), ("writes".into(), 1)].into(),
        index: Index::Graph { max_links: 16, on_disk: Some(true) },
        spare: Index::Flat,
    });
    collection.shards = 2;
    collection.owner = Some("Ada".into());
    collection.alias = Some("b".into());
    collection.limits.insert("reads".into(), 2);
    collection.index = Index::Graph { max_links: 8, on_disk: (!nulls).then_some(true) };
    collection.spare = Index::Graph { max_links: 4, on_disk: Some(false) };
    collection
}

pub(crate) fn patch(nulls: bool) -> CollectionPatch {
    edited(nulls).patch().unwrap()
}

fn tagged() -> (InternalPatch, AdjacentPatch) {
    let old = Internal::Graph { max_links: 1, on_disk: Some(true) };
    (
        old.diff(&Internal::Graph { max_links: 1, on_disk: None }).unwrap(),
        Adjacent::Flat.diff(&Adjacent::Graph { max_links: 2, on_disk: None }).unwrap(),
    )
}

fn file(name: &str) -> serde_json::Value {
    serde_json::from_slice(&read(name)).unwrap()
}

#[test]
fn a_change_log_a_merge_patch_and_tagged_patches() {
    assert_eq!(edited(true).merge_patch(), Ok(file("third.merge.json")));
    assert_eq!(edited(true).changes(), Ok(from::<Vec<Change>>(file("third.changes.json"))));
    assert_eq!(json!(tagged()), file("third.tagged.json"));
    assert_eq!(tagged(), from(file("third.tagged.json")));
}

#[test]
fn a_stored_patch_still_makes_the_same_edit() {
    let mut collection = edited(true).original().clone();
    collection.apply(from::<CollectionPatch>(file("third.patch.json"))).unwrap();
    assert_eq!(collection, *edited(true));
}

#[test]
fn ignored_nulls_fixed_keys_and_the_patch_of_a_variant() {
    let mut collection = edited(true).into_inner();
    collection.apply(from::<CollectionPatch>(json!({"shards": null, "owner": null}))).unwrap();
    assert_eq!(collection, *edited(true));

    collection.apply(from::<CollectionPatch>(json!({"alias": ""}))).unwrap();
    assert_eq!(collection.alias, None);

    let error = collection.apply(from::<CollectionPatch>(json!({"limits": {"new": 1}})));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::UnknownField);

    let graph = IndexGraphPatch { max_links: 3.into(), ..IndexGraphPatch::default() };
    collection.index.apply(IndexPatch::Graph(graph)).unwrap();
    assert_eq!(collection.index, Index::Graph { max_links: 3, on_disk: None });
}

#[test]
fn null_setters() {
    #[derive(Default, OptionalFields)]
    #[optional(setters(null))]
    struct Dto {
        email: OptionalValue<String>,
    }
    assert_eq!(json!(Dto::default().with_email_null()), json!({"email": null}));
}

/// The upgrade page's migration, on diffs that the second release wrote.
#[test]
fn stored_diffs_under_replace_values_are_migrated() {
    type Object = serde_json::Map<String, serde_json::Value>;
    #[derive(Debug, PartialEq, Patchable)]
    struct Service {
        #[patch(nested, replace_values)]
        config: serde_json::Map<String, serde_json::Value>,
    }
    #[derive(Patchable)]
    struct OldService {
        #[patch(nested)]
        config: Object,
    }
    let start: Object = from(json!({"db": {"host": "a", "port": 1, "tls": true}, "log": "info"}));
    let end: Object = from(json!({"db": {"host": "b", "port": 1}, "cache": {"size": 2}}));
    let replayed = |patches: Vec<ServicePatch>| {
        let mut service = Service { config: start.clone() };
        patches.into_iter().try_for_each(|patch| service.apply(patch)).unwrap();
        service.config
    };
    assert_ne!(replayed(from(file("second.replace_values.json"))), end);

    let (mut current, mut migrated) = (OldService { config: start.clone() }, Vec::new());
    for patch in from::<Vec<OldServicePatch>>(file("second.replace_values.json")) {
        let before = Service { config: current.config.clone() };
        current.apply(patch).unwrap();
        migrated.push(before.diff(&Service { config: current.config.clone() }).unwrap());
    }
    assert_eq!(current.config, end);
    assert_eq!(replayed(from(json!(migrated))), end);
}
