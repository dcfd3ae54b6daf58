//! Builds programs against each release, and compares the outcome with today's.

mod compiling;
mod programs;
mod results;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The commits that have been released.
const RELEASES: [&str; 3] = ["66c351e", "d0d86e8", "ddda2da"];

/// The releases that this clone has. In CI, it must have them all.
fn releases() -> impl Iterator<Item = &'static str> {
    RELEASES.into_iter().filter(|release| {
        let found = git().args(["cat-file", "-e", release]).output();
        let is_there = found.is_ok_and(|output| output.status.success());
        if !is_there {
            let notice = format!("release {release} is not in this clone's history");
            assert!(std::env::var("CI").as_deref() != Ok("true"), "{notice}");
            eprintln!("Left out: {notice}");
        }
        is_there
    })
}

/// Writes the files of `release` into a folder that only `test` uses.
fn unpack(release: &str, test: &str) -> PathBuf {
    let tree = scratch(test).join(release);
    let archive = tree.with_extension("tar");
    fs::create_dir_all(&tree).unwrap();
    run(git().args(["archive", release, "--output"]).arg(&archive));
    run(Command::new("tar").arg("-xf").arg(&archive).current_dir(&tree));
    tree
}

fn scratch(test: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(test)
}

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(checkout());
    git
}

/// Returns what a command prints. It must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
