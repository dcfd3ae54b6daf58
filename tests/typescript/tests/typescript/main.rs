//! `#[optional(ts)]`, and TypeScript's compiler on what it gives.
#![allow(dead_code, reason = "the types are only described and read")]
#![allow(clippy::option_option)]

use std::collections::BTreeMap;
use std::fmt::Write;
use std::process::Command;

use optional_values::{OptionalFields, OptionalValue, Patchable};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::{Config, TS};

/// A person.
#[derive(OptionalFields)]
#[optional(ts)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Contact {
    /// Where to write.
    email: OptionalValue<String>,
    #[optional(not_null)]
    last_name: OptionalValue<String>,
    #[optional(required)]
    note: OptionalValue<String>,
}

#[derive(OptionalFields)]
#[optional(ts)]
struct Everything {
    doubled: Option<Option<u8>>,
    #[optional(not_null)]
    option: Option<u8>,
    #[serde(default, rename = "a-b")]
    defaulted: bool,
    #[ts(type = "number")]
    wide: OptionalValue<i64>,
    #[ts(as = "String")]
    host: OptionalValue<std::net::Ipv4Addr>,
    #[optional(not_null)]
    free: OptionalValue<Value>,
    contact: OptionalValue<Contact>,
    page: OptionalValue<Page<Contact>>,
    next: OptionalValue<Box<Self>>,
    named: OptionalValue<BTreeMap<String, OptionalValue<Colour>>>,
    #[serde(flatten)]
    flat: Page<bool>,
}

#[derive(OptionalFields)]
#[optional(ts)]
struct Page<T> {
    #[optional(not_null)]
    items: OptionalValue<Vec<T>>,
    more: OptionalValue<Box<Page<T>>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, TS)]
enum Colour {
    Red,
}

macro_rules! models {
    ($($model:item)*) => {$(
        #[derive(Patchable)]
        #[patch(attribute(optional(ts)))]
        $model
    )*};
}

models! {
    struct Index {
        name: String,
        #[patch(read_only)] id: u8,
        #[patch(reset)] hits: u8,
        #[patch(nested)] disk: Option<Disk>,
        #[patch(nested)] disks: BTreeMap<String, Disk>,
        #[patch(nested)] headers: Headers,
        #[patch(nested)] store: Store,
        #[patch(nested)] choice: Choice,
        #[patch(nested)] wrapped: Wrapper<Disk>,
        #[patch(nested)] extra: Option<Value>,
        #[patch(nested)] stage: Stage<Disk>,
        #[patch(nested)] filter: Filter<u8>,
        #[patch(nested)] config: Value,
        #[patch(replace)] boxed: Box<Value>,
        #[patch(nested)] slot: Slot<Value>,
    }
    struct Disk { path: String, label: Option<String> }
    struct Slot<T> { #[patch(replace)] value: T }
    struct Headers(BTreeMap<String, String>);
    struct Wrapper<T> { #[patch(nested)] inner: Option<T> }
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Store { Disk(Disk), Memory, Cloud { #[patch(ignore_null)] bucket: String, region: String } }
    enum Stage<T> { Live { #[patch(nested)] settings: T } }
    enum Filter<T> { Is { #[patch(replace)] value: T }, Not { #[patch(nested)] inner: Box<Self> } }
    enum Choice { Disk(Disk), Count(u8), Neither }
}

#[test]
fn the_three_states_show() {
    let declaration = Contact::export_to_string(&Config::new()).unwrap();
    for part in [
        "A person.",
        "Where to write.",
        "email?: string | null,",
        "lastName?: string,",
        "note: string | null,",
    ] {
        assert!(declaration.contains(part), "{part} in {declaration}");
    }
}

#[test]
fn a_stated_type_and_a_recursive_one_keep_their_null() {
    #[derive(OptionalFields)]
    #[optional(ts)]
    struct Node {
        #[ts(type = "number", optional)]
        id: OptionalValue<i64>,
        next: OptionalValue<Box<Self>>,
    }
    let expected = "type Node = { id?: (number) | null, next?: Node | null, };";
    assert_eq!(Node::decl(&Config::new()), expected);
}

#[test]
fn a_wide_integer_follows_the_setting() {
    #[derive(OptionalFields)]
    #[optional(ts)]
    #[ts(rename = "Ids")]
    struct Dto {
        id: OptionalValue<u64>,
    }
    assert_eq!(Dto::decl(&Config::new()), "type Ids = { id?: bigint | null, };");
    assert_eq!(
        Dto::decl(&Config::new().with_large_int("number")),
        "type Ids = { id?: number | null, };"
    );
}

/// So ts-rs's own derive, which would make the key required, does not compile for it.
#[test]
fn the_wrapper_itself_has_no_type() {
    trait Lacks {
        const TS: bool = false;
    }
    struct Has<T>(T);
    impl<T> Lacks for Has<T> {}
    impl<T: TS> Has<T> {
        const TS: bool = true;
    }
    assert_eq!([Has::<Option<u8>>::TS, Has::<OptionalValue<u8>>::TS], [true, false]);
}

mod exported {
    use super::*;

    /// Its own test writes the file, to a folder that git ignores.
    #[derive(OptionalFields)]
    #[optional(ts)]
    #[ts(export, export_to = "../generated/")]
    struct Exported<T> {
        value: OptionalValue<T>,
    }

    #[derive(OptionalFields)]
    #[optional(ts)]
    #[ts(export, export_to = "../generated/", concrete(T = bool))]
    struct ExportedFlag<T> {
        value: OptionalValue<T>,
    }

    #[test]
    fn export_adds_a_test() {
        let folder = tempfile::tempdir().unwrap();
        let output = Command::new(std::env::current_exe().unwrap())
            .env("TS_RS_EXPORT_DIR", folder.path().join("bindings"))
            .arg("export_bindings_exported")
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        let file = std::fs::read_to_string(folder.path().join("generated/Exported.ts")).unwrap();
        assert!(file.contains("type Exported<T> = { value?: T | null, };"), "{file}");
        let file =
            std::fs::read_to_string(folder.path().join("generated/ExportedFlag.ts")).unwrap();
        assert!(file.contains("type ExportedFlag = { value?: boolean | null, };"), "{file}");
    }
}

/// Writes each body as a constant of type `T`, and compares the lines that `tsc` refuses with the
/// bodies that the parser does.
fn agree<T: TS + serde::de::DeserializeOwned + 'static>(bodies: &[Value]) {
    let folder = tempfile::tempdir().unwrap();
    let config = Config::new().with_out_dir(folder.path());
    T::export_all(&config).unwrap();
    let name = T::ident(&config);
    let mut source = format!("import type {{ {name} }} from './{name}';\n");
    for (index, body) in bodies.iter().enumerate() {
        writeln!(source, "export const body{index}: {name} = {body};").unwrap();
    }
    std::fs::write(folder.path().join("bodies.ts"), source).unwrap();

    let output = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/node_modules/.bin/tsc"))
        .args(["--strict", "--exactOptionalPropertyTypes", "--noEmit", "--lib", "es5", "bodies.ts"])
        .current_dir(folder.path())
        .output();
    let report = String::from_utf8(output.unwrap().stdout).unwrap();
    assert!(
        report.lines().all(|line| line.starts_with("bodies.ts(") || line.starts_with(' ')),
        "{report}"
    );
    let mut verdicts = [0; 2];
    for (index, body) in bodies.iter().enumerate() {
        let is_read = T::deserialize(body).is_ok();
        assert_eq!(
            !report.contains(&format!("bodies.ts({},", index + 2)),
            is_read,
            "{body}\n{report}"
        );
        verdicts[usize::from(is_read)] += 1;
    }
    assert!(verdicts[0] > 0 && verdicts[1] > 0);
}

/// An empty body, and for each key one with null, with a wrong type, and with each of its values.
fn table(values: &Value) -> Vec<Value> {
    let rows = values.as_object().unwrap().iter().flat_map(|(key, values)| {
        let values = values.as_array().unwrap().iter().cloned().chain([Value::Null, json!(true)]);
        values.map(move |value| json!({key: value}))
    });
    rows.chain([json!({})]).collect()
}

#[test]
#[ignore = "needs Node, and `npm ci` in tests/typescript"]
fn the_compiler_accepts_the_dtos_that_the_parser_does() {
    agree::<Everything>(&table(&json!({
        "doubled": [1], "option": [1], "a-b": [1], "wide": [1], "free": [{"a": null}], "host": ["127.0.0.1"],
        "contact": [{}, {"note": null}, {"note": "a", "email": null}, {"note": "a", "lastName": null}, {"note": "a", "last_name": "b"}],
        "page": [{"items": [{"note": null}]}, {"items": [null]}, {"more": {"items": null}}, {"more": {"more": null}}],
        "next": [{"next": null}, {"option": null}], "named": [{"a": null, "b": "Red"}, {"a": "Green"}], "items": [[true], [1]],
    })));
}

#[test]
#[ignore = "needs Node, and `npm ci` in tests/typescript"]
fn the_compiler_accepts_the_patches_that_the_parser_does() {
    let mut bodies = table(&json!({
        "name": ["a"], "hits": [1], "disk": [{}, {"label": null}, {"path": null}], "disks": [{"a": null, "b": {}}, {"a": {"path": null}}],
        "headers": [{"a": null, "b": "c"}, {"a": 1}], "wrapped": [{"inner": null}, {"inner": {"path": "a"}}, {"inner": {"path": 1}}],
        "store": [{}, {"type": "memory"}, {"type": "disk", "label": null}, {"type": "disk", "path": null},
            {"type": "cloud", "bucket": null}, {"type": "cloud", "region": null}],
        "stage": [{"Live": {"settings": {"label": null}}}, {"Live": {"settings": {"path": null}}}],
        "filter": [{"Not": {"inner": {"Is": {"value": 1}}}}, {"Not": {"inner": {"Is": {"value": "a"}}}}],
        "choice": ["Neither", "Disk", {"Disk": {}}, {"Count": 1}, {"Count": null}], "extra": [{"a": null}],
        "config": [{"a": null}], "boxed": [[null]], "slot": [{"value": null}, {"value": 1}],
    }));
    bodies.push(json!({"id": 1}));
    agree::<IndexPatch>(&bodies);
}
