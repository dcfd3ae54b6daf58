//! Merge-patch cases from the RFC and from other implementations.

use optional_values::{ErrorKind, json};
use serde_json::Value;

fn cases(name: &str, count: usize) -> Vec<Value> {
    let cases: Vec<Value> = crate::from(core_tests::data(&format!("merge-patch/{name}.json")));
    assert_eq!(cases.len(), count);
    cases
}

#[test]
#[ignore = "needs the public test data"]
fn apply() {
    for mut case in cases("apply", 35) {
        let patch = case["patch"].take();
        json::merge(&mut case["doc"], patch);
        assert_eq!(case["doc"], case["expected"], "{}", case["comment"]);
    }
}

#[test]
#[ignore = "needs the public test data"]
fn diff() {
    for case in cases("diff", 13) {
        let expected = if case["round_trips"] == true {
            Ok(case["patch"].clone())
        } else {
            Err(ErrorKind::Inexpressible)
        };
        assert_eq!(
            json::diff(&case["before"], &case["after"]).map_err(|error| error.kind()),
            expected,
            "{}",
            case["comment"]
        );
    }
}

#[test]
#[ignore = "needs the public test data"]
fn compose() {
    for mut case in cases("compose", 7) {
        // The published result keeps the members of a document that the first patch had discarded.
        let faithful = case["comment"] != "object overrides array";
        let expected =
            if faithful { Ok(case["expected"].take()) } else { Err(ErrorKind::Inexpressible) };
        let composed = json::compose(case["first"].take(), case["second"].take());
        assert_eq!(composed.map_err(|error| error.kind()), expected, "{}", case["comment"]);
    }
}
