//! The library against the interpreter, and the laws that both must keep.

use std::fmt::Debug;

use attribute_combinations_tests::{Dice, Kind};
use optional_values::{Diff, OptionalFields, Patch, Tracked, json};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

const ROUNDS: usize = 150;

pub(crate) trait Model:
    Clone + Debug + PartialEq + Serialize + DeserializeOwned + Diff<Patch: Body>
{
}
impl<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Diff<Patch: Body>> Model for T {}

pub(crate) trait Body: Serialize + DeserializeOwned + OptionalFields {}
impl<T: Serialize + DeserializeOwned + OptionalFields> Body for T {}

/// Each place by itself, and then beside another, so that one can fail while the other is good.
pub(crate) fn places(kind: &Kind) -> Vec<Vec<&'static str>> {
    let Kind::Struct(members) = kind else { unreachable!() };
    let all = members.iter().map(|member| member.key);
    all.flat_map(|key| [vec![key], vec![key, "w", "option"]])
        .cycle()
        .take(members.len() * ROUNDS)
        .collect()
}

fn model<M: Model>(value: &Value) -> M {
    serde_json::from_str(&value.to_string()).unwrap()
}

pub(crate) fn read<M: Model>(body: &Value) -> Option<M::Patch> {
    serde_json::from_str(&body.to_string()).ok()
}

pub(crate) fn applied<M: Model>(old: &Value, patch: M::Patch) -> Option<Value> {
    let mut new = model::<M>(old);
    let outcome = new.apply(patch);
    assert!(outcome.is_ok() || json!(new) == *old, "a failed apply changed {old}");
    outcome.ok().map(|()| json!(new))
}

fn is_within(path: &str, parent: &str) -> bool {
    format!("{path}.").starts_with(&format!("{parent}."))
}

fn sorted(mut paths: Vec<String>) -> Vec<String> {
    paths.sort();
    paths
}

pub(crate) fn patching<M: Model>(kind: &Kind) {
    let (mut dice, mut composed) = (Dice::default(), 0);
    for keys in places(kind) {
        let old = dice.value(kind);
        assert_eq!(applied::<M>(&old, read::<M>(&old).unwrap()).as_ref(), Some(&old), "sent back");

        let (first, second) = (dice.body(kind, &keys), dice.body(kind, &keys));
        let mut whole = old.clone();
        whole.as_object_mut().unwrap().retain(|key, _| !keys.contains(&&**key));
        whole.as_object_mut().unwrap().extend(first.as_object().unwrap().clone());
        let created = read::<M>(&whole).and_then(|patch| patch.create().ok()).map(|it| json!(it));
        assert_eq!(
            created,
            kind.read(&whole).and_then(|it| kind.apply(None, &it)),
            "create {whole}"
        );

        let between = one_patch::<M>(kind, &old, &first);
        let (Some(earlier), Some(later)) = (kind.read(&first), kind.read(&second)) else {
            continue;
        };
        let both = read::<M>(&first).unwrap().compose(read::<M>(&second).unwrap()).ok();
        assert_eq!(
            both.as_ref().map(|it| json!(it)),
            kind.compose(&earlier, &later),
            "{first} {second}"
        );
        let in_turn = between.and_then(|between| one_patch::<M>(kind, &between, &second));
        if let (Some(both), Some(_)) = (both, &in_turn)
            && !kind.composes_otherwise(&old, &earlier, &later)
        {
            assert_eq!(applied::<M>(&old, both), in_turn, "{first} and {second} on {old}");
            composed += 1;
        }
    }
    assert!(composed > 200, "the last law was tried only {composed} times");
}

/// Reads, authorises and applies one body.
fn one_patch<M: Model>(kind: &Kind, old: &Value, body: &Value) -> Option<Value> {
    let (patch, expected) = (read::<M>(body), kind.read(body));
    assert_eq!(patch.as_ref().map(|it| json!(it)), expected, "read {body}");
    assert_eq!(json::read_all::<M::Patch>(body.to_string().as_bytes()).is_ok(), patch.is_some());
    let (patch, expected) = patch.zip(expected)?;

    let paths = patch.specified_paths();
    assert_eq!(sorted(paths.clone()), sorted(kind.paths(&expected)), "paths of {body}");
    for allowed in paths.iter().flat_map(|path| [&**path, path.split('.').next().unwrap(), ""]) {
        let is_allowed = paths.iter().all(|path| is_within(path, allowed));
        assert_eq!(patch.allow_only(&[allowed]).is_ok(), is_allowed, "`{allowed}` for {body}");
    }

    let new = applied::<M>(old, patch);
    assert_eq!(new, kind.apply(Some(old), &expected), "apply {body} to {old}");
    let new = new?;
    assert_eq!(
        kind.with_guards_of(old, new.clone()),
        new,
        "{body} changed a guarded member of {old}"
    );
    for changed in kind.changes(old, &new) {
        let is_created = !json::get(old, &changed).is_value();
        let covers =
            |path: &String| is_within(&changed, path) || is_created && is_within(path, &changed);
        assert!(paths.iter().any(covers), "{body} changed {changed} of {old}");
    }
    Some(new)
}

pub(crate) fn comparing<M: Model>(kind: &Kind) {
    let (mut dice, mut merged) = (Dice::default(), 0);
    for keys in places(kind) {
        let old = dice.value(kind);
        let new = dice.edited(kind, &old, &keys);
        let mut tracked = Tracked::new(model::<M>(&old));
        *tracked = model(&new);

        let log = tracked.changes().unwrap();
        let paths = log.iter().map(|change| change.path.clone()).collect();
        assert_eq!(sorted(paths), sorted(kind.changes(&old, &new)), "log from {old} to {new}");
        assert_eq!(tracked.is_changed(), !log.is_empty());
        for change in log {
            assert_eq!(change.old.as_ref(), json::get(&old, &change.path), "{change}");
            assert_eq!(change.new.as_ref(), json::get(&new, &change.path), "{change}");
        }

        let (diff, expected) = (tracked.patch().ok(), kind.diff(&old, &new));
        assert_eq!(diff.as_ref().map(|it| json!(it)), expected, "diff from {old} to {new}");
        let Some(diff) = diff else { continue };
        assert_eq!(kind.changes(&applied::<M>(&old, diff).unwrap(), &new), [""; 0]);

        // Under its variant's name, a null would remove the variant.
        let loses_variant =
            new["external"] == json!({"Note": null}) && old["external"] != new["external"];
        let patch = tracked.merge_patch();
        assert_eq!(patch.is_err(), loses_variant, "merge patch from {old} to {new}");
        if let Ok(patch) = patch {
            let mut document = old.clone();
            json_patch::merge(&mut document, &patch);
            assert_eq!(kind.changes(&document, &new), [""; 0], "{patch} on {old}");
            merged += 1;
        }
    }
    assert!(merged > 500, "the last law was tried only {merged} times");
}
