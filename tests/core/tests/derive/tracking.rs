//! The methods of the trait.

use std::collections::{BTreeMap, HashMap};

use optional_values::OptionalValue::{self, Null, Unspecified};
use optional_values::{OptionalFields, Presence};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{read, write, write_error};

#[derive(OptionalFields)]
#[serde(rename_all = "camelCase", tag = "kind")]
struct Account {
    #[optional(untracked)]
    id: u32,
    first_name: OptionalValue<String>,
    #[serde(flatten)]
    audit: Box<Audit>,
    #[serde(rename(serialize = "mail", deserialize = "email"))]
    email: OptionalValue<String>,
    #[serde(skip_serializing)]
    password: OptionalValue<String>,
    #[serde(skip)]
    _cache: u8,
}

#[derive(OptionalFields)]
struct Audit {
    reason: OptionalValue<String>,
}

#[test]
fn names_are_wire_names_in_declaration_order() {
    let account: Account = read(r#"{"id":1,"password":"p","email":null,"firstName":"A"}"#);
    assert!(account.fields().eq([
        ("firstName", Presence::Value),
        ("reason", Presence::Unspecified),
        ("mail", Presence::Null),
        ("password", Presence::Value),
    ]));
    assert!(account.specified_fields().eq(["firstName", "mail", "password"]));
    assert!(account.null_fields().eq(["mail"]));
    assert!(account.unspecified_fields().eq(["reason"]));
    assert!(
        account.is_specified("mail")
            && !account.is_specified("reason")
            && !account.is_specified("id")
    );
    assert_eq!(account.presence("first_name"), None);
    assert!(!account.is_empty());
    for changed in [account.changed_fields(), account.changed_paths()] {
        assert_eq!(Value::from(changed.unwrap()), json!({"firstName": "A", "mail": null}));
    }
}

#[test]
fn answers_follow_the_values_and_allocate_nothing() {
    let mut account: Account = read(r#"{"id":1}"#);
    let allocations = allocation_counter::measure(|| {
        assert!(account.is_empty());
        account.audit.reason = Null;
        assert!(account.is_specified("reason") && account.specified_fields().eq(["reason"]));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn changed_paths_open_derived_and_nested_fields_only() {
    #[derive(Serialize, Deserialize)]
    struct Point {
        x: u8,
    }
    #[derive(OptionalFields)]
    struct Child {
        #[optional(untracked)]
        id: Option<u8>,
        #[optional(empty_as_null)]
        age: OptionalValue<u8>,
        point: OptionalValue<Point>,
        next: OptionalValue<Box<Self>>,
    }
    #[derive(OptionalFields)]
    struct Dto {
        child: OptionalValue<Child>,
        empty: Option<Child>,
        cleared: OptionalValue<Child>,
        #[optional(replace)]
        whole: OptionalValue<Child>,
        list: Vec<Child>,
        free: Value,
        #[optional(nested)]
        open_free: OptionalValue<Value>,
        map: BTreeMap<String, u8>,
        #[patch(nested)]
        open_map: OptionalValue<HashMap<String, Option<Point>>>,
        #[optional(nested)]
        children: BTreeMap<u8, Child>,
    }
    let dto: Dto = serde_json::from_value(json!({
        "child": {"id": 1, "point": {"x": 1}, "next": {"age": null}}, "empty": {"next": {}}, "cleared": null,
        "whole": {"age": 1}, "list": [{}], "free": {"a": 1}, "open_free": {"a": {"b": null}}, "map": {"a": 1},
        "open_map": {"a.b": {"x": 1}, "": null}, "children": {"7": {"age": 2}},
    }))
    .unwrap();
    assert_eq!(
        Value::from(dto.changed_paths().unwrap()),
        json!({
            "child.point": {"x": 1}, "child.next.age": null, "cleared": null, "whole": {"age": 1}, "list": [{}],
            "free": {"a": 1}, "open_free.a.b": null, "map": {"a": 1}, r"open_map.a\.b": {"x": 1},
            r"open_map.\e": null, r"children.\7.age": 2,
        })
    );
}

#[test]
fn changed_paths_go_through_flattened_fields() {
    #[derive(OptionalFields)]
    struct Owner {
        audit: OptionalValue<Audit>,
    }
    #[derive(OptionalFields)]
    struct Whole {
        #[serde(flatten)]
        owner: Box<Owner>,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    #[derive(OptionalFields)]
    struct Opened {
        #[serde(flatten)]
        #[optional(nested)]
        rest: BTreeMap<String, Value>,
    }
    let body = r#"{"audit":{"reason":null},"other":{"a":1}}"#;
    assert_eq!(
        json!(read::<Whole>(body).changed_paths().unwrap()),
        json!({"audit.reason": null, "other": {"a": 1}})
    );
    assert_eq!(
        json!(read::<Opened>(body).changed_paths().unwrap()),
        json!({"audit.reason": null, "other.a": 1})
    );
}

#[test]
fn a_map_entry_is_null_if_it_is_written_as_null() {
    #[derive(Serialize)]
    struct Newtype(Option<u8>);

    fn state(value: impl Serialize) -> Presence {
        let ordered = BTreeMap::from([("key", &value)]).presence("key");
        assert_eq!(HashMap::from([("key", &value)]).presence("key"), ordered);
        ordered.unwrap()
    }
    #[derive(Serialize)]
    struct Unwritable(std::cell::RefCell<u8>);

    let unwritable = Unwritable(0.into());
    let _borrowed = unwritable.0.borrow_mut();
    assert_eq!([state(&unwritable), state(format_args!("{}", 1))], [Presence::Value; 2]);
    assert_eq!(
        [state(Value::Null), state(None::<u8>), state(Null::<u8>), state(Newtype(None))],
        [Presence::Null; 4]
    );
    assert_eq!(
        [state(json!({})), state([()]), state(Some(1)), state(OptionalValue::Value(1))],
        [Presence::Value; 4]
    );
    assert_eq!(state(Unspecified::<u8>), Presence::Unspecified);
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Open {
    name: OptionalValue<String>,
    scores: OptionalValue<BTreeMap<i32, u8>>,
    shape: OptionalValue<Shape>,
    #[serde(flatten)]
    extra: serde_json::Map<String, Value>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Shape {
    Circle { radius: u8 },
}

#[test]
fn an_open_ended_dto_keeps_and_tracks_unknown_members() {
    let body =
        r#"{"scores":{"-1":2},"shape":{"type":"Circle","radius":1},"gone":null,"more":{"a":null}}"#;
    let open: Open = read(body);
    assert!(open.specified_fields().eq(["scores", "shape", "gone", "more"]));
    assert!(open.null_fields().eq(["gone"]));
    assert_eq!(Value::from(open.changed_fields().unwrap()), read::<Value>(body));
    assert_eq!(write(&open), body);
    for bytes in [rmp_serde::to_vec(&open), rmp_serde::to_vec_named(&open)] {
        assert_eq!(rmp_serde::from_slice::<Open>(&bytes.unwrap()).unwrap(), open);
    }
}

#[test]
fn a_flattened_value_may_write_its_keys_and_values_apart() {
    struct Apart;
    impl Serialize for Apart {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use serde::ser::SerializeMap;

            let mut map = serializer.serialize_map(None)?;
            map.serialize_key("a")?;
            map.serialize_value(&1)?;
            map.end()
        }
    }
    #[derive(OptionalFields)]
    #[optional(no_deserialize)]
    struct Dto {
        #[serde(flatten)]
        #[optional(untracked)]
        apart: Apart,
    }
    assert_eq!(write(&Dto { apart: Apart }), r#"{"a":1}"#);
    assert!(Dto { apart: Apart }.changed_fields().unwrap().is_empty());
}

#[test]
fn an_extra_member_cannot_pose_as_a_field() {
    let mut open: Open = read("{}");
    open.extra.insert("name".into(), Value::Null);
    assert!(write_error(&open).contains("`name`"));
}

#[test]
fn a_field_is_cleared_in_a_chain() {
    #[derive(Default, OptionalFields)]
    #[optional(setters(null))]
    struct Update {
        r#type: OptionalValue<String>,
        #[optional(required)]
        parent: Option<u8>,
        #[optional(not_null)]
        name: OptionalValue<String>,
    }
    let update =
        Update::default().with_parent(1).with_type_null().with_name("a").with_parent_null();
    assert_eq!(
        serde_json::json!(update),
        serde_json::json!({"type": null, "parent": null, "name": "a"})
    );
}
