//! `#[derive(Patchable)]`, case by case.

use std::collections::BTreeMap;
use std::sync::Arc;

use optional_values::{Diff, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use time::OffsetDateTime;

use crate::{apply, from, to};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Debug, Clone, PartialEq))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Contact {
    #[patch(skip)]
    pub(crate) id: i64,
    pub(crate) bio: Option<String>,
    #[serde(alias = "surname")]
    pub(crate) last_name: String,
    #[patch(nested)]
    pub(crate) home_address: Option<Address>,
    #[patch(nested)]
    pub(crate) places: BTreeMap<u8, Address>,
    #[patch(nested)]
    pub(crate) extra: Value,
    #[serde(skip)]
    #[patch(skip)]
    pub(crate) is_admin: bool,
    #[serde(skip_serializing, default)]
    #[patch(include)]
    pub(crate) password: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Debug, Clone, PartialEq))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub(crate) struct Address {
    pub(crate) street_name: String,
    pub(crate) city: Option<String>,
}

pub(crate) fn contact() -> Contact {
    from(json!({
        "id": 1, "bio": "old", "lastName": "Byron", "homeAddress": {"streetName": "S", "city": "A"},
        "places": {"1": {"streetName": "T"}}, "extra": {"a": 1},
    }))
}

#[test]
fn a_diff_holds_only_what_changed_and_the_reverse_undoes_it() {
    let (old, mut new) = (contact(), contact());
    assert!(old.diff(&new).unwrap().is_empty());
    new.bio = None;
    new.home_address.as_mut().unwrap().city = Some("B".into());
    new.places.clear();
    let patch = old.diff(&new).unwrap();
    assert_eq!(
        to(&patch),
        json!({"bio": null, "homeAddress": {"city": "B"}, "places": {"1": null}})
    );
    assert_eq!(
        to(patch.changed_paths().unwrap()),
        json!({"bio": null, "homeAddress.city": "B", r"places.\1": null})
    );
    new.apply(new.diff(&old).unwrap()).unwrap();
    assert_eq!(new, old);
}

#[test]
fn a_partial_child_needs_something_to_merge_into() {
    let mut model = Contact { home_address: None, ..contact() };
    let before = model.clone();
    for (patch, path) in [
        (json!({"bio": "new", "homeAddress": {"city": "B"}}), "homeAddress.streetName"),
        (json!({"places": {"1": null, "2": {}}}), r"places.\2.streetName"),
    ] {
        let error = apply(&mut model, patch).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::MissingField, path));
        assert_eq!(model, before);
    }
    apply(&mut model, json!({"homeAddress": {"streetName": "N"}})).unwrap();
    assert_eq!(model.home_address, Some(Address { street_name: "N".into(), city: None }));
}

#[test]
fn null_for_a_required_field_changes_nothing() {
    assert!(serde_json::from_value::<ContactPatch>(json!({"surname": null})).is_err());
    let mut model = contact();
    let patch =
        ContactPatch { bio: "new".into(), last_name: OptionalValue::Null, ..Default::default() };
    let error = model.apply(patch).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::NullNotAllowed, "lastName"));
    assert_eq!(model, contact());
}

#[test]
fn composing_never_revives_deleted_data() {
    let compose = |first, second| from::<ContactPatch>(first).compose(from(second));
    for (first, second, path) in [
        (json!({"homeAddress": null}), json!({"homeAddress": {"streetName": "N"}}), "homeAddress"),
        (json!({"places": {"1": null}}), json!({"places": {"1": {}}}), r"places.\1"),
        (json!({"extra": {"c": null}}), json!({"extra": {"c": {"x": 5}}}), "extra.c"),
    ] {
        let error = compose(first, second).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Inexpressible, path));
    }
    let both = compose(json!({"bio": null, "lastName": "A"}), json!({"bio": "new"})).unwrap();
    assert_eq!(to(both), json!({"bio": "new", "lastName": "A"}));
}

#[test]
fn free_form_json_is_built_compared_and_composed() {
    #[derive(Clone, Default, Serialize, Patchable)]
    struct Model {
        #[patch(nested)]
        object: Option<Map<String, Value>>,
        #[patch(nested)]
        any: Option<Box<Value>>,
    }
    let (empty, mut first) = (Model::default(), Model::default());
    apply(&mut first, json!({"object": {"a": 1, "b": null}})).unwrap();
    assert_eq!(to(empty.diff(&first).unwrap()), json!({"object": {"a": 1}}));
    let mut second = first.clone();
    assert!(first.diff(&second).unwrap().is_empty());
    apply(&mut second, json!({"object": {"a": null}})).unwrap();
    assert_eq!(to(first.diff(&second).unwrap()), json!({"object": {"a": null}}));

    // What is not an object replaces, so it may follow a null.
    let both = from::<ModelPatch>(json!({"any": null})).compose(from(json!({"any": [1]})));
    assert_eq!(to(both.unwrap()), json!({"any": [1]}));

    let mut document = json!({"a": 1});
    document.apply(document.diff(&json!({"b": 2})).unwrap()).unwrap();
    assert_eq!(document, json!({"b": 2}));
}

#[test]
fn hidden_fields_stay_hidden() {
    let mut model = contact();
    let patch: ContactPatch =
        from(json!({"id": 2, "isAdmin": true, "is_admin": true, "password": "p"}));
    assert_eq!(to(&patch), json!({}));
    model.apply(patch).unwrap();
    assert_eq!(model, Contact { password: "p".into(), ..contact() });
    assert!(serde_json::from_value::<AddressPatch>(json!({"town": 1})).is_err());
}

#[test]
fn a_skipped_field_cannot_be_smuggled_through_a_flattened_map() {
    #[derive(Default, Serialize, Patchable)]
    struct Open {
        #[patch(skip)]
        role: u8,
        #[serde(flatten)]
        #[patch(nested)]
        extra: Map<String, Value>,
    }
    let mut model = Open::default();
    assert_eq!(apply(&mut model, json!({"role": 9})).unwrap_err().path(), "role");
    apply(&mut model, json!({"note": 1})).unwrap();
    assert_eq!(to(model), json!({"role": 0, "note": 1}));
}

#[test]
fn a_diff_names_what_no_patch_can_express() {
    #[derive(Default, Patchable)]
    #[patch(derive(Debug))]
    struct Model {
        state: OptionalValue<u8>,
        #[patch(nested)]
        owner: Option<Contact>,
    }
    let with_null = Contact { extra: json!({"a": {"b": null}}), ..contact() };
    assert_eq!(contact().diff(&with_null).unwrap_err().path(), "extra.a.b");
    let null = Model { state: OptionalValue::Null, owner: None };
    assert_eq!(to(Model::default().diff(&null).unwrap()), json!({"state": null}));
    assert_eq!(null.diff(&Model::default()).unwrap_err().path(), "state");
    let owned = Model { owner: Some(contact()), ..Model::default() };
    assert_eq!(Model::default().diff(&owned).unwrap_err().path(), "owner.id");
}

#[test]
fn defaults_fill_a_new_value_and_never_a_patch() {
    #[derive(Debug, PartialEq, Patchable)]
    struct Settings {
        #[patch(skip, default)]
        id: u8,
        #[serde(default = "Self::retries", skip_serializing_if = "never_called")]
        retries: u8,
        #[serde(skip)]
        #[patch(include, default)]
        secret: u8,
    }
    impl Settings {
        fn retries() -> u8 {
            3
        }
    }
    #[derive(Patchable)]
    struct Owner {
        #[patch(nested)]
        settings: Option<Settings>,
    }
    assert!(from::<SettingsPatch>(json!({})).is_empty());
    let mut owner = Owner { settings: None };
    apply(&mut owner, json!({"settings": {"secret": 1}})).unwrap();
    assert_eq!(owner.settings, Some(Settings { id: 0, retries: 3, secret: 1 }));
}

#[test]
fn codecs_carry_over() {
    #[derive(Serialize, Deserialize, Patchable)]
    #[patch(name = Reschedule)]
    struct Task {
        #[serde(with = "time::serde::rfc3339")]
        start: OffsetDateTime,
        #[serde(with = "time::serde::timestamp::option")]
        end: Option<OffsetDateTime>,
    }
    for patch in
        [json!({}), json!({"end": null}), json!({"start": "2030-01-02T03:04:00Z", "end": 60})]
    {
        assert_eq!(to(from::<Reschedule>(patch.clone())), patch);
    }
}

#[test]
fn generic_and_recursive_models() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    #[patch(derive(Debug, Clone))]
    struct Tree<T, L> {
        #[patch(nested)]
        value: T,
        #[patch(replace)]
        label: Option<L>,
        #[patch(nested)]
        next: Option<Box<Self>>,
        #[patch(nested)]
        #[serde(default = "BTreeMap::new")]
        children: BTreeMap<String, Tree<T, L>>,
    }
    let old: Tree<Address, u8> = from(json!({"value": {"streetName": "S"}}));
    let patch = json!({
        "value": {"city": "C"},
        "next": {"value": {"streetName": "N"}, "label": 1, "children": {"a": {"value": {"streetName": "A"}, "children": {}}}},
    });
    let mut new = old.clone();
    apply(&mut new, patch.clone()).unwrap();
    assert_eq!(to(old.diff(&new).unwrap()), patch);
    let error =
        apply(&mut new, json!({"next": {"children": {"a": {"next": {"value": {}}}}}})).unwrap_err();
    assert_eq!(error.path(), "next.children.a.next.value.streetName");
}

#[test]
fn a_generic_model_inside_another() {
    #[derive(Deserialize, Patchable)]
    #[patch(derive(Clone))]
    struct Inner<T> {
        #[patch(nested)]
        value: T,
    }
    #[derive(Deserialize, Patchable)]
    #[patch(derive(Clone))]
    struct Outer<T: Patchable> {
        #[patch(nested)]
        inner: Inner<T>,
    }
    let model =
        |street| from::<Outer<Address>>(json!({"inner": {"value": {"streetName": street}}}));
    let (mut old, patch) = (model("S"), model("S").diff(&model("T")).unwrap());
    old.apply(patch.clone()).unwrap();
    assert_eq!(to(patch), json!({"inner": {"value": {"streetName": "T"}}}));
    assert_eq!(old.inner.value.street_name, "T");
}

#[test]
fn a_shared_value_is_copied_on_write() {
    #[derive(Clone, Patchable)]
    struct Shared {
        #[patch(nested)]
        address: Option<Arc<Address>>,
    }
    let old = Shared { address: contact().home_address.map(Arc::new) };
    let mut new = old.clone();
    apply(&mut new, json!({"address": {"city": null}})).unwrap();
    assert_eq!(to(new.diff(&old).unwrap()), json!({"address": {"city": "A"}}));
}

#[test]
fn applying_moves_values_in() {
    #[derive(Deserialize)]
    struct NotClone(u8);
    #[derive(Patchable)]
    #[patch(no_diff, no_serialize)]
    struct Model {
        token: NotClone,
        #[patch(nested)]
        contact: Contact,
    }
    let mut model = Model { token: NotClone(0), contact: contact() };
    let patch: ModelPatch = from(
        json!({"token": 1, "contact": {"bio": null, "lastName": "L", "homeAddress": {"city": "B"}}}),
    );
    let sent = patch.contact.value().unwrap().last_name.value().unwrap().as_ptr();
    assert_eq!(allocation_counter::measure(|| model.apply(patch).unwrap()).count_total, 0);
    assert_eq!((model.token.0, model.contact.last_name.as_ptr()), (1, sent));
}

#[test]
fn the_example_in_section_3_of_rfc_7396() {
    #[derive(Debug, PartialEq, Deserialize, Patchable)]
    #[serde(rename_all = "camelCase")]
    struct Article {
        title: String,
        #[patch(nested)]
        author: Author,
        tags: Vec<String>,
        content: String,
        phone_number: Option<String>,
    }
    #[derive(Debug, PartialEq, Deserialize, Patchable)]
    #[serde(rename_all = "camelCase")]
    struct Author {
        given_name: String,
        family_name: Option<String>,
    }
    let mut article: Article = from(json!({
        "title": "Goodbye!", "author": {"givenName": "John", "familyName": "Doe"},
        "tags": ["example", "sample"], "content": "This will be unchanged",
    }));
    let patch = json!({"title": "Hello!", "phoneNumber": "+01-123-456-7890", "author": {"familyName": null}, "tags": ["example"]});
    let expected: Article = from(json!({
        "title": "Hello!", "author": {"givenName": "John"}, "tags": ["example"],
        "content": "This will be unchanged", "phoneNumber": "+01-123-456-7890",
    }));
    assert_eq!(to(article.diff(&expected).unwrap()), patch);
    apply(&mut article, patch).unwrap();
    assert_eq!(article, expected);
}
