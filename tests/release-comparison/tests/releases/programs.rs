//! Programs that only need to compile: each attribute, crossed with awkward types, names and lints.
//!
//! Not every combination is valid. The releases decide which ones must compile.

/// The types and functions that the programs use.
pub(crate) const PRELUDE: &str = r"
pub mod prelude {
    pub use optional_values::{OptionalFields, OptionalValue, Patch, Patchable};
    pub use serde::{Deserialize, Serialize};
    pub use std::{borrow::Cow, collections::BTreeMap, rc::Rc, sync::Arc};

    #[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
    pub struct Borrowing<'a>(pub &'a str);
    #[derive(Default, PartialEq, Serialize, Deserialize)]
    pub struct NotClone(pub u8);
    #[derive(Clone, Default, Serialize, Deserialize)]
    pub struct NotEq(pub u8);
    #[derive(Clone, Default, PartialEq, Deserialize)]
    pub struct NotSerialize(pub u8);
    #[derive(Clone, Default, PartialEq, Serialize, Deserialize, Patchable)]
    pub struct Inner { pub id: u8 }
    pub struct Holder<T> { pub id: T }
    pub struct Outer<T> { pub meta: T }

    pub fn prefixed<P: Serialize + Default, T: Serialize, S: serde::Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
        (P::default(), value).serialize(to)
    }
    pub fn never<T>(_: &T) -> bool { false }
    pub fn same<T>(value: T) -> Result<T, String> { Ok(value) }
    pub mod codec {
        pub fn serialize<T: serde::Serialize, S: serde::Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
            value.serialize(to)
        }
        pub fn deserialize<'de, T: serde::Deserialize<'de>, D: serde::Deserializer<'de>>(from: D) -> Result<T, D::Error> {
            T::deserialize(from)
        }
    }
}
";

/// Each type, and the options that a struct needs in order to hold it.
const TYPES: [(&str, &str); 14] = [
    ("&'a str", ""),
    ("&'static str", ""),
    ("Option<&'a str>", ""),
    ("Borrowing<'a>", ""),
    ("Cow<'a, str>", ""),
    ("Arc<Inner>", ""),
    ("Option<Rc<Inner>>", ""),
    ("Arc<str>", ""),
    ("NotClone", "#[patch(no_diff)]"),
    ("Option<Arc<NotClone>>", ""),
    ("NotEq", "#[patch(no_diff)]"),
    ("NotSerialize", "#[optional(no_serialize)]"),
    ("BTreeMap<String, NotClone>", "#[patch(no_diff)]"),
    ("BTreeMap<&'a str, Rc<str>>", ""),
];

/// The attributes of a field, in a model or in a hand-written patch.
const SHARED: [&str; 22] = [
    "",
    "#[patch(skip)]",
    "#[patch(immutable)]",
    "#[patch(reset)]",
    "#[patch(nested)]",
    "#[patch(nested, reset)]",
    "#[patch(nested, replace_values)]",
    "#[patch(nested, fixed_keys)]",
    "#[patch(replace)]",
    "#[patch(replace, unguarded)]",
    "#[patch(ignore_null)]",
    "#[patch(include)] #[serde(skip_serializing)]",
    "#[patch(include)] #[optional(untracked)]",
    "#[patch(immutable)] #[serde(with = \"codec\")]",
    "#[patch(ignore_null)] #[serde(with = \"codec\")]",
    "#[patch(skip)] #[serde(flatten)]",
    "#[patch(nested)] #[serde(flatten)]",
    "#[serde(with = \"codec\")]",
    "#[optional(with = codec)]",
    "#[optional(not_null)]",
    "#[optional(required)]",
    "#[optional(empty_as_null)]",
];

const ON_MODELS: [&str; 6] = [
    "#[patch(read_only)]",
    "#[patch(skip, default)]",
    "#[patch(default)]",
    "#[patch(attribute(serde(alias = \"b\")), keep_rules)]",
    "#[patch(drop_rules)]",
    "#[serde(skip_serializing_if = \"never\")]",
];

const ON_PATCHES: [&str; 3] = ["#[patch(into)]", "#[patch(with = same)]", "#[patch(to = id)]"];

/// The attributes of a whole model.
const ON_STRUCTS: [&str; 9] = [
    "",
    "#[patch(name = Edit, derive(Clone, Debug))]",
    "#[patch(attribute(optional(setters)))]",
    "#[patch(attribute(optional(setters(null))))]",
    "#[patch(no_diff, drop_rules)]",
    "#[patch(no_serialize)]",
    "#[patch(no_deserialize)]",
    "#[patch(ignore_null, crate = optional_values)]",
    "#[serde(deny_unknown_fields, rename_all = \"camelCase\")]",
];

const TAGGINGS: [&str; 3] = ["", "#[serde(tag = \"t\")]", "#[serde(tag = \"t\", content = \"c\")]"];

/// Names that generated code also uses.
const NAMES: [&str; 8] = ["Patch", "Target", "Error", "Value", "Draft", "Ok", "None", "Default"];

/// Each lint that generated code allows, in any release.
const LINTS: [&str; 9] = [
    "dead_code",
    "deprecated",
    "non_camel_case_types",
    "non_snake_case",
    "unused",
    "warnings",
    "clippy::all",
    "clippy::pedantic",
    "clippy::multiple_bound_locations",
];

/// Every program, each on one line.
pub(crate) fn all() -> Vec<String> {
    let imported = |program: String| format!("use crate::prelude::*; {program}");
    let mut all: Vec<_> = [
        with_types(),
        through_pointers(),
        with_names(),
        with_deprecations(),
        with_a_later_keyword(),
        with_own_codecs(),
    ]
    .into_iter()
    .flatten()
    .map(imported)
    .collect();
    for lint in LINTS {
        let programs = in_each_shape("", "First", "first", "T").into_iter().chain(in_each_field());
        all.extend(programs.map(|program| format!("#![forbid({lint})] {}", imported(program))));
    }
    all
}

/// A model and a hand-written patch with one field.
fn with_field(attribute: &str, ty: &str, options: &str) -> [String; 2] {
    let (lifetime, borrow) =
        if ty.contains("'a") { ("<'a>", "#[serde(borrow)]") } else { ("", "") };
    let model = format!(
        "#[derive(Patchable)] {options} pub struct Model{lifetime} {{ {attribute} {borrow} pub id: {ty} }}"
    );
    let value = ty.strip_prefix("Option<").and_then(|ty| ty.strip_suffix('>')).unwrap_or(ty);
    let sent = match value {
        "Arc<Inner>" | "Rc<Inner>" if attribute.contains("nested") => "InnerPatch".into(),
        _ if attribute.contains("nested") => value.replace(", ", ", Option<").replace('>', ">>"),
        _ => value.to_owned(),
    };
    let sent = if attribute.contains("flatten") { sent } else { format!("OptionalValue<{sent}>") };
    let options = options.replace("#[patch(no_diff)]", "");
    let patch = format!(
        "#[derive(OptionalFields, Patch)] #[patch(target = Holder<{ty}>)] {options} \
         pub struct Edit{lifetime} {{ {attribute} {borrow} pub id: {sent} }}"
    );
    [model, patch]
}

fn with_types() -> Vec<String> {
    let mut programs = Vec::new();
    for (ty, options) in TYPES {
        programs.extend(SHARED.iter().flat_map(|attribute| with_field(attribute, ty, options)));
        programs.extend(ON_MODELS.map(|attribute| with_field(attribute, ty, options)[0].clone()));
        programs.extend(ON_PATCHES.map(|attribute| with_field(attribute, ty, options)[1].clone()));
    }
    programs
}

fn in_each_field() -> impl Iterator<Item = String> {
    let attributes = SHARED.iter().chain(&ON_MODELS).chain(&ON_PATCHES);
    attributes.flat_map(|attribute| {
        let is_map = attribute.contains("nested") || attribute.contains("flatten");
        with_field(attribute, if is_map { "BTreeMap<String, u8>" } else { "Option<u8>" }, "")
    })
}

/// Hand-written patches that reach into their target through a pointer.
fn through_pointers() -> Vec<String> {
    let pointers = ["@", "Box<@>", "Arc<@>", "Rc<@>", "&'static @", "Box<Arc<@>>", "Arc<Box<@>>"];
    let mut programs = Vec::new();
    for pointer in pointers {
        let around = |ty: &str| pointer.replace('@', ty);
        for (target, to) in [
            (format!("Outer<{}>", around("Holder<u8>")), "meta.id"),
            (format!("Outer<Outer<{}>>", around("Holder<u8>")), "meta.meta.id"),
            (format!("Outer<{}>", around("Outer<Holder<u8>>")), "meta.meta.id"),
            (around("Outer<Holder<u8>>"), "meta.id"),
        ] {
            programs.extend(["", "immutable,", "reset,"].map(|attribute| {
                format!(
                    "#[derive(OptionalFields, Patch)] #[patch(target = {target})] \
                     pub struct Edit {{ #[patch({attribute} to = {to})] pub id: OptionalValue<u8> }}"
                )
            }));
        }
    }
    programs
}

/// Structs and enums with these names for a variant, a field and a type parameter. `mark` stands
/// before the variant and the field.
fn in_each_shape(mark: &str, variant: &str, field: &str, parameter: &str) -> Vec<String> {
    let model = "#[derive(optional_values::Patchable)]";
    let mut programs = Vec::new();
    for options in ON_STRUCTS {
        programs.push(format!(
            "{model} {options} pub struct Model<{parameter}: Clone> where {parameter}: PartialEq \
             {{ {mark} #[patch(replace)] pub {field}: Option<{parameter}> }}"
        ));
    }
    programs.push(format!("{model} pub struct Model({mark} pub BTreeMap<String, u8>);"));
    for tagging in TAGGINGS {
        for content in [String::new(), "(Inner)".into(), format!("{{ {mark} {field}: u8 }}")] {
            programs.push(format!(
                "{model} {tagging} pub enum Model {{ Get, {mark} {variant} {content} }}"
            ));
        }
        programs.push(format!(
            "{model} {tagging} pub enum Model<{parameter}> {{ Get, {mark} {variant}(#[patch(replace)] {parameter}) }}"
        ));
    }
    for options in ["", "#[optional(setters)]"] {
        programs.push(format!(
            "pub struct Model<T> {{ {mark} pub {field}: T }} \
             #[derive(OptionalFields, optional_values::Patch)] #[patch(target = Model<{parameter}>)] {options} \
             pub struct Edit<{parameter}> {{ {mark} #[patch(replace)] pub {field}: OptionalValue<{parameter}> }}"
        ));
    }
    programs
}

fn with_names() -> Vec<String> {
    let with_name = |name: &&str| {
        let field = name.to_lowercase();
        [in_each_shape("", name, &field, "T"), in_each_shape("", "First", name, name)].concat()
    };
    NAMES.iter().flat_map(with_name).collect()
}

fn with_deprecations() -> Vec<String> {
    let marked = in_each_shape("#[deprecated]", "First", "first", "T");
    let whole = in_each_shape("", "First", "first", "T");
    let whole = whole.iter().map(|program| format!("#[deprecated] {program}"));
    let under_each_level = |program: String| {
        ["allow", "deny", "forbid"].map(|level| {
            format!("#[{level}(deprecated)] pub mod inner {{ use super::*; {program} }}")
        })
    };
    marked.into_iter().chain(whole).flat_map(under_each_level).collect()
}

/// `gen` is a name like any other in the 2021 edition, and a keyword in that of our macros.
fn with_a_later_keyword() -> Vec<String> {
    let model = "pub mod gen { pub struct Model { pub gen: u8 } }";
    let mut programs = in_each_shape("", "gen", "gen", "T");
    programs.extend([
        format!(
            "{model} #[derive(OptionalFields, Patch)] #[patch(target = gen::Model)] \
             pub struct Edit {{ pub gen: OptionalValue<u8> }}"
        ),
        "#[derive(Patchable)] pub struct gen { pub id: u8 }".into(),
        "#[derive(optional_values::Changeset)] pub struct Model { pub gen: u8 }".into(),
    ]);
    programs
}

/// Codecs in the places where generated code has one of its own, or calls the user's.
fn with_own_codecs() -> Vec<String> {
    let mut programs = Vec::new();
    for tagging in TAGGINGS {
        for codec in ["serialize_with = \"codec::serialize\"", "with = \"codec\""] {
            programs.extend(["Option<u8>", "Option<Inner>", "NotClone"].map(|ty| {
                format!(
                    "#[derive(Patchable)] #[patch(no_diff)] {tagging} \
                     pub enum Model {{ Max(#[patch(replace, attribute(serde({codec})))] {ty}) }}"
                )
            }));
        }
    }
    let bound = "#[serde(bound(serialize = \"P: Serialize + Default\"))]";
    for (on_struct, on_field) in [(bound, ""), ("", bound)] {
        programs.push(format!(
            "#[derive(OptionalFields)] {on_struct} pub struct Dto<P> {{ \
             #[serde(flatten, serialize_with = \"prefixed::<P, _, _>\")] {on_field} pub rest: BTreeMap<String, u8>, \
             #[serde(skip)] pub prefix: std::marker::PhantomData<P> }}"
        ));
    }
    programs
}

/// Programs that need the features of the schema libraries.
pub(crate) fn with_schemas() -> Vec<String> {
    let options = ["schemars", "schemars_0_8", "utoipa", "utoipa_5", "ts"];
    let options = options.map(|option| format!("attribute(optional({option}))"));
    let options = options.into_iter().chain(["derive(ts_rs::TS)".into()]);
    let mut programs = Vec::new();
    for option in options {
        let model = format!("use crate::prelude::*; #[derive(Patchable)] #[patch({option})]");
        programs.push(format!("{model} pub struct Model {{ pub gen: Option<u8>, pub id: u8 }}"));
        programs.extend(TAGGINGS.map(|tagging| {
            format!("{model} {tagging} pub enum Model {{ Max(Option<u8>), gen {{ id: u8 }} }}")
        }));
    }
    programs
}
