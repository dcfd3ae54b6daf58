//! `#[derive(Patch)]`.

use std::cell::Cell;
use std::collections::BTreeMap;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, Patch, Patchable};
use serde_json::json;

use crate::generated::{Address, Contact, contact};
use crate::{from, to};

#[derive(Clone, Debug, Default, PartialEq)]
struct Window {
    id: u8,
    title: Option<String>,
    note: Option<String>,
    owner: Option<u8>,
    size: Size,
    minimum: Option<Box<Size>>,
    labels: BTreeMap<String, u8>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Size {
    width: u16,
}

#[derive(Debug, OptionalFields, Patch)]
#[patch(target = Window)]
#[serde(rename_all = "camelCase")]
struct Edit {
    #[optional(untracked)]
    id: Option<u8>,
    #[patch(to = title)]
    caption: OptionalValue<String>,
    note: Option<String>,
    #[patch(to = size.width, with = pixels)]
    new_width: OptionalValue<String>,
    #[patch(nested)]
    minimum: OptionalValue<Resize>,
    #[patch(nested)]
    labels: Option<BTreeMap<String, Option<u8>>>,
    #[patch(skip)]
    reason: OptionalValue<String>,
}

#[derive(Debug, OptionalFields, Patch)]
#[patch(target = Size)]
struct Resize {
    width: u16,
}

thread_local!(static CONVERSIONS: Cell<u32> = const { Cell::new(0) });

#[allow(clippy::needless_pass_by_value)]
fn pixels(text: String) -> Result<u16, std::num::ParseIntError> {
    CONVERSIONS.set(CONVERSIONS.get() + 1);
    text.trim_end_matches("px").parse()
}

fn window() -> Window {
    let labels = [("a".into(), 1), ("b".into(), 2)].into();
    Window {
        title: Some("T".into()),
        note: Some("N".into()),
        minimum: Some(Box::default()),
        labels,
        ..Window::default()
    }
}

#[test]
fn each_field_goes_where_it_says() {
    let mut target = window();
    let edit: Edit = from(json!({
        "id": 9, "caption": null, "note": null, "newWidth": "80px", "minimum": {"width": 5},
        "labels": {"a": null, "c": 3}, "reason": "r",
    }));
    edit.apply_to(&mut target).unwrap();
    assert_eq!(
        target,
        Window {
            title: None,
            size: Size { width: 80 },
            minimum: Some(Box::new(Size { width: 5 })),
            labels: [("b".into(), 2), ("c".into(), 3)].into(),
            ..window()
        }
    );
    assert_eq!(CONVERSIONS.get(), 1);
}

#[test]
fn a_failure_has_the_wire_name_and_changes_nothing() {
    let original = Window { minimum: None, ..window() };
    for (patch, kind, path) in [
        (json!({"caption": "new", "newWidth": "wide"}), ErrorKind::Conversion, "newWidth"),
        (json!({"caption": "new", "newWidth": null}), ErrorKind::NullNotAllowed, "newWidth"),
        (json!({"caption": "new", "minimum": {"width": 1}}), ErrorKind::MissingField, "minimum"),
    ] {
        let mut target = original.clone();
        let error = from::<Edit>(patch).apply_to(&mut target).unwrap_err();
        assert_eq!((error.kind(), error.path(), &target), (kind, path, &original));
    }
    assert_eq!(CONVERSIONS.get(), 1);
}

#[test]
fn compose_keeps_the_latest_of_each_field() {
    let first: Edit = from(
        json!({"caption": "A", "note": "n", "labels": {"a": 1, "b": 1}, "minimum": {"width": 1}, "reason": "r"}),
    );
    let second = from(json!({"caption": null, "labels": {"a": null}, "minimum": {"width": 2}}));
    assert_eq!(
        to(first.compose(second).unwrap()),
        json!({"caption": null, "note": "n", "labels": {"a": null, "b": 1}, "minimum": {"width": 2}, "reason": "r"}),
    );
}

#[test]
fn presence_rules_hold_when_applying() {
    #[derive(Patch)]
    #[patch(target = Window)]
    struct Strict {
        #[optional(not_null)]
        title: OptionalValue<String>,
        #[optional(required)]
        note: Option<String>,
    }
    let mut target = window();
    assert_eq!(
        Strict { title: OptionalValue::Null, note: None }.apply_to(&mut target).unwrap_err().path(),
        "title"
    );
    Strict { title: OptionalValue::Unspecified, note: None }.apply_to(&mut target).unwrap();
    assert_eq!(target, Window { note: None, ..window() });
}

#[test]
fn it_creates_a_patchable_target() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Contact)]
    struct Relocate {
        #[patch(nested, to = home_address)]
        home: OptionalValue<NewAddress>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Address)]
    struct NewAddress {
        #[patch(to = street_name)]
        road: OptionalValue<String>,
    }
    let mut target = Contact { home_address: None, ..contact() };
    assert_eq!(
        target.apply(from::<Relocate>(json!({"home": {}}))).unwrap_err().path(),
        "home.road"
    );
    target.apply(from::<Relocate>(json!({"home": {"road": "R"}}))).unwrap();
    assert_eq!(target.home_address, Some(Address { street_name: "R".into(), city: None }));
}

#[test]
fn a_value_that_cannot_be_placed_in_a_new_target_is_not_dropped() {
    #[derive(Patchable)]
    struct Card {
        #[patch(nested, default = home)]
        address: Address,
    }
    fn home() -> Address {
        Address { street_name: "S".into(), city: None }
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Card)]
    struct EditCard {
        #[patch(to = address.city)]
        city: OptionalValue<String>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = (Option<Card>,))]
    struct EditWallet {
        #[patch(nested, to = 0)]
        card: OptionalValue<EditCard>,
    }
    let error = from::<EditWallet>(json!({"card": {"city": "C"}})).apply_to(&mut (None,));
    assert_eq!(error.unwrap_err().path(), "card.city");
}

#[test]
fn a_map_of_free_form_json_is_merged() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Self)]
    struct Open {
        #[serde(flatten)]
        #[patch(nested)]
        extra: BTreeMap<String, serde_json::Value>,
    }
    let mut target: Open = from(json!({"a": 1, "b": {"x": 1}}));
    let both = from::<Open>(json!({"a": 2, "b": {"y": 1}}))
        .compose(from(json!({"a": null, "b": {"y": 2}})))
        .unwrap();
    both.apply_to(&mut target).unwrap();
    assert_eq!(to(target), json!({"b": {"x": 1, "y": 2}}));
}
