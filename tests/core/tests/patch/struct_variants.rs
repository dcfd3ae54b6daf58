//! Struct variants, beyond what the generated crossing has: names, generics and recursion.

use std::collections::BTreeMap;

use optional_values::{Diff, ErrorKind, Patch, Patchable, Tracked, json};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::from;

#[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
#[patch(derive(Clone, Debug, PartialEq))]
#[serde(tag = "type", rename_all_fields = "camelCase", deny_unknown_fields)]
enum Index {
    Graph {
        max_links: u8,
        on_disk: Option<bool>,
    },
    #[serde(rename_all = "kebab-case")]
    #[patch(name = TreeEdit, ignore_null)]
    Tree {
        leaf_size: u8,
        #[serde(skip_serializing)]
        #[patch(include)]
        r#key: Option<String>,
    },
    Empty {},
    Flat,
}

const GRAPH: Index = Index::Graph { max_links: 16, on_disk: Some(true) };

#[test]
fn the_same_variant_is_merged_and_another_is_built() {
    let mut index = GRAPH;
    let patch: IndexPatch = from(json!({"type": "Graph", "onDisk": null}));
    assert_eq!(
        patch,
        IndexPatch::Graph(IndexGraphPatch {
            on_disk: optional_values::OptionalValue::Null,
            ..Default::default()
        })
    );
    index.apply(patch).unwrap();
    assert_eq!(index, Index::Graph { max_links: 16, on_disk: None });

    let error =
        index.apply(from::<IndexPatch>(json!({"type": "Tree", "leaf-size": null}))).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::MissingField, "leaf-size"));
    index.apply(from::<IndexPatch>(json!({"type": "Empty"}))).unwrap();
    assert_eq!(index, Index::Empty {});
}

#[test]
fn a_variants_patch_is_one_for_the_enum() {
    let mut index = GRAPH;
    index.apply(from::<TreeEdit>(json!({"leaf-size": 2}))).unwrap();
    assert_eq!(index, Index::Tree { leaf_size: 2, key: None });
}

#[test]
fn errors_name_the_field() {
    #[derive(Patchable)]
    #[serde(deny_unknown_fields)]
    #[allow(dead_code)]
    enum Shape {
        Box { width: u8, height: u8 },
    }
    let errors = json::read_all::<ShapePatch>(br#"{"Box":{"width":null,"height":"x","depth":1}}"#)
        .err()
        .unwrap();
    assert!(errors.iter().map(optional_values::Error::path).eq([
        "Box.width",
        "Box.height",
        "Box.depth"
    ]));
    let error = json::read::<IndexPatch>(br#"{"type":"Graph","maxLinks":null}"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::NullNotAllowed, "maxLinks"));
}

#[test]
fn the_log_hides_what_is_not_written() {
    let mut index = Tracked::new(Index::Tree { leaf_size: 1, key: None });
    *index = Index::Tree { leaf_size: 2, key: Some("hunter2".into()) };
    let log: Vec<_> = index.changes().unwrap().iter().map(ToString::to_string).collect();
    assert_eq!(log, ["leaf-size: 1 -> 2", "key: changed (hidden)"]);
}

#[test]
fn generic_and_recursive() {
    #[derive(Clone, Debug, PartialEq, Patchable)]
    enum Filter<T, K: Ord = String> {
        Is {
            #[patch(replace)]
            value: T,
        },
        Not {
            #[patch(nested)]
            inner: Box<Self>,
        },
        All {
            #[patch(nested)]
            named: BTreeMap<K, Filter<T, K>>,
        },
    }
    let not = |value| Filter::<u8>::Not {
        inner: Filter::All { named: [("a".into(), Filter::Is { value })].into() }.into(),
    };
    let body = json!({"Not": {"inner": {"All": {"named": {"a": {"Is": {"value": 2}}}}}}});
    assert_eq!(json!(not(1).diff(&not(2)).unwrap()), body);
    let mut filter = not(1);
    filter.apply(from::<FilterPatch<u8>>(body.clone())).unwrap();
    assert_eq!([filter, from::<FilterPatch<u8>>(body).create().unwrap()], [not(2), not(2)]);
}

#[test]
fn a_nested_parameter_under_the_standard_derives() {
    #[derive(Clone, Debug, PartialEq, Patchable)]
    #[patch(derive(Clone, Debug, PartialEq))]
    #[serde(tag = "t", content = "c")]
    enum Stage<T> {
        Live {
            #[patch(nested)]
            settings: T,
        },
        Off {
            reason: String,
        },
    }
    let patch: StagePatch<Index> = from(json!({"t": "Live", "c": {"settings": {"type": "Flat"}}}));
    assert_eq!(
        Stage::Live { settings: GRAPH }.diff(&Stage::Live { settings: Index::Flat }).unwrap(),
        patch.clone()
    );
    assert_eq!(patch.create().unwrap(), Stage::Live { settings: Index::Flat });
    assert_eq!(
        from::<StagePatch<Index>>(json!({"t": "Off", "c": {}})).create().unwrap_err().path(),
        "c.reason"
    );
}

#[test]
fn borrowed_and_flattened_fields() {
    #[derive(Debug, PartialEq, Serialize, Deserialize, Patchable)]
    enum Note<'a> {
        Text {
            text: &'a str,
            #[serde(flatten)]
            #[patch(nested)]
            rest: BTreeMap<String, u8>,
        },
    }
    let mut note = Note::Text { text: "a", rest: [("x".into(), 1)].into() };
    note.apply(
        serde_json::from_str::<NotePatch<'_>>(r#"{"Text":{"text":"b","x":null,"y":2}}"#).unwrap(),
    )
    .unwrap();
    assert_eq!(note, Note::Text { text: "b", rest: [("y".into(), 2)].into() });
}

#[test]
fn toml_does_not_drop_a_variant_that_holds_null() {
    #[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize, Patchable)]
    enum Limit<T> {
        Max(Option<u8>),
        Other(Option<T>),
    }
    #[derive(Patchable)]
    struct Quota {
        #[patch(nested)]
        merged: Limit<u8>,
        #[patch(replace)]
        replaced: Limit<u8>,
    }
    for key in ["merged", "replaced"] {
        for variant in ["Max", "Other"] {
            let in_toml =
                |content| toml::to_string(&from::<QuotaPatch>(json!({key: {variant: content}})));
            assert_eq!(in_toml(Some(1)).unwrap(), format!("[{key}]\n{variant} = 1\n"));
            assert!(in_toml(None).unwrap_err().to_string().contains(key), "{key}.{variant}");
        }
    }
    assert!(toml::to_string(&LimitPatch::<u8>::Max(None)).is_err());
}

#[deny(deprecated)]
mod awkward_variants {
    use optional_values::{Diff, Patchable};

    #[derive(Debug, PartialEq, Patchable)]
    enum Method {
        Get,
        Patch,
        Target(u8),
        #[deprecated]
        Link,
        #[deprecated]
        Unlink(#[patch(nested)] serde_json::Value),
        #[deprecated]
        Copy {
            #[patch(immutable)]
            depth: u8,
        },
    }

    #[test]
    fn may_be_deprecated_or_have_the_names_of_associated_types() {
        let mut method = Method::Get;
        for new in [Method::Patch, Method::Target(1)] {
            method.apply(method.diff(&new).unwrap()).unwrap();
            assert_eq!(method, new);
        }
    }
}
