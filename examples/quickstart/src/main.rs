//! Reads an update of a GitHub issue, and shows what it says.
//!
//! `quickstart` uses a built-in body, and goes on to apply it. `quickstart FILE` reads a file, and
//! `quickstart -` standard input.

use std::error::Error;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, Tracked, json};
use serde::{Deserialize, Serialize};
use serde_json::Value;

const USAGE: &str = "usage: quickstart [FILE | -]";
const BUILT_IN: &str =
    r#"{"state":"closed","state_reason":"completed","assignee":null,"Title":"Oops"}"#;
const STORED: &str =
    r#"{"title":"Crash on start","state":"open","body":"It crashes.","assignee":"octocat"}"#;

/// GitHub takes an assignee, a milestone or a label by name or number, and returns it as an
/// object. `Value` holds either.
#[derive(OptionalFields, Patch)]
#[patch(target = Issue)]
struct UpdateIssue {
    #[optional(not_null)]
    title: OptionalValue<String>,
    #[optional(not_null)]
    state: OptionalValue<State>,
    body: OptionalValue<String>,
    #[patch(replace)]
    assignee: OptionalValue<Value>,
    #[patch(replace)]
    milestone: OptionalValue<Value>,
    labels: OptionalValue<Vec<Value>>,
    closed_at: OptionalValue<String>,
    active_lock_reason: OptionalValue<String>,
    state_reason: OptionalValue<String>,
}

#[derive(Clone, Serialize, Deserialize, Patchable)]
struct Issue {
    title: String,
    state: State,
    body: Option<String>,
    #[patch(replace)]
    assignee: Option<Value>,
    #[patch(replace)]
    milestone: Option<Value>,
    labels: Option<Vec<Value>>,
    closed_at: Option<String>,
    active_lock_reason: Option<String>,
    state_reason: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Open,
    Closed,
}

fn main() -> ExitCode {
    match run(&mut io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let body = match arguments.as_slice() {
        [] => {
            writeln!(out, "Request body:\n  {BUILT_IN}\n")?;
            BUILT_IN.into()
        }
        [flag] if flag == "-h" || flag == "--help" => return Ok(writeln!(out, "{USAGE}")?),
        [dash] if dash == "-" => {
            let mut body = Vec::new();
            io::stdin().read_to_end(&mut body)?;
            body
        }
        [file] => {
            fs::read(file).map_err(|error| format!("cannot read {}: {error}", file.display()))?
        }
        _ => return Err(USAGE.into()),
    };

    let (update, ignored) = json::read_with_unknown::<UpdateIssue>(&body)?;

    writeln!(out, "Fields:")?;
    for (name, presence) in update.fields() {
        writeln!(out, "  {name:<20}{presence}")?;
    }
    writeln!(out, "\nChanged fields:\n  {}", Value::from(update.changed_fields()?))?;
    writeln!(out, "\nWritten back:\n  {}", serde_json::to_string(&update)?)?;
    writeln!(out, "\nIgnored keys:\n  {}", Value::from(ignored))?;

    if arguments.is_empty() {
        let mut issue = Tracked::new(json::read::<Issue>(STORED.as_bytes())?);
        issue.apply(update)?;
        writeln!(out, "\nApplied to:\n  {STORED}\n\nWhat changed:")?;
        for change in issue.changes()? {
            writeln!(out, "  {change}")?;
        }
    }
    Ok(())
}
