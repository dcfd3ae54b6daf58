//! `Patchable`, `Patch` and `Tracked`, with each of their attributes.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use optional_values::{
    Change, Diff, Error, OptionalFields, OptionalValue, Patch, Patchable, Tracked,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{from, optional_text};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Patchable)]
#[patch(derive(Clone, Debug, PartialEq))]
pub(crate) struct Place {
    pub(crate) city: String,
    pub(crate) zip: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Patchable)]
#[patch(name = Edit, derive(Debug), attribute(serde(deny_unknown_fields)), crate = optional_values)]
struct Account {
    #[patch(skip, default)]
    id: u8,
    #[patch(attribute(serde(rename = "title")), default = String::new)]
    name: String,
    #[patch(attribute(patch(with = at_most_nine)))]
    level: u8,
    #[serde(with = "optional_text")]
    code: Option<u32>,
    twice: Option<Option<u8>>,
    #[patch(nested)]
    home: Option<Arc<Place>>,
    #[patch(replace)]
    work: Option<Place>,
    #[patch(nested)]
    places: BTreeMap<String, Place>,
    #[patch(nested, replace_values)]
    pins: HashMap<u8, Place>,
    #[patch(nested)]
    extra: Option<Value>,
    #[patch(nested)]
    next: Option<Box<Self>>,
    #[serde(skip)]
    #[patch(include, default)]
    secret: u8,
}

fn at_most_nine(level: u8) -> Result<u8, &'static str> {
    if level <= 9 { Ok(level) } else { Err("is too high") }
}

#[test]
fn a_generated_patch_has_these_fields() {
    use OptionalValue::{Null, Unspecified};

    let place = PlacePatch { city: "A".into(), zip: Null };
    let edit = Edit {
        name: "N".into(),
        level: 1.into(),
        code: 2.into(),
        twice: Some(3).into(),
        home: place.clone().into(),
        work: Place::default().into(),
        places: BTreeMap::from([("k".into(), place.into())]).into(),
        pins: HashMap::from([(1, Place::default().into())]).into(),
        extra: json!({"a": null}).into(),
        next: Box::<Edit>::default().into(),
        secret: Unspecified,
    };
    assert_eq!(Account::default().apply(edit).unwrap_err().path(), "next.level");
}

#[test]
fn apply_diff_compose_and_track() -> Result<(), Error> {
    fn undo<T: Diff>(old: &T, new: &mut T) -> Result<(), Error> {
        new.diff(old)?.apply_to(new)
    }
    let first: Edit = from(json!({"title": "N", "home": {"city": "A"}, "secret": 1}));
    let mut account = Tracked::new(Account::default());
    account.apply(first.compose(from(json!({"code": "2"})))?)?;
    assert!(account.is_changed() && account.original().name.is_empty());
    assert!(account.patch()?.specified_fields().eq(["title", "code", "home", "secret"]));
    let Change { path, old, new, .. } = account.changes()?.remove(0);
    assert_eq!((&*path, old, new), ("name", json!("").into(), json!("N").into()));
    assert_eq!(account.apply(from::<Edit>(json!({"level": 10}))).unwrap_err().path(), "level");

    account.commit();
    account.code = None;
    account.rollback();
    let mut account = account.into_inner();
    assert_eq!(account.code, Some(2));
    undo(&Account::default(), &mut account)?;
    assert_eq!(account, Account::default());
    Ok(())
}

#[test]
fn a_model_without_serde_or_clone() {
    struct Token(u8);
    #[derive(Patchable)]
    #[patch(no_diff, no_serialize, no_deserialize)]
    struct Session<T> {
        token: Token,
        #[patch(nested)]
        inner: T,
    }
    let mut session = Session { token: Token(0), inner: Place::default() };
    session.apply(SessionPatch { token: Token(1).into(), ..SessionPatch::default() }).unwrap();
    assert_eq!(session.token.0, 1);
}

#[test]
fn a_hand_written_patch() {
    #[derive(Debug, Default, PartialEq)]
    struct Window {
        title: Option<String>,
        size: (u16, u16),
        place: Option<Place>,
        extra: Value,
        owner: Option<u8>,
        twice: Option<Option<u8>>,
        depth: u8,
        version: u8,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Window)]
    struct Resize {
        #[patch(to = title)]
        caption: OptionalValue<String>,
        #[patch(to = size.0, with = u16::try_from)]
        width: OptionalValue<i64>,
        #[patch(nested)]
        place: OptionalValue<PlacePatch>,
        #[patch(replace)]
        extra: OptionalValue<Value>,
        owner: Option<Option<u8>>,
        twice: Option<Option<u8>>,
        #[patch(with = or_zero)]
        depth: Option<Option<u8>>,
        #[optional(untracked)]
        #[patch(include)]
        version: u8,
        #[patch(skip)]
        reason: Option<String>,
    }
    #[allow(clippy::unnecessary_wraps)]
    fn or_zero(depth: Option<u8>) -> Result<u8, String> {
        Ok(depth.unwrap_or(0))
    }
    let resize: Resize = from(json!({
        "caption": "T", "width": 8, "place": {"city": "A"}, "extra": [1], "owner": 2, "twice": 3,
        "depth": 4, "version": 5, "reason": "r",
    }));
    let mut window = Window::default();
    resize.apply_to(&mut window).unwrap();
    let expected = Window {
        title: Some("T".into()),
        size: (8, 0),
        place: Some(Place { city: "A".into(), zip: None }),
        extra: json!([1]),
        owner: Some(2),
        twice: Some(Some(3)),
        depth: 4,
        version: 5,
    };
    assert_eq!(window, expected);
}
