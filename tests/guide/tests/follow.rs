//! Follows the README, the tutorial and each recipe from an empty crate, as a reader would.
//!
//! | A block of | Is taken to mean |
//! |---|---|
//! | `toml` | start a new crate with these dependencies |
//! | `rust` | write `src/main.rs`, or the file that a comment on the first line names |
//! | `diff` | make this edit |
//! | `console` | run each command, and expect the lines below it. For `curl`, start the crate first |
//!
//! In a response, `"…"` stands for any value but null. An expected line that starts with `Error` is what a
//! failing command prints.
//!
//! A crate that is never run must still compile. `tests/storage-recipes` runs the handlers for databases.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output};
use std::sync::Mutex;
use std::time::Duration;

use guide_tests::{blocks, read, root};
use serde_json::Value;
use tempfile::TempDir;

/// The address that the pages use. The tests take a free port in its place.
const ADDRESS: &str = "127.0.0.1:3000";

struct Crate {
    folder: TempDir,
    address: String,
    /// Whether its current code has been run.
    has_run: bool,
}

/// Stops the server when it is dropped.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// The workspace's own, so that the crates reuse what it has built.
fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap().into()
}

impl Crate {
    fn new(dependencies: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let checkout = format!("{}/", root().display());
        let dependencies = dependencies.replace("../optional-values/", &checkout);
        let package =
            "[package]\nname = \"reader\"\nedition = \"2024\"\n[profile.dev]\ndebug = false";
        fs::write(folder.path().join("Cargo.toml"), format!("{package}\n{dependencies}")).unwrap();
        fs::copy(root().join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
        Self { folder, address, has_run: false }
    }

    fn write(&mut self, code: &str) {
        let named = code.lines().next().and_then(|line| line.strip_prefix("// "));
        let file = self.folder.path().join(named.unwrap_or("src/main.rs"));
        fs::write(file, code.replace(ADDRESS, &self.address)).unwrap();
        self.has_run = false;
    }

    fn edit(&mut self, diff: &str) {
        let side = |other: char| {
            let lines = diff.lines().filter(|line| !line.starts_with(other));
            lines.map(|line| &line[1..]).collect::<Vec<_>>().join("\n")
        };
        let (old, new) = (side('+'), side('-'));
        let files = fs::read_dir(self.folder.path().join("src")).unwrap();
        let mut files = files.map(|file| file.unwrap().path());
        let file = files.find(|file| read(file).contains(&old)).expect(diff);
        fs::write(&file, read(&file).replace(&old, &new)).unwrap();
        self.has_run = false;
    }

    /// Runs a command in the crate's folder, and returns what it prints.
    fn shell(&self, command: &str) -> String {
        let output = self.output_of(command);
        assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn output_of(&self, command: &str) -> Output {
        Command::new("sh")
            .args(["-c", &command.replace(ADDRESS, &self.address)])
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", target_folder())
            .env("DATABASE_URL", "sqlite:users.db")
            .env("no_proxy", "127.0.0.1")
            .output()
            .unwrap()
    }

    fn serve(&self) -> Server {
        self.shell("cargo build --quiet");
        let mut server =
            Server(Command::new(target_folder().join("debug/reader")).spawn().unwrap());
        while TcpStream::connect(&self.address).is_err() {
            assert!(server.0.try_wait().unwrap().is_none(), "the server has stopped");
            std::thread::sleep(Duration::from_millis(20));
        }
        server
    }

    fn run(&mut self, session: &str, server: &mut Option<Server>) {
        let has_requests = session.starts_with("$ curl");
        if has_requests && !self.has_run {
            drop(server.take());
            *server = Some(self.serve());
        }
        for step in format!("\n{session}").split("\n$ ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            if expected.starts_with("Error") {
                let Output { status, stderr, .. } = self.output_of(command);
                assert_eq!(
                    (status.success(), String::from_utf8_lossy(&stderr).trim_end()),
                    (false, expected.trim_end())
                );
                continue;
            }
            let printed = self.shell(command);
            if has_requests {
                let expected: Value = serde_json::from_str(expected).unwrap();
                let mut response: Value = serde_json::from_str(&printed).expect(&printed);
                for (key, value) in response.as_object_mut().into_iter().flatten() {
                    if expected[key] == "…" && !value.is_null() {
                        *value = "…".into();
                    }
                }
                assert_eq!(response, expected, "{command}");
            } else {
                assert_eq!(printed.trim_end(), expected.trim_end(), "{command}");
            }
        }
        self.has_run = true;
    }

    /// Runs a program that the page does not run itself. Code without a `main` is only checked.
    fn finish(self) {
        let code = read(self.folder.path().join("src/main.rs"));
        if !code.contains("fn main") {
            self.prepare_checked_queries(&code);
            self.shell("mv src/main.rs src/lib.rs && cargo check --quiet");
        } else if !self.has_run {
            self.shell("cargo run --quiet");
        }
    }

    /// `sqlx::query!` needs the table when it is compiled.
    fn prepare_checked_queries(&self, code: &str) {
        if code.contains("sqlx::query!") {
            let table = "CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT, prefs TEXT NOT NULL, version INTEGER)";
            let database = rusqlite::Connection::open(self.folder.path().join("users.db"));
            database.unwrap().execute_batch(table).unwrap();
        }
    }
}

/// Follows each recipe of a page, and returns how many it has.
fn follow(path: &str) -> usize {
    // The crates have one name, and so build to one file.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();

    let page = read(path);
    // In the README, the first example stands before its Cargo lines.
    let recipes = page.split("\n##").flat_map(|section| {
        assert_eq!(section.matches("```").count() % 2, 0, "a block has no end in {section}");
        let mut blocks: Vec<_> = blocks(section).collect();
        blocks.sort_by_key(|(language, _)| *language != "toml");
        // Outside the tutorial, a section without Cargo lines is not a recipe.
        let is_recipe = blocks.first().is_some_and(|(language, _)| *language == "toml");
        if is_recipe || path.ends_with("tutorial.md") { blocks } else { Vec::new() }
    });
    let (mut current, mut server, mut count) = (None, None, 0);
    for (language, text) in recipes {
        match (language, &mut current) {
            ("toml", current) => {
                server = None;
                current.replace(Crate::new(text)).into_iter().for_each(Crate::finish);
                count += 1;
            }
            ("rust", Some(current)) => current.write(text),
            ("diff", Some(current)) => current.edit(text),
            ("console", Some(current)) => current.run(text, &mut server),
            _ => {}
        }
    }
    current.into_iter().for_each(Crate::finish);
    count
}

macro_rules! pages {
    ($($page:ident: $recipes:literal,)*) => {$(
        #[test]
        #[ignore = "builds crates of its own, and needs curl and jq"]
        fn $page() {
            assert_eq!(follow(concat!("optional-values/guide/", stringify!($page), ".md")), $recipes);
        }
    )*};
}

pages! {
    tutorial: 1,
    client: 2,
    endpoints: 3,
    frameworks: 2,
    history: 3,
    migrating: 1,
    permissions: 3,
    configuration: 2,
    models: 2,
    schemas: 1,
    with_diesel: 1,
    with_mongodb: 1,
    with_rusqlite: 1,
    with_sea_orm: 1,
    with_sqlx: 2,
    with_tokio_postgres: 1,
}

#[test]
#[ignore = "builds crates of its own"]
fn readme() {
    assert_eq!(follow("README.md"), 2);
}
