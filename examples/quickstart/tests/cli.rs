//! Runs the quickstart as a user does.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Map, Value};

fn quickstart() -> Command {
    Command::new(env!("CARGO_BIN_EXE_quickstart"))
}

fn piped(body: &[u8]) -> Output {
    let mut child = quickstart()
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(body).unwrap();
    child.wait_with_output().unwrap()
}

/// The lines below a heading.
fn section<'a>(output: &'a Output, heading: &str) -> Vec<&'a str> {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    lines
        .skip_while(|line| *line != heading)
        .skip(1)
        .map_while(|line| line.strip_prefix("  "))
        .collect()
}

#[test]
fn the_built_in_body_goes_through() {
    let output = quickstart().output().unwrap();
    assert_eq!(
        section(&output, "Written back:"),
        [r#"{"state":"closed","assignee":null,"state_reason":"completed"}"#]
    );
    assert_eq!(section(&output, "Ignored keys:"), [r#"["Title"]"#]);
    assert_eq!(
        section(&output, "What changed:"),
        [
            r#"state: "open" -> "closed""#,
            r#"assignee: "octocat" -> null"#,
            r#"state_reason: null -> "completed""#
        ]
    );
}

#[test]
fn standard_input_is_read() {
    assert_eq!(section(&piped(br#"{"body":null}"#), "Changed fields:"), [r#"{"body":null}"#]);
}

#[test]
fn bad_input_is_named_on_standard_error() {
    let missing_file = quickstart().arg("no-such-file.json").output().unwrap();
    for (output, cause) in [
        (piped(br#"{"title":null}"#), "title: "),
        (piped(br#"{"labels":7}"#), "labels: "),
        (piped(b""), "empty"),
        (missing_file, "no-such-file.json"),
    ] {
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(output.stdout, b"");
        assert!(String::from_utf8(output.stderr).unwrap().contains(cause));
    }
}

#[test]
#[ignore = "needs the public test data"]
fn states_match_real_github_issues() {
    let files: Vec<_> = core_tests::data_path("github-issues").read_dir().unwrap().collect();
    assert_eq!(files.len(), 10);
    for file in files {
        let file = file.unwrap().path();
        let mut others: Map<String, Value> =
            serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        let output = quickstart().arg(&file).output().unwrap();

        let mut sent = Map::new();
        let fields = section(&output, "Fields:");
        assert_eq!(fields.len(), 9);
        for line in fields {
            let (name, state) = line.split_once(' ').unwrap();
            let expected = match others.get(name) {
                None => "unspecified",
                Some(Value::Null) => "null",
                Some(_) => "value",
            };
            assert_eq!(state.trim(), expected, "{name} in {}", file.display());
            sent.extend(others.remove_entry(name));
        }
        for heading in ["Changed fields:", "Written back:"] {
            assert_eq!(
                serde_json::from_str::<Map<_, _>>(section(&output, heading)[0]).unwrap(),
                sent
            );
        }
        let ignored: Vec<String> =
            serde_json::from_str(section(&output, "Ignored keys:")[0]).unwrap();
        assert_eq!(ignored.len(), others.len());
        assert!(ignored.iter().all(|key| others.contains_key(key)));
    }
}
