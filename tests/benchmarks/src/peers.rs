//! Reading, writing, applying and tracking, beside the peers.

use optional_values::{OptionalFields, Patchable};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::dtos::{self, ALL, NESTED, THREE, nested, small, wide};
use crate::measure::Comparison;

const RUNS: u32 = 200;
const OURS: &str = "optional-values";

fn parse<T: DeserializeOwned>(body: &str) -> T {
    serde_json::from_str(body).unwrap()
}

fn read<T: DeserializeOwned>(
    comparison: Comparison,
    subject: &'static str,
    body: &'static str,
) -> Comparison {
    comparison.with(subject, move || body, |body| serde_json::from_str::<T>(body))
}

fn write<T: DeserializeOwned + Serialize + 'static>(
    comparison: Comparison,
    subject: &'static str,
    body: &'static str,
) -> Comparison {
    assert_eq!(
        serde_json::to_string(&parse::<T>(body)).unwrap(),
        body,
        "{subject} does other work"
    );
    comparison.with(subject, || parse::<T>(body), |dto| serde_json::to_string(dto))
}

macro_rules! each_library {
    ($work:ident, $case:literal, $module:ident, $body:expr) => {{
        let comparison = Comparison::new(concat!(stringify!($work), " ", $case), RUNS);
        let comparison = $work::<$module::Ours>(comparison, OURS, $body);
        let comparison = $work::<$module::Plain>(comparison, "plain `Option`", $body);
        let comparison = $work::<$module::DoubleOption>(comparison, "`double_option`", $body);
        $work::<$module::OptionalField>(comparison, "`optional-field`", $body)
    }};
}

/// Parses `body` and applies it to a model that starts as `stored`.
fn apply<Ours, Theirs, TheirPatch>(case: &str, stored: &Value, body: &'static str) -> Comparison
where
    Ours: Patchable<Patch: DeserializeOwned> + Serialize + DeserializeOwned + 'static,
    Theirs: struct_patch::Patch<TheirPatch> + Serialize + DeserializeOwned + 'static,
    TheirPatch: DeserializeOwned,
{
    fn model<T: DeserializeOwned>(stored: &Value) -> impl Fn() -> T + use<T> {
        let stored = stored.to_string();
        move || parse(&stored)
    }
    let ours = move |model: &mut Ours| model.apply(parse::<Ours::Patch>(body)).unwrap();
    let struct_patch = move |model: &mut Theirs| model.apply(parse(body));
    let json_patch = move |model: &mut Theirs| {
        let mut document = serde_json::to_value(&*model).unwrap();
        json_patch::merge(&mut document, &parse(body));
        *model = serde_json::from_value(document).unwrap();
    };

    let mut results = (model(stored)(), model(stored)(), model(stored)());
    ours(&mut results.0);
    struct_patch(&mut results.1);
    json_patch(&mut results.2);
    assert!(
        json!(results.0) == json!(results.1) && json!(results.0) == json!(results.2),
        "the results differ"
    );

    Comparison::new(format!("parse and apply {case}"), RUNS)
        .with(OURS, model(stored), ours)
        .with("`struct-patch`", model(stored), struct_patch)
        .with("`json-patch`", model(stored), json_patch)
}

fn changed_fields(case: &str, body: &'static str) -> Comparison {
    Comparison::new(format!("`changed_fields`, {case}"), RUNS)
        .with(OURS, || parse::<wide::Ours>(body), |dto| dto.changed_fields())
        .with(
            "`to_value`, plain `Option`",
            || parse::<wide::Plain>(body),
            |dto| serde_json::to_value(&*dto),
        )
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    let (all, three): (Value, Value) = (parse(ALL), parse(THREE));
    let parent = json!({"name": "Eve", "age": 1, "active": false, "profile": all});
    vec![
        each_library!(read, "24 of 24", wide, ALL),
        each_library!(read, "3 of 24", wide, THREE),
        each_library!(read, "3 of 3", small, THREE),
        each_library!(read, "nested", nested, NESTED),
        each_library!(write, "24 of 24", wide, ALL),
        each_library!(write, "3 of 24", wide, THREE),
        each_library!(write, "3 of 3", small, THREE),
        each_library!(write, "nested", nested, NESTED),
        apply::<wide::Model, dtos::TheirWide, _>("24 of 24", &all, ALL),
        apply::<wide::Model, dtos::TheirWide, _>("3 of 24", &all, THREE),
        apply::<small::Model, dtos::TheirSmall, _>("3 of 3", &three, THREE),
        apply::<nested::Model, dtos::TheirNested, _>("nested", &parent, NESTED),
        changed_fields("24 of 24", ALL),
        changed_fields("3 of 24", THREE),
        Comparison::new("`specified_fields`, `is_specified` and `is_empty`", RUNS).with(
            OURS,
            || parse::<wide::Ours>(THREE),
            |dto| {
                (
                    dto.specified_fields().count(),
                    dto.is_specified(std::hint::black_box("trial")),
                    dto.is_empty(),
                )
            },
        ),
        read::<wide::Plain>(
            read::<wide::Bare>(
                Comparison::new("24 missing keys, serde's derive", RUNS),
                OURS,
                "{}",
            ),
            "plain `Option`",
            "{}",
        ),
    ]
}
