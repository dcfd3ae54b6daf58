//! `#[derive(Changeset)]` without a database.

use std::fmt::Debug;
use std::marker::PhantomData;

use optional_values::{Changeset, Patchable, Tracked};
use serde_json::{Value, json};

use crate::from;

#[derive(Clone, Default, Patchable, Changeset)]
#[changeset(derive(Debug, Default, PartialEq))]
struct User {
    #[patch(read_only)]
    edits: u8,
    name: String,
    email: Option<String>,
    #[patch(nested)]
    prefs: Value,
}

#[test]
fn it_holds_what_differs_since_the_last_commit() {
    let mut user =
        Tracked::new(User { email: Some("a".into()), prefs: json!({"a": 1}), ..User::default() });
    user.apply(from::<UserPatch>(json!({"name": "", "edits": 9}))).unwrap();
    assert!(user.changeset().is_empty());

    user.apply(from::<UserPatch>(json!({"email": null, "prefs": {"b": 2}}))).unwrap();
    user.edits += 1;
    let expected = UserChangeset {
        edits: Some(1),
        name: None,
        email: Some(None),
        prefs: Some(json!({"a": 1, "b": 2})),
    };
    assert!(user.changeset() == expected && !expected.is_empty());

    user.commit();
    assert_eq!(user.changeset(), UserChangeset::default());
}

#[test]
fn a_models_own_method_of_that_name_is_still_reached() {
    #[derive(Clone)]
    struct Own(u8);
    impl Own {
        fn changeset(&self) -> u8 {
            self.0
        }
    }
    assert_eq!(Tracked::new(Own(7)).changeset(), 7);
}

#[forbid(dead_code)]
#[deny(deprecated)]
mod awkward {
    use super::{Changeset, Debug, PhantomData, json};

    struct Opaque;

    #[derive(Changeset)]
    #[allow(deprecated, reason = "serde's derive gets a warning, but must compile")]
    #[changeset(name = Edits, values = dyn Debug, derive(serde::Serialize))]
    #[changeset(attribute(serde(rename_all = "UPPERCASE", bound = "T: serde::Serialize")))]
    struct Generic<'a, T: Clone, U, const N: usize = 1>
    where
        Self: Sized,
    {
        #[changeset(attribute(serde(rename = "kind")))]
        r#type: &'a str,
        #[changeset(column = "the value")]
        old: Option<T>,
        new: Option<Box<[u8]>>,
        #[changeset(skip)]
        _unused: PhantomData<U>,
    }

    #[derive(Clone, PartialEq, Changeset)]
    struct Tree {
        children: Vec<Self>,
    }

    #[derive(Changeset)]
    #[repr(C, packed)]
    struct Packed {
        flag: u8,
        size: u64,
    }

    #[test]
    fn generic_recursive_and_packed_models() {
        let model =
            |r#type, old| Generic::<u8, Opaque> { r#type, old, new: None, _unused: PhantomData };
        let edits = Edits::between(&model("a", Some(1)), &model("b", None));
        assert_eq!(format!("{:?}", edits.columns()), r#"[("type", "b"), ("the value", None)]"#);
        assert_eq!(
            (&json!(edits)["kind"], json!(edits).get("NEW")),
            (&json!("b"), Some(&json!(null)))
        );

        let leaf = Tree { children: Vec::new() };
        assert!(!TreeChangeset::between(&leaf, &Tree { children: vec![leaf.clone()] }).is_empty());

        let packed =
            PackedChangeset::between(&Packed { flag: 1, size: 1 }, &Packed { flag: 1, size: 2 });
        assert_eq!((packed.flag, packed.size), (None, Some(2)));
    }
}

/// What the warning about serde's derives advises.
#[test]
fn a_changeset_that_derives_optional_fields_keeps_the_three_states() {
    #[derive(optional_values::Changeset)]
    #[changeset(derive(Debug, PartialEq, optional_values::OptionalFields))]
    struct Page {
        title: String,
        note: Option<String>,
        tag: Option<String>,
    }
    let page = |note| Page { title: "A".into(), note, tag: None };
    let changes = PageChangeset::between(&page(Some("n".into())), &page(None));
    assert_eq!(crate::to(&changes), serde_json::json!({"note": null}));
    assert_eq!(crate::from::<PageChangeset>(crate::to(&changes)), changes);
}
