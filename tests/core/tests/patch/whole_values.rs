//! What a patch replaces must be sent whole, and only a null clears.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::atomic::{AtomicUsize, Ordering};

use optional_values::{
    Diff, ErrorKind, OptionalFields, OptionalValue, Patch, Patchable, Tracked, json,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use serde_with::{DefaultOnError, NoneAsEmptyString, serde_as};

use crate::{apply, from, to};

/// The path at which reading `body` fails.
fn refusal<T: DeserializeOwned>(body: &Value) -> Option<String> {
    let error = json::read::<T>(body.to_string().as_bytes()).err();
    assert_eq!(T::deserialize(body).is_err(), error.is_some(), "serde_json alone, on {body}");
    error.map(|error| error.path().into())
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Dock {
    #[serde(alias = "door")]
    gate: Option<String>,
    floor: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Wrapper(Dock);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Yard {
    dock: Dock,
    #[serde(default)]
    lanes: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Spread {
    #[serde(flatten)]
    dock: Dock,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum External {
    Sea { gate: Option<String>, floor: Option<u8> },
    Land(Dock),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Internal {
    Sea(Dock),
}

#[derive(Patchable)]
struct Warehouse {
    dock: Dock,
    spare: Option<Box<Dock>>,
    wrapped: Wrapper,
    yard: Yard,
    spread: Spread,
    external: External,
    internal: Internal,
    list: Vec<Dock>,
    #[patch(nested)]
    named: BTreeMap<String, Dock>,
    #[patch(replace)]
    replaced: Dock,
    #[patch(nested, replace_values)]
    each_replaced: BTreeMap<String, Dock>,
}

#[test]
fn half_of_a_plain_struct_is_refused() {
    type Place = fn(Value) -> Value;
    let places: [(Place, &str); 9] = [
        (|dock| json!({"dock": dock}), "dock.floor"),
        (|dock| json!({"spare": dock}), "spare.floor"),
        (|dock| json!({"wrapped": dock}), "wrapped.floor"),
        (|dock| json!({"yard": {"dock": dock, "lanes": 1}}), "yard.dock.floor"),
        (|dock| json!({"spread": dock}), "spread.floor"),
        (|dock| json!({"external": {"Sea": dock}}), "external.Sea.floor"),
        (|dock| json!({"external": {"Land": dock}}), "external.Land.floor"),
        (|dock| json!({"named": {"a": dock}}), "named.a.floor"),
        (
            |mut dock| {
                dock["type"] = "Sea".into();
                json!({"internal": dock})
            },
            "internal.floor",
        ),
    ];
    for (place, path) in places {
        let refusal = |dock| refusal::<WarehousePatch>(&place(dock));
        assert_eq!(refusal(json!({"gate": "B"})).as_deref(), Some(path));
        assert_eq!(refusal(json!({"gate": "B", "flor": null})).as_deref(), Some(path));
        assert_eq!(refusal(json!({"gate": "B", "floor": null})), None, "{path}");
    }
    let defaulted = json!({"yard": {"dock": {"gate": null, "floor": 1}}});
    assert_eq!(refusal::<WarehousePatch>(&defaulted).as_deref(), Some("yard.lanes"));
}

#[test]
fn replace_a_list_and_an_alias_are_accepted() {
    let half = json!({"gate": "B"});
    let body = json!({
        "replaced": half, "list": [half], "each_replaced": {"a": half}, "dock": {"door": "B", "floor": 1},
    });
    assert_eq!(refusal::<WarehousePatch>(&body), None);
}

#[test]
fn what_a_struct_reads_tells_an_alias_from_a_member_that_is_not_read() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Stamped {
        name: Option<String>,
        #[serde(skip_deserializing)]
        stamp: u8,
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Renamed {
        #[serde(rename(serialize = "out", deserialize = "in"))]
        gate: Option<u8>,
    }
    #[derive(Patchable)]
    struct Model {
        stamped: Stamped,
        renamed: Renamed,
        dock: Dock,
    }
    for (body, path) in [
        (json!({"stamped": {"name": null}}), None),
        (json!({"stamped": {}}), Some("stamped.name")),
        (json!({"renamed": {"in": null}}), None),
        // A name that is written but not listed could as well be a member that is never read.
        (json!({"renamed": {}}), None),
        (json!({"dock": {"door": null, "floor": 1}}), None),
        (json!({"dock": {"door": "B"}}), Some("dock.floor")),
    ] {
        assert_eq!(refusal::<ModelPatch>(&body).as_deref(), path, "{body}");
    }
}

#[test]
fn a_variant_is_checked_where_serde_buffers_it() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Route(External),
    }
    #[derive(Patchable)]
    struct Model {
        either: Either,
    }
    let refusal = |dock| refusal::<ModelPatch>(&json!({"either": {"Land": dock}}));
    assert_eq!(refusal(json!({"gate": "B", "floor": null})), None);
    assert_eq!(refusal(json!({"gate": "B"})).as_deref(), Some("either.Land.floor"));
}

#[test]
fn a_checked_value_survives_a_binary_format() {
    #[derive(Patchable)]
    struct Model {
        host: IpAddr,
    }
    let host = IpAddr::from([127, 0, 0, 1]);
    let bytes = postcard::to_stdvec(&ModelPatch { host: host.into() }).unwrap();
    assert_eq!(postcard::from_bytes::<ModelPatch>(&bytes).unwrap().host, host.into());
}

#[test]
fn a_member_that_is_not_written_cannot_be_demanded() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Quiet {
        #[serde(skip_serializing_if = "Option::is_none")]
        floor: Option<u8>,
    }
    #[derive(Patchable)]
    struct Model {
        quiet: Quiet,
    }
    assert_eq!(refusal::<ModelPatch>(&json!({"quiet": {}})), None);
}

#[test]
fn a_large_member_is_not_written_to_be_checked() {
    /// Counts as written if anything looks inside it.
    #[derive(Clone, PartialEq, Deserialize)]
    struct Bytes(Vec<u8>);
    impl Serialize for Bytes {
        fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            to.collect_seq(self.0.iter().inspect(|_| panic!("it is written")))
        }
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Blob {
        #[serde(alias = "bytes")]
        data: Bytes,
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Blob { data: Bytes, kind: Option<u8> },
    }
    #[derive(Patchable)]
    struct Model {
        blob: Blob,
        tagged: Tagged,
    }
    let body =
        json!({"blob": {"bytes": [1]}, "tagged": {"type": "Blob", "data": [1], "kind": null}});
    assert_eq!(refusal::<ModelPatch>(&body), None);
}

#[test]
fn a_whole_value_that_lists_its_keys_costs_no_allocation() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Point {
        x: u8,
        y: Option<u8>,
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Line {
        #[serde(alias = "start")]
        from: Point,
        to: Point,
    }
    #[derive(Patchable)]
    struct Model {
        line: Line,
    }
    // Under `arbitrary_precision`, the parser would allocate for a number that is looked at and ignored.
    let body = r#"{"line":{"to":{"y":null,"x":1},"start":{"x":1,"y":2,"z":true}}}"#;
    let allocations = allocation_counter::measure(|| {
        serde_json::from_str::<ModelPatch>(body).unwrap();
        json::read::<ModelPatch>(body.as_bytes()).unwrap();
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_type_is_asked_a_bounded_number_of_times() {
    static READS: AtomicUsize = AtomicUsize::new(0);
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Page {
        Draft {
            #[serde(skip_deserializing)]
            seen: Option<u8>,
        },
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    #[serde(from = "BTreeMap<String, Page>")]
    struct Book(BTreeMap<String, Page>);
    impl From<BTreeMap<String, Page>> for Book {
        fn from(pages: BTreeMap<String, Page>) -> Self {
            READS.fetch_add(1, Ordering::Relaxed);
            Self(pages)
        }
    }
    #[derive(Patchable)]
    struct Model {
        book: Book,
    }
    let pages: Value = (0..500).map(|page| (page.to_string(), json!({"type": "Draft"}))).collect();
    from::<ModelPatch>(json!({"book": pages}));
    assert!((2..=18).contains(&READS.load(Ordering::Relaxed)));
}

#[test]
fn only_a_format_that_has_a_null_is_checked() {
    #[derive(Patchable)]
    struct Flat {
        #[serde(flatten)]
        #[patch(nested)]
        warehouse: Warehouse,
    }
    fn read_by<T: DeserializeOwned>() -> [bool; 7] {
        let (half, mut cbor) = (json!({"dock": {"gate": "B"}}), Vec::new());
        ciborium::into_writer(&half, &mut cbor).unwrap();
        [
            toml::from_str::<T>("[dock]\ngate = 'B'").is_ok(),
            serde_qs::from_str::<T>("dock[gate]=B").is_ok(),
            serde_norway::from_str::<T>(&half.to_string()).is_ok(),
            sonic_rs::from_str::<T>(&half.to_string()).is_ok(),
            ciborium::from_reader::<T, _>(&*cbor).is_ok(),
            rmp_serde::from_slice::<T>(&rmp_serde::to_vec(&half).unwrap()).is_ok(),
            bson::deserialize_from_slice::<T>(&bson::serialize_to_vec(&half).unwrap()).is_ok(),
        ]
    }
    let expected = [true, true, false, false, false, false, false];
    assert_eq!([read_by::<WarehousePatch>(), read_by::<FlatPatch>()], [expected; 2]);

    let in_ron = |dock| ron::from_str::<WarehousePatch>(&format!("(dock: Some(({dock})))"));
    let half = in_ron(r#"gate: Some("B")"#).err().unwrap().to_string();
    assert!(half.contains("missing field `floor`"), "{half}");
    assert!(in_ron(r#"gate: Some("B"), floor: None"#).is_ok());
}

#[test]
fn a_position_counts_as_its_key() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Point {
        x: Option<u8>,
        y: Option<u8>,
    }
    #[derive(Patchable)]
    struct Model {
        point: Point,
    }
    let reads = |positions: &[u8]| {
        let point: BTreeMap<_, _> = positions.iter().map(|at| (at, 1)).collect();
        let bytes = rmp_serde::to_vec(&BTreeMap::from([("point", point)])).unwrap();
        rmp_serde::from_slice::<ModelPatch>(&bytes).is_ok()
    };
    assert!(reads(&[0, 1]) && !reads(&[0]));
}

#[test]
fn a_hand_written_patch_demands_it_too() {
    struct Model {
        dock: Dock,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Model)]
    struct Edit {
        dock: OptionalValue<Dock>,
    }
    assert_eq!(refusal::<Edit>(&json!({"dock": {"floor": 1}})).as_deref(), Some("dock.gate"));
}

#[test]
fn a_forgiving_codec_cannot_clear_a_field() {
    #[serde_as]
    #[derive(Serialize, Deserialize, Patchable)]
    struct Person {
        #[serde_as(as = "DefaultOnError")]
        age: Option<u8>,
        #[serde_as(as = "NoneAsEmptyString")]
        nickname: Option<String>,
    }
    for bad in [json!(300), json!("old"), json!(""), json!([]), json!({})] {
        assert_eq!(refusal::<PersonPatch>(&json!({"age": bad})).as_deref(), Some("age"));
    }
    let mut person = Person { age: Some(1), nickname: Some("A".into()) };
    apply(&mut person, json!({"age": null, "nickname": ""})).unwrap();
    assert_eq!((person.age, person.nickname), (None, None));
}

#[test]
fn a_skipped_key_does_not_land_in_a_catch_all() {
    #[derive(Serialize, Patchable)]
    struct Base {
        #[patch(skip)]
        #[serde(alias = "key")]
        id: u8,
    }
    #[derive(Serialize, Patchable)]
    struct Middle {
        #[serde(flatten)]
        #[patch(nested)]
        base: Base,
    }
    #[derive(Serialize, Patchable)]
    struct Document {
        #[serde(flatten)]
        #[patch(nested)]
        rest: Map<String, Value>,
        #[serde(flatten)]
        #[patch(nested)]
        middle: Middle,
    }
    let mut document = Document { rest: Map::new(), middle: Middle { base: Base { id: 1 } } };
    for key in ["id", "key"] {
        let error = apply(&mut document, json!({key: 9})).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::UnknownField, key));
    }
    apply(&mut document, json!({"other": 9})).unwrap();
    assert_eq!(to(&document), json!({"id": 1, "other": 9}));
}

#[test]
fn a_merge_patch_removes_what_a_replaced_value_had() {
    #[derive(Clone, Serialize, Patchable)]
    struct Model {
        route: External,
        #[patch(replace)]
        labels: BTreeMap<String, BTreeMap<String, u8>>,
    }
    let sea = External::Sea { gate: None, floor: Some(1) };
    let old = Model { route: sea, labels: from(json!({"a": {"x": 1, "y": 1}, "b": {}})) };
    let mut tracked = Tracked::new(old.clone());
    tracked.route = External::Land(Dock { gate: Some("B".into()), floor: Some(2) });
    tracked.labels = from(json!({"a": {"x": 1}}));
    let expected = json!({
        "route": {"Sea": null, "Land": {"gate": "B", "floor": 2}},
        "labels": {"a": {"x": 1, "y": null}, "b": null},
    });
    assert_eq!(tracked.merge_patch().unwrap(), expected);
    assert_eq!(old.merge_patch(&old).unwrap(), json!({}));
}

#[test]
fn a_merge_patch_names_no_more_than_it_must() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    enum Shape {
        Line(f32, f32),
        Box { width: Option<u8> },
    }
    #[derive(Patchable)]
    struct Model {
        shape: Shape,
        #[patch(replace)]
        notes: Value,
    }
    let old = Model { shape: Shape::Line(1.0, 2.0), notes: json!({"a": null, "b": 1}) };
    let new = Model { shape: Shape::Box { width: Some(1) }, notes: json!({}) };
    let expected =
        json!({"shape": {"Line": null, "Box": {"width": 1}}, "notes": {"a": null, "b": null}});
    assert_eq!(old.merge_patch(&new).unwrap(), expected);

    let unwritable = Model { shape: Shape::Line(1.0, f32::NAN), notes: json!({}) };
    assert_eq!(new.merge_patch(&unwritable).unwrap_err().path(), "shape.Line.1");
}
