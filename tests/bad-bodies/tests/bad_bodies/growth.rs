//! Peak memory grows no faster than the body. It is counted in allocated bytes.
#![allow(clippy::zero_sized_map_values, reason = "the smallest value gives the most entries")]

use std::collections::BTreeMap;
use std::hint::black_box;

use optional_values::{
    Diff, ErrorKind, Mapping, OptionalFields, Patch, Patchable, Permissions, SqlUpdate, Tracked,
    json, web,
};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sqlx::{MySql, Postgres, QueryBuilder};
use validator::Validate as _;

const MIB: u64 = 1 << 20;

/// The ways in which a body can be awkward.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Trait {
    LongKey,
    ManyChildren,
    /// As deep as a database can merge.
    Depth,
    /// Almost as deep as a body may be.
    GreatDepth,
    BadValues,
    BrokenRules,
}

/// Each trait alone, and each pair.
fn shapes() -> Vec<[Trait; 2]> {
    use Trait::{BadValues, BrokenRules, Depth, GreatDepth, LongKey, ManyChildren};

    let all = [LongKey, ManyChildren, Depth, GreatDepth, BadValues, BrokenRules];
    (0..all.len())
        .flat_map(|first| (first..all.len()).map(move |second| [all[first], all[second]]))
        .collect()
}

/// A `Node` of about `size` bytes. Its innermost node has the children, in the map `field`.
fn body(shape: [Trait; 2], field: &str, size: usize) -> String {
    let has = |wanted| shape.contains(&wanted);
    let is_wide = has(Trait::ManyChildren) || has(Trait::BadValues) || has(Trait::BrokenRules);
    let key_size = match (has(Trait::LongKey), is_wide) {
        (false, _) => 1,
        (true, true) => size / 2,
        (true, false) => size,
    };
    let child = |number: usize| match number % 2 {
        0 if has(Trait::BrokenRules) => r#"{"n":0,"pin":"p"}"#,
        _ if has(Trait::BadValues) => r#"{"n":true}"#,
        _ => r#"{"n":1}"#,
    };
    let count = if is_wide { (size - key_size) / 18 } else { 1 };
    let children: Vec<_> =
        (0..count).map(|number| format!(r#""{number:x}":{}"#, child(number))).collect();
    let depth = if has(Trait::GreatDepth) { 120 } else { 25 * usize::from(has(Trait::Depth)) };
    let (open, close) = (r#"{"next":"#.repeat(depth), "}".repeat(depth));
    format!(
        r#"{open}{{"{field}":{{"{}":{{{}}}}}}}{close}"#,
        "k".repeat(key_size),
        children.join(",")
    )
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable, garde::Validate)]
#[patch(derive(Clone, garde::Validate))]
struct Leaf {
    #[garde(range(min = 1))]
    n: u8,
    #[serde(skip_serializing)]
    #[patch(include)]
    #[garde(skip)]
    pin: Option<String>,
}

/// Its `note` is never sent, so each of these is half a value.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Half {
    n: u8,
    note: Option<u8>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Replaced(BTreeMap<String, BTreeMap<String, Half>>);

#[derive(Clone, Default, Serialize, Patchable, garde::Validate)]
#[patch(derive(Clone, garde::Validate))]
#[garde(allow_unvalidated)]
struct Node {
    #[patch(nested)]
    #[garde(dive)]
    next: Option<Box<Node>>,
    #[patch(nested)]
    #[garde(dive)]
    merged: Option<BTreeMap<String, BTreeMap<String, Leaf>>>,
    replaced: Option<Replaced>,
    #[patch(nested)]
    free: Option<Value>,
}

/// The same places under validator, with a catch-all map.
#[derive(OptionalFields, validator::Validate)]
struct Validated {
    #[validate(nested)]
    next: optional_values::OptionalValue<Box<Validated>>,
    #[validate(nested)]
    merged: optional_values::OptionalValue<BTreeMap<String, Items>>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(OptionalFields, validator::Validate)]
struct Items {
    #[serde(flatten)]
    #[validate(nested)]
    items: BTreeMap<String, Item>,
}

#[derive(OptionalFields, validator::Validate)]
struct Item {
    #[validate(range(min = 1))]
    n: u8,
}

/// It ignores every key of the children.
#[derive(OptionalFields)]
struct Ignoring {
    next: Option<Box<Ignoring>>,
    merged: Option<BTreeMap<String, Item>>,
    free: Option<BTreeMap<String, Empty>>,
}

#[derive(Serialize, Deserialize)]
struct Empty {}

/// Serde buffers each level of it.
#[derive(OptionalFields)]
struct Flattening {
    #[serde(flatten)]
    links: Links,
}

#[derive(OptionalFields)]
struct Links {
    next: Option<Box<Flattening>>,
    merged: Option<BTreeMap<String, BTreeMap<String, Item>>>,
    free: Option<Value>,
}

#[derive(OptionalFields, SqlUpdate)]
struct Stored {
    #[patch(nested)]
    #[sql(merge)]
    doc: Option<Value>,
}

fn keep<T>(result: T) {
    drop(black_box(result));
}

/// Reads the body, and does with it all that a server can.
fn as_a_patch(body: &[u8]) {
    keep(serde_json::from_slice::<NodePatch>(body));
    keep(json::read::<NodePatch>(body));
    let Ok(patch) = json::read_all::<NodePatch>(body) else { return };
    keep((patch.allow_only(&["next", "merged", "free"]), patch.allow_only(&[]), patch.is_empty()));
    let except = Permissions::except(["merged.*.*.pin", "free.*.*.x"]).unwrap();
    keep((except.check(&patch), Permissions::only(["next"]).unwrap().check(&patch)));
    keep(patch.changed_fields());
    keep(patch.changed_paths());
    keep(patch.clone().compose(patch.clone()));
    keep(patch.clone().create());
    keep(Node::default().apply_checked(patch, |_| Ok::<(), optional_values::Error>(())));
}

/// Compares two models that have the same keys, and differ in every child.
fn as_an_edit(body: &[u8]) {
    let other = String::from_utf8_lossy(body).replace(r#""n":1"#, r#""n":2"#);
    let (Ok(first), Ok(second)) =
        (json::read::<NodePatch>(body), json::read::<NodePatch>(other.as_bytes()))
    else {
        return;
    };
    let mut model = Tracked::new(first.create().unwrap());
    model.apply(second).unwrap();
    keep(model.is_changed());
    keep(model.patch());
    keep(model.merge_patch());
    keep(model.changes());
    keep(Node::default().diff(&model));
}

fn by_the_extractors(body: &[u8]) {
    let answer = |problem: web::Problem| serde_json::to_string(&problem);
    keep(web::Json::<NodePatch>::from_bytes(body).map_err(answer));
    keep(web::garde::Json::<NodePatch>::from_bytes(body, &()).map_err(answer));
    keep(web::validator::Json::<Validated>::from_bytes(body).map_err(answer));
}

fn with_unknown_keys(body: &[u8]) {
    keep(json::read_with_unknown::<Ignoring>(body));
}

fn through_flatten(body: &[u8]) {
    keep(json::read_all::<Flattening>(body));
}

fn as_untyped_json(body: &[u8]) {
    let mut value: Value = json::read(body).unwrap();
    keep(json::flatten_with(value.as_object().unwrap(), "_"));
    keep(json::unflatten(value.as_object().unwrap().clone()));
    keep(json::diff(&json!({}), &value));
    keep(json::compose(value.clone(), value.clone()));
    json::merge(&mut json!({}), value.clone());
    let spec = json!({"version": 1, "fields": {"all": {"matching": "(.*)", "rename": "$1", "recase": "camelCase"}}});
    keep(Mapping::new(&spec).unwrap().apply(&value));
    json::prune_empty(&mut value);
}

fn in_a_statement(body: &[u8]) {
    // PostgreSQL refuses more than 500 objects, and a long key is at its worst just below that.
    let mut document: Value = json::read(body).unwrap();
    let mut objects = 0;
    truncate(&mut document, &mut objects);
    let stored = || Stored { doc: Some(document.clone()) };
    keep(stored().push_set(QueryBuilder::<Postgres>::new("")));
    keep(stored().push_set(QueryBuilder::<MySql>::new("")));
}

fn truncate(value: &mut Value, objects: &mut usize) {
    if let Value::Object(members) = value {
        *objects += 1;
        members.retain(|_, member| {
            *objects < 490 && {
                truncate(member, objects);
                true
            }
        });
    }
}

type Work = (&'static str, fn(&[u8]));

const WORK: [Work; 7] = [
    ("through flatten", through_flatten),
    ("as a patch", as_a_patch),
    ("as an edit", as_an_edit),
    ("by the extractors", by_the_extractors),
    ("with unknown keys", with_unknown_keys),
    ("as untyped JSON", as_untyped_json),
    ("in a statement", in_a_statement),
];

fn peak(work: fn(&[u8]), body: &str) -> u64 {
    allocation_counter::measure(|| work(body.as_bytes())).bytes_max
}

fn assert_linear(field: &str) {
    let mut faults = Vec::new();
    let (mut highest, mut steepest) = (0, 0);
    for shape in shapes() {
        // Copies of a long key grow with the square of the size, until they reach their limit.
        let size = if shape.contains(&Trait::LongKey) { 200_000 } else { 100_000 };
        let [small, large] = [size / 10, size].map(|size| body(shape, field, size));
        for (name, work) in WORK {
            let [small, large] = [&small, &large].map(|body| peak(work, body));
            if large > 330 * size as u64 || large > 11 * small {
                faults.push(format!("{shape:?} {name}: from {small} to {large} bytes"));
            }
            (highest, steepest) = (highest.max(large), steepest.max(10 * large / small));
        }
    }
    println!("{field}: at most {highest} bytes, and {steepest} tenths of the smaller body's");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn in_nested_maps() {
    assert_linear("merged");
}

#[test]
fn in_a_replaced_value() {
    assert_linear("replaced");
}

#[test]
fn in_free_form_json() {
    assert_linear("free");
}

#[test]
fn in_many_long_paths_to_unflatten() {
    let flat = |size: usize| {
        let paths =
            (0..size / 260).map(|number| (format!("k{number}{}", ".a".repeat(125)), json!(1)));
        paths.collect::<Value>().to_string()
    };
    let work = |body: &[u8]| keep(json::unflatten(json::read(body).unwrap()).unwrap());
    let [small, large] = [20_000, 200_000].map(|size| peak(work, &flat(size)));
    assert!(large < 64 * MIB && large < 11 * small, "from {small} to {large} bytes");
}

#[test]
fn permissions_copy_a_long_key_only_a_few_times() {
    let children: Value = (0..10_000).map(|number| (format!("c{number}"), 1)).collect();
    let body = json!({"free": {"k".repeat(100_000): children}}).to_string();
    let patch: NodePatch = json::read(body.as_bytes()).unwrap();
    for (listed, is_allowed) in [("free.*.other", true), ("free.*.*", false)] {
        let permissions = Permissions::except([listed]).unwrap();
        let measured = allocation_counter::measure(|| {
            assert_eq!(permissions.check(&patch).is_ok(), is_allowed);
        });
        assert!(measured.bytes_total < 5 * body.len() as u64, "{measured:?}");
    }
}

#[test]
fn too_many_long_paths_are_an_error() {
    let body = body([Trait::LongKey, Trait::ManyChildren], "free", 200_000);
    let patch: NodePatch = json::read(body.as_bytes()).unwrap();
    let mut model = Tracked::new(
        json::read::<NodePatch>(body.replace(":1}", ":2}").as_bytes()).unwrap().create().unwrap(),
    );
    model.apply(patch.clone()).unwrap();
    let errors = [
        json::read_with_unknown::<Ignoring>(body.as_bytes()).err(),
        json::flatten_with(&json::read(body.as_bytes()).unwrap(), "_").err(),
        patch.changed_paths().err(),
        model.changes().err(),
    ];
    assert_eq!(
        errors.map(|error| error.map(|error| error.kind())),
        [Some(ErrorKind::LimitExceeded); 4]
    );
}

/// The body that used to abort a process, in one that has 1 GB of address space.
#[test]
#[cfg(target_os = "linux")]
fn under_a_limit_of_the_operating_system() {
    if std::env::var_os("IS_LIMITED").is_some() {
        for field in ["merged", "replaced", "free"] {
            for children in [Trait::ManyChildren, Trait::BrokenRules] {
                let body = body([Trait::LongKey, children], field, 400_000);
                for (_, work) in WORK {
                    work(body.as_bytes());
                }
            }
        }
        return;
    }
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1000000 && exec "$0" under_a_limit"#]);
    let output =
        shell.arg(std::env::current_exe().unwrap()).env("IS_LIMITED", "1").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
