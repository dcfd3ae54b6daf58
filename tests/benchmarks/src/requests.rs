//! Reading a request's body, good or bad, and logging what it changed.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use axum::extract::{FromRequest, Request};
use optional_values::{OptionalFields, OptionalValue, Patchable, Tracked, json, web};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::dtos::{ALL, THREE, small_body as small, wide_body as wide};
use crate::measure::Comparison;

const MIB: usize = 1024 * 1024;

fn read<Ours: DeserializeOwned, Theirs: DeserializeOwned>(
    case: &str,
    runs: u32,
    body: &'static [u8],
) -> Comparison {
    Comparison::new(format!("request, {case}"), runs)
        .with("`json::read`", move || body, |body| json::read::<Ours>(body).unwrap())
        .with("`json::read_all`", move || body, |body| json::read_all::<Ours>(body).unwrap())
        .with(
            "`from_slice`, `double_option`",
            move || body,
            |body| serde_json::from_slice::<Theirs>(body).unwrap(),
        )
}

/// `None` without the public data.
fn github() -> Option<Comparison> {
    let file = std::fs::read(core_tests::data_path("github-issues/assigned.json")).ok()?;
    let minified = serde_json::from_slice::<Value>(&file).ok()?.to_string();
    Some(read::<small::Ours, small::DoubleOption>(
        "GitHub payload",
        5,
        minified.into_bytes().leak(),
    ))
}

#[allow(clippy::unnecessary_wraps, reason = "each run takes its request")]
fn request() -> Option<Request> {
    Some(Request::patch("/").header("content-type", "application/json").body(ALL.into()).unwrap())
}

fn extract<T: FromRequest<()>>(request: &mut Option<Request>) -> T {
    let extraction = pin!(T::from_request(request.take().unwrap(), &()));
    match extraction.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(Ok(body)) => body,
        _ => panic!("the body is good, and all there"),
    }
}

#[derive(OptionalFields)]
#[serde(deny_unknown_fields)]
struct Line {
    name: OptionalValue<String>,
    count: OptionalValue<u32>,
}

/// A list of about `size` bytes, of which the last `bad` items are.
fn lines(size: usize, bad: usize) -> impl Fn() -> String {
    move || {
        let count = size / 27;
        let line = |index| {
            if count - index > bad {
                r#"{"name":"Ada","count":184}"#
            } else {
                r#"{"nmae":"Ada","count":"x"}"#
            }
        };
        format!("[{}]", (0..count).map(line).collect::<Vec<_>>().join(","))
    }
}

fn errors(case: &str, bad: usize) -> Comparison {
    let read = |body: &mut String| json::read_all::<Vec<Line>>(body.as_bytes());
    Comparison::new(format!("request of 1 MiB, {case}"), 1)
        .with_memory()
        .with("bad", lines(MIB, bad), read)
        .with("good", lines(MIB, 0), read)
        .with("bad, a tenth of the size", lines(MIB / 10, bad), read)
}

#[derive(OptionalFields)]
struct Node {
    #[serde(flatten)]
    links: Links,
}

#[derive(OptionalFields)]
struct Links {
    next: OptionalValue<Box<Node>>,
    numbers: OptionalValue<Vec<u16>>,
    text: OptionalValue<String>,
    count: OptionalValue<u8>,
}

/// One error, `depth` levels down through a `flatten`, behind 50 kB of `filling`.
fn deep_error(depth: usize, (kind, filling): (&str, &str)) -> Comparison {
    let innermost = format!(r#"{{"{kind}":{filling},"count":"x"}}"#);
    let body =
        [r#"{"next":"#.repeat(depth), innermost, "}".repeat(depth)].concat().leak().as_bytes();
    Comparison::new(format!("request with one error, {depth} levels down, behind {kind}"), 1)
        .with("`json::read_all`", move || body, |body| json::read_all::<Node>(body).err().unwrap())
        .with("`json::read`", move || body, |body| json::read::<Node>(body).err().unwrap())
}

#[derive(Clone, serde::Serialize, Patchable)]
struct Series {
    name: String,
    points: Vec<u32>,
}

fn renamed() -> Tracked<Series> {
    let mut series = Tracked::new(Series { name: "old".into(), points: (0..1000).collect() });
    series.name = "new".into();
    series
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    let mut all =
        Vec::from([("24 of 24", ALL), ("3 of 24", THREE)].map(|(case, body)| {
            read::<wide::Ours, wide::DoubleOption>(case, 200, body.as_bytes())
        }));
    all.extend(github());
    let (numbers, text) = (format!("{:?}", vec![184; 10_000]), format!("{:?}", "a".repeat(50_000)));
    for depth in [0, 15, 120] {
        all.extend([("numbers", &*numbers), ("text", &*text)].map(|it| deep_error(depth, it)));
    }
    all.extend([
        Comparison::new("request, extractor, 24 of 24", 200)
            .with("`web::Json`", request, extract::<web::Json<wide::Ours>>)
            .with(
                "`axum::Json`, `double_option`",
                request,
                extract::<axum::Json<wide::DoubleOption>>,
            ),
        errors("full of errors", usize::MAX),
        errors("48 errors at its end", 24),
        Comparison::new("one change beside 1,000 numbers", 50)
            .with("`changes`", renamed, |series| series.changes().unwrap())
            .with("`patch` and `changed_paths`", renamed, |series| {
                series.patch().unwrap().changed_paths().unwrap()
            }),
    ]);
    all
}
