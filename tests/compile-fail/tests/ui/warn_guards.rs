#![deny(deprecated)]
#![allow(dead_code)]
use std::collections::{BTreeMap, VecDeque};

use core_tests::services::{Alert, SearchSettings};
use optional_values::{OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Line {
    #[patch(read_only)]
    price: u8,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Stamped<T> {
    #[patch(skip)]
    stamp: T,
}

/// It has no guard of its own, and contains itself.
#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Tree {
    children: Vec<Tree>,
    #[patch(nested)]
    line: Option<Line>,
}

type Queue = Box<VecDeque<(String, [Line; 1])>>;

#[derive(Patchable)]
struct Order<T> {
    lines: Vec<Line>,
    #[patch(replace)]
    gift: Line,
    queue: Queue,
    trees: Vec<Tree>,
    #[patch(nested, replace_values)]
    named: BTreeMap<String, Line>,
    #[patch(nested)]
    lists: BTreeMap<String, Vec<Line>>,
    #[patch(replace)]
    other_crate: Option<SearchSettings>,
    generic: Vec<Stamped<T>>,
}

#[derive(OptionalFields, Patch)]
#[patch(target = Order<u8>)]
struct Edit {
    lines: OptionalValue<Vec<Line>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Harmless {
    children: Vec<Harmless>,
}

/// None of these warns.
#[derive(Patchable)]
struct Settled {
    #[patch(unguarded)]
    lines: Vec<Line>,
    #[patch(nested)]
    named: BTreeMap<String, Line>,
    #[patch(read_only)]
    total: Vec<Line>,
    alerts: Vec<Alert>,
    harmless: Vec<Harmless>,
}

#[derive(Patchable)]
struct Misplaced {
    #[patch(nested, unguarded)]
    line: Line,
}

/// A deprecated field silences nothing.
#[derive(Patchable)]
enum Cart {
    Open {
        #[deprecated]
        count: u8,
        lines: Vec<Line>,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
struct Feed {
    #[serde(skip_serializing, default)]
    #[patch(include)]
    key: String,
}

#[derive(Patchable)]
struct Reader {
    feeds: Vec<Feed>,
    #[patch(nested)]
    merged: BTreeMap<String, Feed>,
}

fn main() {}
