//! What a crate of many DTOs or models costs to build, with our derives and with a peer's.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::Result;

const ROUNDS: usize = 3;

/// For the figures that are close to their limits: so many turns each, and the median of the ratios.
const TURNS: usize = 11;

/// How one library declares a struct and uses it.
struct Style {
    derive: &'static str,
    /// With `TYPE` for the type of its value.
    field: &'static str,
    /// A field that holds the struct `TYPE`.
    nested: &'static str,
    /// Statements that use the struct `TYPE` on `text`.
    usage: &'static str,
}

const READ_AND_WRITE: &str =
    "let it: TYPE = from_str(text).unwrap(); black_box(to_string(&it).unwrap());";
const APPLY: &str = "let mut it: TYPE = from_str(text).unwrap(); \
    black_box(it.apply(from_str::<TYPEPatch>(text).unwrap())); black_box(to_string(&it).unwrap());";

const DTO: Style = Style {
    derive: "#[derive(OptionalFields)]",
    field: "FIELD: OptionalValue<TYPE>",
    nested: "",
    usage: READ_AND_WRITE,
};
const SERDE: Style = Style {
    derive: "#[derive(Serialize, Deserialize)]",
    field: "FIELD: TYPE",
    nested: "child: Option<TYPE>",
    usage: "",
};
const BY_HAND: Style = Style {
    field: r#"#[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")] FIELD: OptionalValue<TYPE>"#,
    ..SERDE
};
const DOUBLE_OPTION: Style = Style {
    field: r#"#[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
        FIELD: Option<Option<TYPE>>"#,
    usage: READ_AND_WRITE,
    ..SERDE
};
const PATCHABLE: Style = Style {
    derive: "#[derive(Patchable)]",
    nested: "#[patch(nested)] child: Option<TYPE>",
    ..SERDE
};
const MODEL: Style =
    Style { derive: "#[derive(Serialize, Deserialize, Patchable)]", usage: APPLY, ..SERDE };
const STRUCT_PATCH: Style = Style {
    derive: "#[derive(Serialize, Deserialize, Patch)] #[patch(attribute(derive(Deserialize)))]",
    ..MODEL
};

/// A name, cargo's arguments, the structs and their fields, and our style and the peer's.
type Work = (&'static str, &'static [&'static str], (usize, usize), [Style; 2]);

const WORKS: [Work; 6] = [
    ("check 100 DTOs", &["check"], (100, 20), [Style { usage: "", ..DTO }, BY_HAND]),
    ("check 200 nested models", &["check"], (200, 5), [PATCHABLE, SERDE]),
    ("debug, 30 DTOs", &["build"], (30, 20), [DTO, DOUBLE_OPTION]),
    ("debug, 30 models", &["build"], (30, 20), [MODEL, STRUCT_PATCH]),
    ("release, 30 DTOs", &["build", "--release"], (30, 20), [DTO, DOUBLE_OPTION]),
    ("release, 30 models", &["build", "--release"], (30, 20), [MODEL, STRUCT_PATCH]),
];

/// Seconds of processor time, megabytes of memory, and kilobytes of machine code.
type Cost = [f64; 3];

pub(crate) fn report(filter: &str) -> Result<()> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let project = &workspace.join("target/build-cost");
    let manifest = "[workspace]\n[package]\nname = 'subject'\nedition = '2024'\n[dependencies]\n\
        optional-values = { path = '../../optional-values' }\nserde = { version = '1', features = ['derive'] }\n\
        serde_json = '1'\nserde_with = { version = '3', default-features = false }\nstruct-patch = '0.14'\n";
    std::fs::create_dir_all(project.join("src"))?;
    std::fs::write(project.join("Cargo.toml"), manifest)?;
    std::fs::write(project.join("src/main.rs"), "fn main() {}")?;
    std::fs::copy(workspace.join("Cargo.lock"), project.join("Cargo.lock"))?;

    println!("\n| Build | Seconds | Memory, MB | Code, kB |\n|---|--:|--:|--:|");
    for (name, arguments, size, styles) in
        WORKS.iter().filter(|work| format!("build: {}", work.0).contains(filter))
    {
        // This builds the dependencies, and shows how much code any program has.
        let [.., base] = build(project, arguments, &source(&SERDE, (0, 0))?)?;
        let mut least = [[f64::INFINITY; 3]; 2];
        for _ in 0..ROUNDS {
            for (style, least) in styles.iter().zip(&mut least) {
                let [seconds, memory, code] = build(project, arguments, &source(style, *size)?)?;
                *least = [least[0].min(seconds), least[1].min(memory), code - base];
            }
        }
        let cell = |column: usize| match least.map(|cost| cost[column]) {
            [0.0, _] => String::new(),
            [ours, theirs] => format!("{ours:.1} ÷ {theirs:.1} = {:.2}", ours / theirs),
        };
        println!("| {name} | {} | {} | {} |", cell(0), cell(1), cell(2));
    }
    if "turns: check 200 nested models".contains(filter) {
        let check = |style| Ok(build(project, &["check"], &source(style, (200, 5))?)?[0]);
        check(&SERDE)?;
        in_turns("check 200 nested models", || check(&PATCHABLE), || check(&SERDE))?;
    }
    if "turns: our crates, cold".contains(filter) {
        let ours = || cold(project, &["optional-values", "optional-values-derive"]);
        in_turns("our crates, cold ÷ serde's", ours, || {
            cold(project, &["serde", "serde_core", "serde_derive"])
        })?;
    }
    Ok(())
}

fn in_turns(
    name: &str,
    ours: impl Fn() -> Result<f64>,
    theirs: impl Fn() -> Result<f64>,
) -> Result<()> {
    let mut turns = (0..TURNS).map(|_| Ok([ours()?, theirs()?])).collect::<Result<Vec<_>>>()?;
    turns.sort_by(|first, second| (first[0] / first[1]).total_cmp(&(second[0] / second[1])));
    let [ours, theirs] = turns[TURNS / 2];
    println!("| {name}, median of {TURNS} | {ours:.1} ÷ {theirs:.1} = {:.2} | | |", ours / theirs);
    Ok(())
}

/// The seconds of a debug build of `crates` alone, of which the first needs the others.
fn cold(project: &Path, crates: &[&str]) -> Result<f64> {
    let arguments = ["build", "--package", crates[0]];
    timed(project, &arguments)?;
    let packages = crates.iter().flat_map(|name| ["--package", name]);
    timed(project, &["clean"].into_iter().chain(packages).collect::<Vec<_>>())?;
    Ok(timed(project, &arguments)?[0])
}

/// The seconds and the megabytes that cargo takes.
fn timed(project: &Path, arguments: &[&str]) -> Result<[f64; 2]> {
    let mut cargo = Command::new("time");
    cargo
        .args(["--format=%U %S %M", env!("CARGO"), "--quiet"])
        .args(arguments)
        .args(["--target-dir", "target"]);
    let [user, system, kilobytes] =
        numbers(&output(cargo.env("CARGO_INCREMENTAL", "0").current_dir(project))?)?;
    Ok([user + system, kilobytes / 1000.0])
}

fn build(project: &Path, arguments: &[&str], source: &str) -> Result<Cost> {
    std::fs::write(project.join("src/main.rs"), source)?;
    let [seconds, memory] = timed(project, arguments)?;
    let profile = match arguments {
        ["check"] => return Ok([seconds, memory, 0.0]),
        ["build"] => "debug",
        _ => "release",
    };
    let [code] = numbers(&output(
        Command::new("size").arg(project.join("target").join(profile).join("subject")),
    )?)?;
    Ok([seconds, memory, code / 1000.0])
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let text = String::from_utf8([output.stdout, output.stderr].concat())?;
    if output.status.success() { Ok(text) } else { Err(text.into()) }
}

/// The numbers that the last line starts with.
fn numbers<const N: usize>(report: &str) -> Result<[f64; N]> {
    let words = report.lines().last().unwrap_or_default().split_whitespace();
    let numbers: Vec<f64> = words.take(N).map_while(|word| word.parse().ok()).collect();
    numbers.try_into().map_err(|_| report.into())
}

/// Where the style nests, the structs form chains of four.
fn source(style: &Style, (structs, fields): (usize, usize)) -> Result<String> {
    let mut source = String::from(
        "#![allow(unused)]\nuse std::hint::black_box;\nuse optional_values::{OptionalFields, OptionalValue, Patchable};\n\
         use serde::{Deserialize, Serialize};\nuse serde_json::{from_str, to_string};\n",
    );
    if style.derive == STRUCT_PATCH.derive {
        source.push_str("use struct_patch::Patch;\n");
    }
    let mut calls = String::new();
    for number in 0..structs {
        let has_child = fields < 20 && number % 4 > 0;
        writeln!(source, "{} struct Type{number} {{", style.derive)?;
        for (field, ty) in
            (usize::from(has_child)..fields).zip(["String", "i64", "bool"].iter().cycle())
        {
            writeln!(
                source,
                "{},",
                style.field.replace("FIELD", &format!("field{number}_{field}")).replace("TYPE", ty)
            )?;
        }
        if has_child {
            source.push_str(&style.nested.replace("TYPE", &format!("Type{}", number - 1)));
        }
        let usage = style.usage.replace("TYPE", &format!("Type{number}"));
        writeln!(source, "}}\n#[inline(never)] fn use{number}(text: &str) {{ {usage} }}")?;
        write!(calls, "use{number}(black_box(\"\"));")?;
    }
    writeln!(source, "fn main() {{ {calls} }}")?;
    Ok(source)
}
