//! Compares today's code with each release.
//!
//! A release never changes, so what it does is stored in `recorded/`. After you add a release, a case
//! or a program, run these tests with `RECORD=1`. That builds each release from the git history.

mod compiling;
mod programs;
mod results;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The commits that have been released.
const RELEASES: [&str; 4] = ["66c351e", "d0d86e8", "ddda2da", "5938a57"];

fn is_recording() -> bool {
    std::env::var_os("RECORD").is_some()
}

fn recorded(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("recorded").join(file)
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
