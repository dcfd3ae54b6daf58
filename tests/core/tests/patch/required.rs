//! A generated patch with fields that every body must have.

use std::collections::BTreeMap;

use optional_values::{Diff, ErrorKind, Patchable, Tracked, json};
use serde_json::json;

use crate::{apply, from, to};

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, Patchable)]
#[patch(derive(Debug), attribute(optional(setters)))]
struct Document {
    #[patch(immutable, attribute(optional(required)))]
    version: u32,
    #[patch(attribute(optional(required)))]
    owner: Option<String>,
    #[patch(nested, attribute(optional(required)))]
    tags: BTreeMap<String, u8>,
    title: String,
}

#[test]
fn a_body_must_have_them() {
    let errors = |body: &str| -> Vec<_> {
        let errors = json::read_all::<DocumentPatch>(body.as_bytes()).unwrap_err();
        errors.iter().map(|error| (error.path().to_owned(), error.kind())).collect()
    };
    let missing = ["version", "owner", "tags"].map(|path| (path.into(), ErrorKind::MissingField));
    assert_eq!(errors("{}"), missing);
    assert_eq!(
        errors(r#"{"version":null,"owner":null,"tags":{}}"#),
        [("version".into(), ErrorKind::NullNotAllowed)]
    );
    let stale = apply(&mut Document::default(), json!({"version": 1, "owner": null, "tags": {}}));
    assert_eq!(stale.unwrap_err().kind(), ErrorKind::Forbidden);

    let unwritable = serde_json::to_string(&DocumentPatch::default().with_title("a")).unwrap_err();
    assert!(unwritable.to_string().contains("`version` is required"), "{unwritable}");
}

#[test]
fn a_diff_holds_them_though_they_did_not_change() {
    let old = Document { version: 3, tags: [("a".into(), 1)].into(), ..Document::default() };
    let mut new = Tracked::new(old.clone());
    assert!(!new.is_changed());
    new.title = "New".into();
    assert_eq!(new.changes().unwrap().len(), 1);

    let written = to(old.diff(&new).unwrap());
    assert_eq!(written, json!({"version": 3, "owner": null, "tags": {}, "title": "New"}));
    let mut copy = old;
    copy.apply(from::<DocumentPatch>(written)).unwrap();
    assert_eq!(copy, *new);
}
