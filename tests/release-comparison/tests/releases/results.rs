//! Holds the results of this crate's program against those that it gave with each release.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::process::Command;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use crate::{RELEASES, checkout, is_recording, recorded, run, unpack};

/// The result of each case, from what the program printed.
fn results(printed: &str) -> BTreeMap<&str, &str> {
    printed.lines().map(|line| line.split_once('\t').unwrap()).collect()
}

/// Puts this crate into the release's workspace, with today's versions of the other crates.
fn run_with(release: &str) -> String {
    let tree = unpack(release, "results");
    let _ = fs::remove_dir_all(tree.join("tests/release-comparison"));
    run(Command::new("cp").arg("-Rp").arg(env!("CARGO_MANIFEST_DIR")).arg(tree.join("tests")));
    fs::copy(checkout().join("Cargo.lock"), tree.join("Cargo.lock")).unwrap();
    // Cargo knows a workspace's crates by their relative paths, so each release has its own folder.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "-p", env!("CARGO_PKG_NAME"), "--target-dir", "target"]);
    cargo.args((release == RELEASES[0]).then_some("--no-default-features"));
    run(cargo.current_dir(tree).env("CARGO_INCREMENTAL", "0"))
}

fn printed_with(release: &str) -> String {
    let file = recorded(&format!("{release}.txt.gz"));
    if is_recording() {
        let mut packed = GzEncoder::new(Vec::new(), Compression::best());
        packed.write_all(run_with(release).as_bytes()).unwrap();
        fs::write(&file, packed.finish().unwrap()).unwrap();
    }
    io::read_to_string(GzDecoder::new(File::open(file).unwrap())).unwrap()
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

fn each_difference_from_a_release_is_a_listed_correction() {
    let list = include_str!("../../corrections.txt").lines();
    let corrections: Vec<_> =
        list.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let today = run(&mut Command::new(env!("CARGO_BIN_EXE_release-comparison-tests")));
    let (today, mut faults) = (results(&today), Vec::new());
    for release in RELEASES {
        let old = printed_with(release);
        let old = results(&old);
        // A body that is refused has no answers of the tracking methods, and the first release lacks some cases.
        let mut read = today.keys().filter(|case| case.ends_with("json::read"));
        let is_current = release == RELEASES[0] || read.all(|case| old.contains_key(case));
        assert!(is_current, "there are new cases; run this with RECORD=1");
        let mut unused: BTreeSet<_> =
            corrections.iter().filter(|line| line.contains(release)).collect();
        // If a body is refused today, that is the difference, and not the answers that it lacks.
        let both = old.iter().filter_map(|(case, old)| Some((case, old, today.get(case)?)));
        for (case, old, new) in both.filter(|(_, old, new)| old != new) {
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
