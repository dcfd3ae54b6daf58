//! A few bytes of a body can stand for a struct with many fields. In each way that a field can be
//! patched, that must cost about what it costs under serde's own derive.

use std::collections::BTreeMap;
use std::hint::black_box;

use allocation_counter::{AllocationInfo, measure};
use optional_values::{
    Diff, ErrorKind, OptionalFields, Patchable, Permissions, Tracked, json, web,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

macro_rules! rule {
    ($($field:ident)*) => {
        #[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable)]
        struct Rule { $($field: Option<u8>,)* }

        const FIELDS: &[&str] = &[$(stringify!($field)),*];
    };
}
rule!(a b c d e f g h i j k l m n o p q r s t);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable)]
struct Holder {
    #[patch(nested)]
    rules: BTreeMap<String, Rule>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(tag = "type")]
enum Policy {
    Strict {
        #[patch(nested)]
        rules: BTreeMap<String, Rule>,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct PlainHolder {
    rules: BTreeMap<String, Rule>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum PlainPolicy {
    Strict { rules: BTreeMap<String, Rule> },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct CatchAll {
    note: Option<u8>,
    #[serde(flatten)]
    rules: BTreeMap<String, Rule>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Flattening {
    #[serde(flatten)]
    #[patch(nested)]
    holder: Holder,
}

/// Each field holds the rules in another way. A body uses one of them.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable)]
struct Model {
    replaced: Option<PlainHolder>,
    replaced_tagged: Option<PlainPolicy>,
    replaced_flattened: Option<CatchAll>,
    list: Option<Vec<Rule>>,
    #[patch(nested)]
    nested: Option<Holder>,
    #[patch(nested)]
    tagged: Option<Policy>,
    #[patch(nested)]
    flattened: Option<Flattening>,
    #[patch(nested)]
    map: Option<BTreeMap<String, Rule>>,
    #[patch(nested, replace_values)]
    replaced_values: Option<BTreeMap<String, Rule>>,
    #[patch(nested)]
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Box<Model>>,
}

/// A body for each field. `MAP` or `LIST` stands for the rules.
const PLACES: [&str; 9] = [
    r#"{"replaced":{"rules":MAP}}"#,
    r#"{"replaced_tagged":{"type":"Strict","rules":MAP}}"#,
    r#"{"replaced_flattened":MAP}"#,
    r#"{"list":LIST}"#,
    r#"{"nested":{"rules":MAP}}"#,
    r#"{"tagged":{"type":"Strict","rules":MAP}}"#,
    r#"{"flattened":{"rules":MAP}}"#,
    r#"{"map":MAP}"#,
    r#"{"replaced_values":MAP}"#,
];

#[derive(Clone, Copy, Debug)]
enum Filling {
    EmptyObjects,
    Nulls,
    UnknownKeys,
    Errors,
}

const FILLINGS: [Filling; 4] =
    [Filling::EmptyObjects, Filling::Nulls, Filling::UnknownKeys, Filling::Errors];

/// About `size` bytes of rules in `place`, which lies `depth` levels down.
fn body(place: &str, filling: Filling, size: usize, depth: usize) -> String {
    let members: Vec<_> = match filling {
        Filling::EmptyObjects => Vec::new(),
        Filling::Nulls => FIELDS.iter().map(|field| format!(r#""{field}":null"#)).collect(),
        Filling::UnknownKeys => ["x", "y", "z"].map(|key| format!(r#""{key}":0"#)).into(),
        Filling::Errors => vec![r#""a":true"#.into()],
    };
    let rule = format!("{{{}}}", members.join(","));
    let count = size / (rule.len() + 8);
    let entries: Vec<_> = (0..count).map(|number| format!(r#""k{number:03x}":{rule}"#)).collect();
    let inner = place
        .replace("MAP", &format!("{{{}}}", entries.join(",")))
        .replace("LIST", &format!("[{}]", vec![rule; count].join(",")));
    format!("{}{inner}{}", r#"{"next":"#.repeat(depth), "}".repeat(depth))
}

fn cost_of<T>(work: impl FnOnce() -> T) -> AllocationInfo {
    measure(|| drop(black_box(work())))
}

fn peak_of_serde<T: DeserializeOwned>(body: &str) -> u64 {
    cost_of(|| serde_json::from_str::<T>(body)).bytes_max
}

/// The bytes that each step of a request allocates in all. A body that is refused has only two steps.
fn totals<T>(body: &str) -> Vec<(&'static str, u64)>
where
    T: Diff<Patch: DeserializeOwned + OptionalFields> + Clone + Default + Serialize,
{
    let mut costs = vec![
        ("read", cost_of(|| json::read::<T::Patch>(body.as_bytes()))),
        ("read_all", cost_of(|| json::read_all::<T::Patch>(body.as_bytes()))),
    ];
    if let Ok(patch) = json::read::<T::Patch>(body.as_bytes()) {
        let permissions = Permissions::except(["next.next.list"]).unwrap();
        costs.push(("check", cost_of(|| permissions.check(&patch))));
        let mut model = Tracked::new(T::default());
        costs.push(("apply", cost_of(|| model.apply(patch).unwrap())));
        costs.push(("changes", cost_of(|| model.changes().unwrap())));
    }
    costs.into_iter().map(|(step, cost)| (step, cost.bytes_total)).collect()
}

/// Runs `faults_of` for each filling in each place, and expects it to find none.
fn for_each_shape(faults_of: impl Fn(&str, Filling) -> Vec<String>) {
    let mut faults = Vec::new();
    for place in PLACES {
        for filling in FILLINGS {
            let named = |fault| format!("{place} {filling:?}: {fault}");
            faults.extend(faults_of(place, filling).into_iter().map(named));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The steps that allocate more than 15 times as much for the larger body.
fn too_steep(small: &str, large: &str) -> Vec<String> {
    let steps = totals::<Model>(small).into_iter().zip(totals::<Model>(large));
    let steep = steps.filter(|((_, small), (_, large))| *large > 15 * small);
    steep.map(|((step, small), (_, large))| format!("{step} from {small} to {large}")).collect()
}

#[test]
fn reading_takes_at_most_eight_times_the_memory_of_serde() {
    for_each_shape(|place, filling| {
        let peaks = [0, 20].into_iter().filter_map(|depth| {
            let body = body(place, filling, 50_000, depth);
            let serdes = peak_of_serde::<Model>(&body).max(body.len() as u64);
            let ours = cost_of(|| json::read_all::<ModelPatch>(body.as_bytes())).bytes_max;
            (ours > 8 * serdes).then(|| format!("{ours} bytes against {serdes}"))
        });
        peaks.collect()
    });
}

#[test]
fn ten_times_the_size_costs_at_most_fifteen_times_as_much() {
    for_each_shape(|place, filling| {
        too_steep(&body(place, filling, 4_000, 0), &body(place, filling, 40_000, 0))
    });
}

#[test]
fn ten_times_the_depth_costs_at_most_fifteen_times_as_much() {
    for_each_shape(|place, filling| {
        too_steep(&body(place, filling, 4_000, 10), &body(place, filling, 4_000, 100))
    });
}

#[test]
fn the_log_of_one_change_does_not_cost_the_depth_times_the_size() {
    let cost = |size, depth| {
        let old: Model =
            json::read(body(PLACES[7], Filling::EmptyObjects, size, depth).as_bytes()).unwrap();
        let mut model = Tracked::new(old);
        let edit = body(r#"{"map":{"k000":{"a":1}}}"#, Filling::EmptyObjects, 0, depth);
        model.apply(json::read::<ModelPatch>(edit.as_bytes()).unwrap()).unwrap();
        cost_of(|| assert_eq!(model.changes().unwrap().len(), 1)).bytes_total
    };
    let (large, deep, both) = (cost(20_000, 1), cost(10, 100), cost(20_000, 100));
    assert!(both <= large + deep, "{both} bytes, against {large} and {deep}");
}

#[test]
fn a_large_value_that_is_not_whole_is_still_refused() {
    // The rules of this one are whole, and only its last is not.
    let late = body(PLACES[1], Filling::Nulls, 50_000, 0).replace("}}}}", r#"},"zz":{}}}}"#);
    for (body, path) in [
        (body(PLACES[0], Filling::EmptyObjects, 50_000, 0), "replaced.rules.k000.a"),
        (body(PLACES[1], Filling::EmptyObjects, 50_000, 0), "replaced_tagged.rules.k000.a"),
        (body(PLACES[2], Filling::Nulls, 50_000, 0), "replaced_flattened.note"),
        (late, "replaced_tagged.rules.zz.a"),
    ] {
        let error = json::read::<ModelPatch>(body.as_bytes()).err().expect(path);
        assert_eq!((error.path(), error.kind()), (path, ErrorKind::MissingField));
    }
}

#[test]
fn a_long_key_is_cut_short_in_a_response() {
    let key = "k".repeat(100_000);
    let body = format!(r#"{{"map":{{"{key}":{{"a":true}}}}}}"#);
    let problem = web::Json::<ModelPatch>::from_bytes(body.as_bytes()).err().unwrap();
    assert_eq!(problem.errors().unwrap().first().path(), format!("map.{key}.a"));

    let response = serde_json::to_value(&problem).unwrap();
    let path = response["errors"].as_object().unwrap().keys().next().unwrap();
    assert!(path.starts_with("map.kk") && path.contains('…') && path.ends_with("kk.a"), "{path}");
    assert!(response.to_string().len() < 1000);
}
