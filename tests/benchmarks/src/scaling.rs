//! Ten times the input: the ratio shows whether the cost is linear.

use std::collections::BTreeMap;

use optional_values::{Diff, Mapping, OptionalFields, Patchable, json};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::measure::Comparison;

/// A model whose every part has the number that it was made with.
trait Sample: Diff<Patch: OptionalFields + Serialize + DeserializeOwned> + 'static {
    fn sample(number: u32) -> Self;
}

macro_rules! model {
    ($name:ident: $($field:ident)*) => {
        #[derive(Patchable)]
        struct $name {
            $($field: u32,)*
        }

        impl Sample for $name {
            fn sample(number: u32) -> Self {
                Self { $($field: number),* }
            }
        }
    };
}

model!(TenFields: a0 a1 a2 a3 a4 a5 a6 a7 a8 a9);
model! {
    HundredFields:
    a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4
    c5 c6 c7 c8 c9 d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 e0 e1 e2 e3 e4 e5 e6 e7 e8 e9
    f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4
    h5 h6 h7 h8 h9 i0 i1 i2 i3 i4 i5 i6 i7 i8 i9 j0 j1 j2 j3 j4 j5 j6 j7 j8 j9
}

#[derive(Patchable)]
struct Entries<const N: u32> {
    #[patch(nested)]
    map: BTreeMap<String, u32>,
}

impl<const N: u32> Sample for Entries<N> {
    fn sample(number: u32) -> Self {
        Self { map: (0..N).map(|index| (key(index), number)).collect() }
    }
}

fn key(index: u32) -> String {
    format!("key{index:05}")
}

fn typed<Large: Sample, Small: Sample>(
    unit: &str,
    sizes: [&'static str; 2],
    runs: u32,
) -> [Comparison; 3] {
    fn versions<T: Sample>() -> (T, T) {
        (T::sample(1), T::sample(2))
    }
    fn patch<T: Sample>() -> T::Patch {
        T::sample(1).diff(&T::sample(2)).unwrap()
    }
    fn pending<T: Sample>() -> (T, Option<T::Patch>) {
        (T::sample(1), Some(patch::<T>()))
    }
    fn apply<T: Sample>((model, patch): &mut (T, Option<T::Patch>)) {
        model.apply(patch.take().unwrap()).unwrap();
    }
    let comparison = |work: &str| Comparison::new(format!("{work}, 10 × the {unit}"), runs);
    [
        comparison("apply").with(sizes[0], pending::<Large>, apply).with(
            sizes[1],
            pending::<Small>,
            apply,
        ),
        comparison("diff")
            .with(sizes[0], versions::<Large>, |(old, new)| old.diff(new).unwrap())
            .with(sizes[1], versions::<Small>, |(old, new)| old.diff(new).unwrap()),
        comparison("`changed_paths`")
            .with(sizes[0], patch::<Large>, |patch| patch.changed_paths().unwrap())
            .with(sizes[1], patch::<Small>, |patch| patch.changed_paths().unwrap()),
    ]
}

fn untyped<I: 'static, O: 'static>(
    work: &str,
    input: fn(u32) -> I,
    run: fn(&mut I) -> O,
) -> Comparison {
    Comparison::new(work, 2).with("10,000", move || input(10_000), run).with(
        "1,000",
        move || input(1000),
        run,
    )
}

fn document(paths: u32) -> Map<String, Value> {
    (0..paths / 2).map(|index| (key(index), json!({"name": null, "tags": [index]}))).collect()
}

fn mapping(spec: &Value, source: Value) -> (Mapping, Value) {
    (Mapping::new(spec).unwrap(), source)
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    let mut all = Vec::new();
    all.extend(typed::<HundredFields, TenFields>("fields", ["100", "10"], 100));
    all.extend(typed::<Entries<10_000>, Entries<1000>>("entries", ["10,000", "1,000"], 2));
    all.extend([
        untyped("`flatten`, 10 × the paths", document, |nested| json::flatten(nested)),
        untyped("`unflatten`, 10 × the paths", |paths| json::flatten(&document(paths)), |flat| json::unflatten(std::mem::take(flat)).unwrap()),
        untyped(
            "mapping, 10 × the rows",
            |rows| {
                let spec = json!({"version": 1, "each": "", "item": {"fields": {"item.id": "id", "index": {"index": true}}}});
                mapping(&spec, (0..rows).map(|id| json!({"id": id})).collect())
            },
            |(mapping, source)| mapping.apply(source).unwrap(),
        ),
        untyped(
            "mapping, 10 × the matched keys",
            |keys| {
                let spec = json!({"version": 1, "fields": {"all": {"matching": "key(.*)", "rename": "$1"}}});
                mapping(&spec, (0..keys).map(|index| (key(index), index)).collect())
            },
            |(mapping, source)| mapping.apply(source).unwrap(),
        ),
    ]);
    all
}
