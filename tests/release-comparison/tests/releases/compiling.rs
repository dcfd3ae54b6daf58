//! A program that any release compiles must compile today.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::{checkout, programs, releases, scratch, unpack};

/// Splits `programs` into those that compile against the library in `tree`, and the others, each
/// with its first error.
///
/// One early error, such as an unknown attribute, hides the later ones of the whole crate. So the
/// programs that fail are taken out, and the rest are compiled again until none fails.
fn compile<'a>(
    tree: &Path,
    mut programs: Vec<&'a str>,
) -> (Vec<&'a str>, BTreeMap<&'a str, String>) {
    let mut failures = BTreeMap::new();
    loop {
        let errors = errors_by_line(tree, &programs);
        if errors.is_empty() {
            return (programs, failures);
        }
        for (line, error) in errors.into_iter().rev() {
            failures.insert(programs.remove(line - 1), error);
        }
    }
}

/// Checks a crate that has one program on each line. Clippy does it, so that its lints count too.
fn errors_by_line(tree: &Path, programs: &[&str]) -> BTreeMap<usize, String> {
    let folder = scratch("compiling").join("programs");
    let mut source = String::new();
    for (number, program) in programs.iter().enumerate() {
        writeln!(source, "pub mod program{number} {{ {program} }}").unwrap();
    }
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), source + programs::PRELUDE).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest(tree)).unwrap();
    fs::copy(checkout().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["clippy", "--message-format=json", "--target-dir=target"]);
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

fn manifest(tree: &Path) -> String {
    format!(
        r#"
        [package]
        name = "programs"
        edition = "2024"

        [workspace]

        [dependencies]
        optional-values = {{ path = '{}' }}
        serde = {{ version = "1", features = ["derive", "rc"] }}
        serde_json = "1"
        "#,
        tree.join("optional-values").display()
    )
}

#[test]
#[ignore = "needs the git history, and builds every release"]
fn what_a_release_compiles_still_compiles() {
    let programs = programs::all();
    let (compiled, mut failures) =
        compile(&checkout(), programs.iter().map(String::as_str).collect());
    println!("{} of {} programs compile today", compiled.len(), programs.len());
    assert!(compiled.len() > failures.len(), "most programs are meant to be valid");

    // A release may add a warning of its own, which is an error only where it is forbidden.
    failures.retain(|_, error| !error.contains("use of deprecated method `optional_values::"));
    // Most of the others misuse an attribute, and never compiled.
    let mut faults = Vec::new();
    for release in releases() {
        let (compiled, _) =
            compile(&unpack(release, "compiling"), failures.keys().copied().collect());
        let fault =
            |program| format!("{release} compiles {program}\n    today: {}", failures[program]);
        faults.extend(compiled.into_iter().map(fault));
    }
    assert!(faults.is_empty(), "{}\n{} faults", faults.join("\n"), faults.len());
}
