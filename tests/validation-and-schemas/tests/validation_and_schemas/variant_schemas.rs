//! The schemas of variants, under each tagging.
#![allow(dead_code, reason = "the types are only described and read")]

use std::collections::BTreeMap;

use optional_values::Patchable;
use serde_json::{Value, json};

use crate::schemas::{agree, agree_when_merged, models, schemas};

models! {
    struct Limit { max: u8, note: Option<String> }

    #[serde(deny_unknown_fields)]
    struct Closed { max: u8 }

    struct Flattening { own: bool, #[serde(flatten)] #[patch(nested)] limit: Limit }

    struct Labels(BTreeMap<String, u8>);
}

/// Contents that are good and bad, for each variant.
fn contents() -> [(&'static str, Vec<Value>, Vec<Value>); 6] {
    let counts = || (vec![json!({}), json!({"a": 1, "b": null})], vec![json!({"a": "x"})]);
    [
        (
            "Env",
            vec![json!({"a": {"note": null}, "b": null})],
            vec![json!({"a": {"max": null}}), json!({"a": 1})],
        ),
        ("Counts", counts().0, counts().1),
        ("Labels", counts().0, counts().1),
        ("Closed", vec![json!({"max": 1})], vec![json!({"other": 1}), json!({"max": null})]),
        ("Flat", vec![json!({"own": true, "note": null})], vec![json!({"max": null})]),
        ("Boxed", vec![json!({"max": 1})], vec![json!({"other": 1})]),
    ]
}

macro_rules! taggings {
    ($($test:ident: $(#[$tagging:meta])? => $agree:ident, $tagged:expr;)*) => {$(
        #[test]
        fn $test() {
            models! {
                $(#[$tagging])?
                enum Source {
                    Env(BTreeMap<String, Limit>),
                    Counts(BTreeMap<String, u8>),
                    Labels(Labels),
                    Closed(Closed),
                    /// With a comment.
                    Flat(Flattening),
                    /// With a comment.
                    Boxed(Box<Closed>),
                    Off,
                }
            }
            let tagged: fn(&str, Value) -> Value = $tagged;
            for (name, good, bad) in contents() {
                let [good, bad] = [good, bad].map(|it| it.into_iter().map(|it| tagged(name, it)).collect::<Vec<_>>());
                $agree::<SourcePatch>(&good, &bad);
            }
        }
    )*};
}

taggings! {
    external: => agree, |name, content| json!({name: content});
    adjacent: #[serde(tag = "t", content = "c")] => agree, |name, content| json!({"t": name, "c": content});
    internal: #[serde(tag = "t")] => agree_when_merged, |name, mut content| { content["t"] = name.into(); content };
}

#[test]
fn a_list_is_marked_itself_and_not_its_items() {
    models! {
        struct Order {
            #[patch(read_only)] tags: Vec<String>,
            #[patch(read_only)] codes: Option<Vec<Vec<u8>>>,
            #[serde(skip_serializing)] #[patch(include)] secrets: Vec<String>,
        }
    }
    for schema in schemas::<OrderPatch>() {
        for (key, mark) in [("tags", "readOnly"), ("codes", "readOnly"), ("secrets", "writeOnly")] {
            let property = &schema["properties"][key];
            assert!(
                property[mark] == true && property.to_string().matches(mark).count() == 1,
                "{property}"
            );
        }
    }
}

#[test]
fn a_generic_enum_whose_struct_variant_contains_it() {
    models! {
        #[serde(tag = "t", deny_unknown_fields)]
        enum Filter<T> {
            Is { #[patch(replace, ignore_null)] value: T },
            Not { #[patch(nested)] inner: Box<Self> },
        }
        enum Stage<T> { Live { #[patch(nested)] settings: T } }
        struct Query { #[patch(nested)] filter: Filter<bool>, #[patch(nested)] stage: Stage<Limit> }
    }
    let not = |value| json!({"filter": {"t": "Not", "inner": {"t": "Is", "value": value}}});
    let live = |max| json!({"stage": {"Live": {"settings": {"max": max}}}});
    agree::<QueryPatch>(
        &[not(json!(true)), not(Value::Null), live(json!(1))],
        &[not(json!(1)), json!({"filter": {"t": "Is", "other": 1}}), live(Value::Null)],
    );
}
