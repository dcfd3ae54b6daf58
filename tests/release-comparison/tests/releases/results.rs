//! Runs this crate's program against each release, and holds its results against today's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use crate::{checkout, releases, run, unpack};

/// Results by their case.
type Results = BTreeMap<String, String>;

fn results(program: &mut Command) -> Results {
    let split = |line: &str| line.split_once('\t').map(|(case, it)| (case.into(), it.into()));
    run(program).lines().map(|line| split(line).unwrap()).collect()
}

/// Puts this crate into the release's workspace, with today's versions of the other crates.
fn results_of(release: &str) -> Results {
    let tree = unpack(release, "results");
    let _ = fs::remove_dir_all(tree.join("tests/release-comparison"));
    run(Command::new("cp").arg("-Rp").arg(env!("CARGO_MANIFEST_DIR")).arg(tree.join("tests")));
    fs::copy(checkout().join("Cargo.lock"), tree.join("Cargo.lock")).unwrap();
    // Cargo knows a workspace's crates by their relative paths, so each release has its own folder.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "-p", "release-comparison-tests", "--target-dir", "target"]);
    results(cargo.current_dir(tree).env("CARGO_INCREMENTAL", "0"))
}

/// Whether `text` is one of the choices in `pattern`, which may end in `*`.
fn fits(pattern: &str, text: &str) -> bool {
    let fits =
        |choice: &str| choice.strip_suffix('*').map_or(choice == text, |it| text.starts_with(it));
    pattern.split('|').any(fits)
}

/// Whether a line of `corrections.txt` covers this difference.
fn covers(correction: &str, difference: &str) -> bool {
    let (patterns, words) = (correction.split_whitespace(), difference.split_whitespace());
    assert_eq!(patterns.clone().count(), 7, "{correction}");
    patterns.zip(words).all(|(pattern, word)| fits(pattern, word))
}

#[test]
#[ignore = "needs the git history, and builds every release"]
fn each_difference_from_a_release_is_a_listed_correction() {
    let list = include_str!("../../corrections.txt").lines();
    let corrections: Vec<_> =
        list.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let today = results(&mut Command::new(env!("CARGO_BIN_EXE_upgrade-tests")));
    let mut faults = Vec::new();
    for release in releases() {
        let old = results_of(release);
        assert!(old.keys().eq(today.keys()), "the cases depend on the library");
        let mut unused: BTreeSet<_> =
            corrections.iter().filter(|line| line.contains(release)).collect();
        for ((case, old), new) in
            old.iter().zip(today.values()).filter(|((_, old), new)| old != new)
        {
            let outcome = |result: &str| result.split([' ', '(']).next().unwrap().to_owned();
            let difference = format!("{release} {case} {} {}", outcome(old), outcome(new));
            match corrections.iter().find(|line| covers(line, &difference)) {
                Some(line) => drop(unused.remove(line)),
                None => faults.push(format!("{difference}\n    was {old}\n    is  {new}")),
            }
        }
        faults.extend(unused.iter().map(|line| format!("nothing differs as listed: {line}")));
    }
    assert!(faults.is_empty(), "{}\n{} faults", faults.join("\n"), faults.len());
}
