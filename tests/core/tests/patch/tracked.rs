//! `Tracked`.

use std::collections::BTreeMap;

use optional_values::{Patchable, Tracked};
use serde_json::json;

use crate::generated::contact;
use crate::{apply, to};

#[test]
fn what_was_sent_but_is_equal_is_no_change() {
    let mut tracked = Tracked::new(contact());
    apply(&mut *tracked, json!({"bio": "old", "homeAddress": {"city": "A"}})).unwrap();
    tracked.id = 2;
    assert!(!tracked.is_changed());
    assert_eq!((to(tracked.patch().unwrap()), tracked.changes().unwrap()), (json!({}), vec![]));
}

#[test]
fn changes_have_old_and_new_values_at_any_depth() {
    let mut tracked = Tracked::new(contact());
    tracked.bio = None;
    tracked.home_address.as_mut().unwrap().city = Some("B".into());
    let moved = tracked.places.remove(&1).unwrap();
    tracked.places.insert(2, moved);
    tracked.extra = json!({"a": null, "b": [1]});
    tracked.password = "secret".into();
    let place = json!({"streetName": "T", "city": null});
    assert_eq!(
        to(tracked.changes().unwrap()),
        json!([
            {"path": "bio", "old": "old", "new": null},
            {"path": "homeAddress.city", "old": "A", "new": "B"},
            {"path": r"places.\1", "old": place},
            {"path": r"places.\2", "new": place},
            {"path": "extra.a", "old": 1, "new": null},
            {"path": "extra.b", "new": [1]},
            {"path": "password"},
        ])
    );
}

#[test]
fn a_secret_shows_neither_its_state_nor_its_members() {
    #[derive(Clone, serde::Serialize, Patchable)]
    struct Account {
        #[serde(skip_serializing)]
        #[patch(include)]
        token: Option<String>,
        #[serde(skip_serializing)]
        #[patch(nested, include)]
        keys: BTreeMap<String, u8>,
    }
    let mut tracked = Tracked::new(Account { token: Some("t".into()), keys: BTreeMap::new() });
    tracked.token = None;
    tracked.keys.extend([("a".into(), 1), ("b".into(), 2)]);
    let changes = tracked.changes().unwrap();
    assert_eq!(to(&changes), json!([{"path": "token"}, {"path": "keys"}]));
    assert_eq!(changes[0].to_string(), "token: changed (hidden)");
}

#[test]
fn commit_and_rollback() {
    let mut tracked = Tracked::new(contact());
    tracked.bio = None;
    assert!(tracked.is_changed());
    tracked.commit();
    tracked.last_name = "King".into();
    assert_eq!(to(tracked.patch().unwrap()), json!({"lastName": "King"}));
    assert_eq!(tracked.original().last_name, "Byron");
    tracked.rollback();
    let model = tracked.into_inner();
    assert_eq!((model.bio, model.last_name.as_str()), (None, "Byron"));
}
