//! A program that any release compiles must compile today.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::{RELEASES, checkout, is_recording, programs, recorded, scratch, unpack};

/// How the user's crate is set up.
#[derive(Clone, Copy)]
struct Setup {
    name: &'static str,
    edition: &'static str,
    has_all_features: bool,
}

/// Splits `programs` into those that compile against the library in `tree`, and the others, each
/// with its first error.
///
/// One early error, such as an unknown attribute, hides the later ones of the whole crate. So the
/// programs that fail are taken out, and the rest are compiled again until none fails.
fn compile<'a>(
    setup: Setup,
    tree: &Path,
    mut programs: Vec<&'a str>,
) -> (Vec<&'a str>, BTreeMap<&'a str, String>) {
    let mut failures = BTreeMap::new();
    loop {
        let errors = errors_by_line(setup, tree, &programs);
        if errors.is_empty() {
            return (programs, failures);
        }
        for (line, error) in errors.into_iter().rev() {
            failures.insert(programs.remove(line - 1), error);
        }
    }
}

/// Checks a crate that has one program on each line. Clippy does it, so that its lints count too.
fn errors_by_line(setup: Setup, tree: &Path, programs: &[&str]) -> BTreeMap<usize, String> {
    let folder = scratch(setup.name).join("programs");
    let mut source = String::new();
    for (number, program) in programs.iter().enumerate() {
        writeln!(source, "pub mod program{number} {{ {program} }}").unwrap();
    }
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), source + programs::PRELUDE).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest(setup, tree)).unwrap();
    fs::copy(checkout().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    // The workspace has checked the other libraries already, for our documentation.
    let target = if setup.has_all_features { scratch("..") } else { folder.join("target") };
    cargo.args(["clippy", "--message-format=json", "--target-dir"]).arg(target);
    let output = cargo.current_dir(folder).env("CARGO_INCREMENTAL", "0").output().unwrap();
    let mut errors = BTreeMap::new();
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let message = &serde_json::from_str::<Value>(line).unwrap()["message"];
        let spans = message["spans"].as_array().into_iter().flatten();
        let line = spans.filter_map(line_of).find(|line| *line <= programs.len());
        if let Some(line) = line.filter(|_| message["level"] == "error") {
            errors.entry(line).or_insert_with(|| message["message"].to_string());
        }
    }
    let log = String::from_utf8_lossy(&output.stderr);
    // It prints this itself, so no lint can turn it into an error.
    assert!(
        tree != checkout() || !log.contains("failed to parse serde attribute"),
        "ts-rs warns: {log}"
    );
    assert_eq!(output.status.success(), errors.is_empty(), "an error of no program: {log}");
    errors
}

/// The line of the crate that a span lies in, or was expanded from.
fn line_of(span: &Value) -> Option<usize> {
    if span["file_name"].as_str()? == "src/lib.rs" {
        span["line_start"].as_u64()?.try_into().ok()
    } else {
        line_of(&span["expansion"]["span"])
    }
}

fn manifest(Setup { edition, has_all_features, .. }: Setup, tree: &Path) -> String {
    let library = tree.join("optional-values");
    let theirs = fs::read_to_string(library.join("Cargo.toml")).unwrap();
    let table =
        theirs.lines().skip_while(|line| *line != "[features]").take_while(|it| !it.is_empty());
    let features = table.filter_map(|line| Some(line.split_once(" = [")?.0));
    let features: Vec<_> = features.filter(|_| has_all_features).collect();
    let ts_rs =
        r#"ts-rs = { version = "12", default-features = false, features = ["serde-compat"] }"#;
    format!(
        r#"
        [package]
        name = "programs"
        edition = "{edition}"

        [workspace]
        resolver = "3"

        [profile.dev]
        debug = false

        [dependencies]
        optional-values = {{ path = '{}', features = {features:?} }}
        serde = {{ version = "1", features = ["derive", "rc"] }}
        serde_json = "1"
        {}
        "#,
        library.display(),
        if has_all_features { ts_rs } else { "" },
    )
}

/// A short name for a program: its FNV-1a hash, which is the same on every machine.
fn fingerprint(program: &str) -> String {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", program.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// Compiles each program, except those that are recorded as invalid. If one fails, asks the releases.
fn check(setup: Setup, programs: &[String]) {
    let file = recorded(&format!("invalid-{}.txt", setup.name));
    let invalid = if is_recording() { String::new() } else { fs::read_to_string(&file).unwrap() };
    let invalid: BTreeSet<_> = invalid.lines().collect();
    let valid = programs.iter().filter(|program| !invalid.contains(&*fingerprint(program)));

    let (compiled, failures) = compile(setup, &checkout(), valid.map(String::as_str).collect());
    println!("{}: {} of {} programs compile today", setup.name, compiled.len(), programs.len());
    assert!(compiled.len() > programs.len() / 2, "most programs are meant to be valid");

    // A release may add a warning of its own, which is an error only where it is forbidden.
    let is_warning = |error: &str| error.contains("use of deprecated method `optional_values::");
    let broken = failures.iter().filter(|(_, error)| !is_warning(error));
    let mut broken: Vec<_> = broken.map(|(program, _)| *program).collect();
    let (mut invalid, mut faults) = (failures.clone(), Vec::new());
    for release in RELEASES {
        if broken.is_empty() {
            break;
        }
        let (compiled, refused) = compile(setup, &unpack(release, setup.name), broken);
        for program in compiled {
            let error = invalid.remove(program).unwrap();
            faults.push(format!("{release} compiles {program}\n    today: {error}"));
        }
        broken = refused.into_keys().collect();
    }
    if is_recording() {
        let lines: BTreeSet<_> = invalid.keys().map(|it| fingerprint(it) + "\n").collect();
        fs::write(file, String::from_iter(lines)).unwrap();
    }
    assert!(faults.is_empty(), "{}\n{} faults", faults.join("\n"), faults.len());
}

#[test]
#[ignore = "checks 1,600 programs"]
fn in_the_2024_edition() {
    check(Setup { name: "2024", edition: "2024", has_all_features: false }, &programs::all());
}

#[test]
#[ignore = "checks 1,600 programs"]
fn in_the_2021_edition() {
    check(Setup { name: "2021", edition: "2021", has_all_features: false }, &programs::all());
}

#[test]
#[ignore = "checks every library that we have a feature for"]
fn with_all_features() {
    let sample = programs::all().into_iter().step_by(11).chain(programs::with_schemas());
    let setup = Setup { name: "all-features", edition: "2021", has_all_features: true };
    check(setup, &sample.collect::<Vec<_>>());
}
