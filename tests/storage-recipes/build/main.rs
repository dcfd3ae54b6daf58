//! Copies each Rust example of the guide's database pages into a file that the tests include, and
//! creates the database that `sqlx::query!` checks its statements against.

mod variants;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const LIBRARIES: [&str; 6] = ["diesel", "mongodb", "rusqlite", "sea_orm", "sqlx", "tokio_postgres"];

const TABLE: &str = "DROP TABLE IF EXISTS users;
CREATE TABLE users (
    id INTEGER PRIMARY KEY, email TEXT, prefs TEXT NOT NULL, version INTEGER, token BLOB, born TEXT
)";

fn main() -> Result<(), Box<dyn Error>> {
    let mut examples = BTreeMap::new();
    for library in LIBRARIES {
        let page = format!("../../optional-values/guide/with_{library}.md");
        println!("cargo::rerun-if-changed={page}");
        examples.extend(examples_of(&fs::read_to_string(page)?));
    }
    for variant in variants::ALL {
        let edits = variant.edits.iter().copied().flatten();
        let code =
            edits.fold(examples[variant.base].clone(), |code, (old, new)| edit(&code, old, new));
        examples.insert(variant.name.to_owned(), code);
    }

    let folder = PathBuf::from(env::var("OUT_DIR")?);
    for (name, code) in examples {
        fs::write(folder.join(format!("{name}.rs")), code)?;
    }
    let database = folder.join("users.db");
    rusqlite::Connection::open(&database)?.execute_batch(TABLE)?;
    println!("cargo::rustc-env=DATABASE_URL=sqlite:{}", database.display());
    Ok(())
}

/// Each heading of a page with its code. A section that has `diff` blocks edits the code before it.
fn examples_of(page: &str) -> Vec<(String, String)> {
    let mut code = String::new();
    let sections = page.split("\n##").map(|section| {
        for block in section.split("```").skip(1).step_by(2) {
            match block.split_once('\n') {
                Some(("rust", example)) => example.clone_into(&mut code),
                Some(("diff", diff)) => {
                    code = edit(&code, &without(diff, '+'), &without(diff, '-'));
                }
                _ => {}
            }
        }
        let heading = section.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']);
        (heading.to_owned(), code.clone())
    });
    sections.collect()
}

/// One side of a diff.
fn without(diff: &str, sign: char) -> String {
    let lines = diff.lines().filter(|line| !line.starts_with(sign));
    lines.map(|line| &line[1..]).collect::<Vec<_>>().join("\n")
}

fn edit(code: &str, old: &str, new: &str) -> String {
    assert!(code.contains(old), "the example no longer has `{old}`");
    code.replace(old, new)
}
