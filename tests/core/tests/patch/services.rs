//! Patching the models of real services, from another crate.

use core_tests::services::{
    Alert, AlertPatch, Destination, Email, Endpoint, EndpointPatch, Headers, SearchSettings,
    SearchSettingsPatch,
};
use optional_values::{
    Diff, Error, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable, Tracked, json,
};
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{apply, from, to};

#[track_caller]
fn assert_fails<T>(result: Result<T, Error>, kind: ErrorKind, path: &str) {
    let error = result.err().expect("it succeeded");
    assert_eq!((error.kind(), error.path()), (kind, path));
}

fn settings() -> SearchSettings {
    from(json!({
        "uid": 1, "primaryKey": "id", "maxHits": 5, "searchable": ["title"], "stopWords": ["a"],
        "embedders": {"text": {"source": "local", "maxBytes": 9, "model": "small"}},
    }))
}

#[test]
fn null_resets_a_setting() {
    let mut settings = settings();
    let nulls = json!({"maxHits": null, "searchable": null, "stopWords": null, "embedders": {"text": {"maxBytes": null}}});
    apply(&mut settings, nulls).unwrap();
    let expected = json!({
        "uid": 1, "primaryKey": "id", "maxHits": 1000, "searchable": ["*"], "stopWords": [],
        "embedders": {"text": {"source": "local", "maxBytes": 1000, "model": "small"}},
    });
    assert_eq!(to(&settings), expected);
    apply(&mut settings, json!({"embedders": null})).unwrap();
    assert!(settings.embedders.is_empty());
}

#[test]
fn named_embedders_keep_their_order() {
    let mut settings = settings();
    let added = br#"{"embedders":{"z":{"source":"a"},"b":{"source":"a"},"m":{"source":"a"}}}"#;
    settings.apply(json::read::<SearchSettingsPatch>(added).unwrap()).unwrap();
    apply(&mut settings, json!({"embedders": {"text": null, "z": {"model": "big"}}})).unwrap();
    assert!(settings.embedders.keys().eq(["z", "b", "m"]));
    let incomplete = apply(&mut settings, json!({"embedders": {"new": {}}}));
    assert_fails(incomplete, ErrorKind::MissingField, "embedders.new.source");
}

#[test]
fn a_client_can_send_back_what_it_fetched() {
    let mut fetched = to(settings());
    fetched["uid"] = json!({"any": "thing"});
    let patch: SearchSettingsPatch = from(fetched);
    assert!(!patch.is_specified("uid") && !patch.specified_paths().contains(&"uid".into()));
    let mut stored = settings();
    stored.apply(patch).unwrap();
    assert_eq!(stored, settings());
    assert!(json::read::<SearchSettingsPatch>(br#"{"uid":[null]}"#).unwrap().is_empty());
    assert_fails(json::read::<SearchSettingsPatch>(br#"{"id":1}"#), ErrorKind::UnknownField, "id");
}

#[test]
fn an_immutable_field_cannot_change() {
    let mut stored = settings();
    let changed = json!({"maxHits": 1, "embedders": {"text": {"source": "remote"}}});
    assert_fails(apply(&mut stored, changed), ErrorKind::Forbidden, "embedders.text.source");
    assert_eq!(stored, settings());

    stored.primary_key = "sku".into();
    assert_fails(settings().diff(&stored), ErrorKind::Forbidden, "primaryKey");
    let key = |key| from::<SearchSettingsPatch>(json!({"primaryKey": key}));
    assert_fails(key("sku").compose(key("id")), ErrorKind::Forbidden, "primaryKey");
    assert!(key("id").compose(key("id")).is_ok());
    let empty = SearchSettingsPatch::default;
    for composed in [key("id").compose(empty()), empty().compose(key("id"))] {
        assert_eq!(to(composed.unwrap()), json!({"primaryKey": "id"}));
    }
}

#[test]
fn a_read_only_field_is_in_no_diff_and_stops_creation() {
    let mut tracked = Tracked::new(settings());
    tracked.uid = 2;
    assert_eq!(tracked.merge_patch().unwrap(), json!({}));
    assert_fails(
        from::<SearchSettingsPatch>(to(settings())).create(),
        ErrorKind::MissingField,
        "uid",
    );
}

#[test]
fn a_null_that_would_reset_is_not_in_a_diff() {
    #[derive(Patchable)]
    struct Limits {
        #[patch(reset, default = some)]
        soft: Option<u8>,
        #[patch(reset)]
        hard: Option<u8>,
    }
    #[allow(clippy::unnecessary_wraps)]
    fn some() -> Option<u8> {
        Some(5)
    }
    let diff = |soft, hard| Limits { soft: Some(1), hard: Some(1) }.diff(&Limits { soft, hard });
    assert_fails(diff(None, Some(1)), ErrorKind::Inexpressible, "soft");
    assert_eq!(to(diff(Some(1), None).unwrap()), json!({"hard": null}));
    assert_eq!(from::<LimitsPatch>(json!({"soft": null})).create().unwrap().soft, Some(5));
}

#[test]
fn an_endpoint_has_newtype_headers_and_a_secret() {
    let body = json!({"url": "a", "headers": {"x-a": "1", "x-b": "2"}, "secret": "first"});
    let mut endpoint: Endpoint = from::<EndpointPatch>(body).create().unwrap();
    let patch: EndpointPatch = from(json!({"headers": {"x-a": null}, "secret": "second"}));
    assert_eq!(patch.specified_paths(), ["headers.x-a", "secret"]);
    assert_eq!(to(patch.changed_paths().unwrap()), json!({"headers.x-a": null}));
    assert!(!format!("{patch:?}").contains("second"));

    endpoint.apply(patch).unwrap();
    assert_eq!(to(&endpoint), json!({"url": "a", "headers": {"x-b": "2"}}));
    assert_eq!(endpoint.secret.expose_secret(), "second");
}

#[test]
fn a_hand_written_patch_converts_with_into() {
    #[derive(OptionalFields, Patch)]
    #[patch(target = Endpoint)]
    struct Rotate {
        #[patch(into, to = secret)]
        key: OptionalValue<String>,
    }
    let secret = SecretString::from("first");
    let mut endpoint = Endpoint { url: String::new(), headers: Headers::default(), secret };
    endpoint.apply(from::<Rotate>(json!({"key": "second"}))).unwrap();
    assert_eq!(endpoint.secret.expose_secret(), "second");
    let cleared = endpoint.apply(from::<Rotate>(json!({"key": null})));
    assert_fails(cleared, ErrorKind::NullNotAllowed, "key");
}

fn alert() -> Alert {
    from(json!({"low": 1, "high": 5, "destination": {"type": "email", "to": "a", "subject": "s"}}))
}

#[test]
fn the_same_variant_is_merged_and_another_is_built() {
    let mut tracked = Tracked::new(alert());
    apply(&mut *tracked, json!({"destination": {"type": "email", "to": "b"}})).unwrap();
    assert_eq!(to(&tracked.destination), json!({"type": "email", "to": "b", "subject": "s"}));
    assert_eq!(tracked.changes().unwrap()[0].to_string(), r#"destination.to: "a" -> "b""#);

    let incomplete = apply(&mut *tracked, json!({"destination": {"type": "chat"}}));
    assert_fails(incomplete, ErrorKind::MissingField, "destination.room");
    let untagged = json::read::<AlertPatch>(br#"{"destination":{"to":"c"}}"#);
    assert_fails(untagged, ErrorKind::MissingField, "destination.type");

    apply(&mut *tracked, json!({"destination": {"type": "chat", "room": "r"}})).unwrap();
    assert_eq!(to(tracked.patch().unwrap()), json!({"destination": {"type": "chat", "room": "r"}}));
    let for_others =
        json!({"destination": {"type": "chat", "room": "r", "to": null, "subject": null}});
    assert_eq!(tracked.merge_patch().unwrap(), for_others);
    assert_eq!(tracked.changes().unwrap()[0].path, "destination");
}

#[test]
fn the_changes_of_a_variant_are_listed_however_it_is_tagged() {
    #[derive(Patchable)]
    enum External {
        Mail(Email),
        Count(u8),
    }
    #[derive(Patchable)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Mail(Email),
    }
    #[derive(Patchable)]
    struct Routes {
        #[patch(nested)]
        internal: Destination,
        #[patch(nested)]
        external: Option<External>,
        #[patch(nested)]
        adjacent: Adjacent,
    }
    let patch: RoutesPatch = from(json!({
        "internal": {"type": "email", "subject": null},
        "external": {"Mail": {"to": "a"}},
        "adjacent": {"t": "Mail", "c": {"to": "b"}},
    }));
    let paths = json!({
        "internal.type": "email", "internal.subject": null, "external.Mail.to": "a",
        "adjacent.t": "Mail", "adjacent.c.to": "b",
    });
    assert_eq!(to(patch.changed_paths().unwrap()), paths);
    assert_eq!(patch.specified_paths(), ["internal", "external", "adjacent"]);
    assert!(patch.internal.value().unwrap().specified_fields().eq(["type", "subject"]));
    assert!(patch.external.value().unwrap().specified_fields().eq(["Mail"]));
    assert!(patch.adjacent.value().unwrap().specified_fields().eq(["t", "c"]));

    // After a null, only a variant that would be merged could bring old members back.
    let after_null = |variant: Value| {
        let external = |value: Value| from::<RoutesPatch>(json!({"external": value}));
        external(Value::Null).compose(external(variant))
    };
    assert_eq!(to(after_null(json!({"Count": 1})).unwrap()), json!({"external": {"Count": 1}}));
    assert_fails(after_null(json!({"Mail": {"to": "a"}})), ErrorKind::Inexpressible, "external");
}

#[test]
fn a_rule_about_the_whole_model_sees_the_result() {
    let in_order = |alert: &Alert| -> Result<(), Box<dyn std::error::Error>> {
        if alert.low < alert.high { Ok(()) } else { Err("low is not below high".into()) }
    };
    let mut stored = alert();
    let mut send = |body: Value| {
        stored.apply_checked(from::<AlertPatch>(body), in_order).map_err(|it| it.to_string())
    };
    assert_eq!(send(json!({"low": 7})).unwrap_err(), "low is not below high");
    assert!(
        send(json!({"low": 2, "destination": {"type": "chat"}}))
            .unwrap_err()
            .starts_with("destination.room")
    );
    send(json!({"high": 2})).unwrap();
    assert_eq!(stored, Alert { high: 2, ..alert() });
}

#[test]
fn a_newtype_is_patched_as_its_content_is() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    struct Id(u32);
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    #[serde(transparent)]
    struct Transparent {
        alert: Alert,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    struct Generic<T>(T);
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    enum Tree {
        Leaf(u8),
        Node(Box<Tree>),
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
    struct Model {
        plain: Id,
        #[patch(nested)]
        merged: Id,
        #[patch(nested)]
        transparent: Transparent,
        #[patch(nested)]
        generic: Generic<Headers>,
        #[patch(nested)]
        tree: Tree,
    }
    let mut document = json!({"plain": 1, "merged": 1, "transparent": alert(), "generic": {"a": "1"}, "tree": {"Node": {"Leaf": 1}}});
    let (old, mut model): (Model, Model) = (from(document.clone()), from(document.clone()));
    let body = json!({"plain": 2, "merged": 2, "transparent": {"low": 0}, "generic": {"b": "2"}, "tree": {"Node": {"Leaf": 2}}});
    apply(&mut model, body.clone()).unwrap();
    json_patch::merge(&mut document, &body);
    assert_eq!((to(&model), to(old.diff(&model).unwrap())), (document, body));
}
