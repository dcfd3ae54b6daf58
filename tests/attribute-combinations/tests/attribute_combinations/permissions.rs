//! `Permissions` against `apply`.

use attribute_combinations_tests::{Dice, Kind};
use optional_values::{OptionalFields, Permissions, json};

use crate::laws::{Model, applied, places, read};

/// Each path of a model, and whether a patch can have it. A map has the key `a`, and a star.
fn paths(kind: &Kind, parent: &str, is_open: bool, found: &mut Vec<(String, bool)>) {
    let mut add = |key: &str, kind: &Kind, is_valid: bool| {
        let path = format!("{parent}.{key}").trim_start_matches('.').to_owned();
        paths(kind, &path, is_open && is_valid, found);
        found.push((path, is_open && is_valid));
    };
    match kind {
        Kind::Optional(kind) => paths(kind, parent, is_open, found),
        Kind::Struct(members) => {
            for member in members {
                add(member.key, &member.kind, member.is_in_the_patch());
                member.alias.into_iter().for_each(|alias| add(alias, &Kind::Number, false));
            }
        }
        Kind::Map(values) => ["a", "*"].into_iter().for_each(|key| add(key, values, true)),
        Kind::Whole(members) => add(members[0].key, &Kind::Number, false),
        Kind::Number | Kind::Digits | Kind::Json | Kind::Enum(..) => {
            add("t", &Kind::Struct(Vec::new()), false);
        }
    }
}

pub(crate) fn hold<M: Model>(kind: &Kind) {
    let (mut all, mut valid) = (Vec::new(), Vec::new());
    paths(kind, "", true, &mut all);
    for (path, is_valid) in all {
        let made = Permissions::<M::Patch>::except([&path])
            .and_then(|except| Ok((except, Permissions::only([&path])?)));
        assert_eq!(made.is_ok(), is_valid, "`{path}`: {made:?}");
        valid.extend(made.map(|(except, only)| (path, except, only)));
    }

    let (mut dice, mut verdicts) = (Dice::default(), [0; 2]);
    for keys in places(kind).into_iter().step_by(3) {
        let (old, body) = (dice.value(kind), dice.body(kind, &keys));
        let Some(patch) = read::<M>(&body) else { continue };
        let Some(new) = applied::<M>(&old, read::<M>(&body).unwrap()) else { continue };
        for (path, except, only) in
            valid.iter().filter(|(path, ..)| keys.iter().any(|key| path.starts_with(key)))
        {
            let spelled_out = [["a", "a"], ["a", "b"], ["b", "a"], ["b", "b"]]
                .map(|[first, second]| path.replacen('*', first, 1).replacen('*', second, 1));
            let spelled_out = spelled_out.each_ref().map(String::as_str);
            assert_eq!(
                only.check(&patch).is_ok(),
                patch.allow_only(&spelled_out).is_ok(),
                "only `{path}`: {body}"
            );

            let is_accepted = except.check(&patch).is_ok();
            verdicts[usize::from(is_accepted)] += 1;
            for path in spelled_out.into_iter().filter(|_| is_accepted) {
                let parent = path.rsplit_once('.').map_or("", |(parent, _)| parent);
                let is_created = !json::get(&old, parent).is_value();
                assert!(
                    is_created || json::get(&old, path) == json::get(&new, path),
                    "{body} changed {path} of {old}"
                );
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}
