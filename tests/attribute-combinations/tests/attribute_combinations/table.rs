//! The manual's table of guards, cell by cell.

use optional_values::{Diff, OptionalFields, Patch, Patchable, Tracked};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

fn from<T: serde::de::DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

/// What becomes of a `v` that was 1, where 2 was sent.
fn outcome<E>(v: Result<u8, E>) -> &'static str {
    v.map_or("error", |v| ["its default", "kept", "set"][usize::from(v)])
}

macro_rules! column {
    ($($guard:tt)*) => {{
        #[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable)]
        struct Leaf { #[patch($($guard)*)] v: u8 }

        #[derive(Clone, Serialize, Patchable)]
        struct Holder {
            #[patch(nested, reset)] nested: Leaf,
            #[patch(nested)] option: Option<Leaf>,
            #[patch(unguarded)] list: Vec<Leaf>,
        }

        #[derive(Patchable)]
        #[serde(deny_unknown_fields)]
        #[allow(dead_code)]
        struct Strict { #[patch($($guard)*)] v: u8 }

        let old = Holder { nested: Leaf { v: 1 }, option: Some(Leaf { v: 1 }), list: vec![Leaf { v: 1 }] };
        let after = |body| {
            let mut new = old.clone();
            new.apply(from::<HolderPatch>(body)).map(|()| new)
        };
        let mut edited = Tracked::new(Leaf { v: 1 });
        edited.v = 2;
        let (one, two) = (|| from::<LeafPatch>(json!({"v": 1})), || from::<LeafPatch>(json!({"v": 2})));
        let choose = |is_so: bool, yes: &'static str, no| if is_so { yes } else { no };
        [
            outcome(after(json!({"nested": {"v": 2}})).map(|new| new.nested.v)),
            outcome(after(json!({"nested": {"v": 1}})).map(|new| new.nested.v)),
            choose(serde_json::from_value::<StrictPatch>(json!({"v": 1})).is_ok(), "accepted", "error"),
            outcome(two().create().map(|new| new.v)),
            outcome(after(json!({"nested": null})).map(|new| new.nested.v)),
            choose(after(json!({"option": null})).unwrap().option.is_none(), "removed", "kept"),
            outcome(after(json!({"list": [{"v": 2}]})).map(|new| new.list[0].v)),
            edited.original().diff(&edited).map_or("error", |it| choose(it.is_empty(), "left out", "in it")),
            choose(edited.changes().unwrap().is_empty(), "left out", "listed"),
            choose(one().compose(two()).is_ok(), "accepted", "error"),
            choose(two().allow_only(&[]).is_ok(), "not seen", "a path"),
        ]
    }};
}

#[test]
fn each_guard_does_what_the_manual_says() {
    let page = include_str!("../../../../optional-values/guide/guards.md");
    let rows =
        page.lines().skip_while(|line| !line.contains("| `read_only` | `immutable` | `skip` |"));
    let rows = rows.skip(2).take_while(|line| line.starts_with('|'));
    let table: Vec<Vec<_>> =
        rows.map(|row| row.split('|').skip(2).take(3).map(str::trim).collect()).collect();

    let columns = [column!(read_only, default), column!(immutable), column!(skip, default)];
    let found: Vec<_> =
        (0..columns[0].len()).map(|row| columns.map(|it| it[row]).to_vec()).collect();
    assert_eq!(table, found);
}
