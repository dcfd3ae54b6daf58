//! Copies each Rust example of the database page into a file that the tests include, and creates
//! the database that `sqlx::query!` checks its statements against.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const PAGE: &str = "../../optional-values/guide/databases.md";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={PAGE}");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let page = fs::read_to_string(PAGE)?;
    for section in page.split("\n##") {
        let heading = section.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']);
        if let Some((_, rest)) = section.split_once("```rust\n") {
            let (code, _) = rest.split_once("```").ok_or("an example has no end")?;
            fs::write(folder.join(format!("{heading}.rs")), code)?;
        }
    }

    let database = folder.join("users.db");
    let schema = "CREATE TABLE IF NOT EXISTS users (id INTEGER PRIMARY KEY, email TEXT, prefs TEXT NOT NULL)";
    rusqlite::Connection::open(&database)?.execute_batch(schema)?;
    println!("cargo::rustc-env=DATABASE_URL=sqlite:{}", database.display());
    Ok(())
}
