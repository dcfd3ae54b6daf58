//! Schemas of awkward types accept what the parser does, and each reference in them resolves.
#![allow(dead_code, reason = "some types are only described")]
#![allow(clippy::option_option)]

use std::collections::{BTreeMap, HashMap};

use core_tests::{any_body, samples};
use optional_values::{OptionalFields, OptionalValue, Patchable};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use serde_with::{DisplayFromStr, serde_as, skip_serializing_none};
use utoipa::{PartialSchema, ToSchema};
use uuid::Uuid;

use crate::schemas::{agree, assert_references_resolve, models, schemas};

fn agree_on_random_bodies<T: JsonSchema + ToSchema + DeserializeOwned>(choices: &Value) {
    let bodies = samples(&any_body(choices, 6), 600);
    let (good, bad): (Vec<_>, Vec<_>) =
        bodies.into_iter().partition(|body| T::deserialize(body).is_ok());
    assert!(good.len() > 50 && bad.len() > 50, "{} are good, {} bad", good.len(), bad.len());
    agree::<T>(&good, &bad);
}

mod db {
    #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema, utoipa::ToSchema)]
    #[schema(as = db::User)]
    pub(super) struct User {
        id: bool,
    }
}

#[test]
fn a_dto() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Page<T> {
        items: OptionalValue<Vec<T>>,
    }
    #[derive(Default, OptionalFields)]
    #[optional(schemars, utoipa)]
    #[serde(default)]
    struct User {
        manager: OptionalValue<db::User>,
        reports: OptionalValue<Page<User>>,
        doubled: Option<Option<bool>>,
        #[serde(
            default,
            skip_serializing_if = "Option::is_none",
            with = "serde_with::rust::double_option"
        )]
        leftover: Option<Option<bool>>,
        #[optional(not_null)]
        strict: Option<Option<bool>>,
        free: Value,
        #[schemars(schema_with = "text")]
        #[schema(schema_with = String::schema)]
        custom: OptionalValue<String>,
    }
    fn text(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        generator.subschema_for::<String>()
    }
    let any = json!([null, true, "a"]);
    agree_on_random_bodies::<User>(&json!({
        "manager": [null, {"id": true}, {}], "reports": [null, {"items": [{"doubled": null}]}, {"items": [{"strict": null}]}],
        "doubled": any, "leftover": any, "strict": any, "free": any, "custom": any,
    }));
}

#[test]
fn a_type_inside_a_generic_one_inside_itself() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Page<T> {
        items: OptionalValue<Vec<T>>,
    }
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Node {
        children: OptionalValue<Page<Node>>,
    }
    for schema in schemas::<Node>() {
        assert_references_resolve(&schema, &schema);
    }
    agree::<Node>(
        &[json!({"children": {"items": [{"children": null}]}})],
        &[json!({"children": {"items": [{"children": 1}]}})],
    );
}

models! {
    #[serde(deny_unknown_fields)]
    struct Index {
        #[patch(read_only)] id: bool,
        #[patch(immutable)] region: String,
        #[patch(reset)] hits: bool,
        #[patch(nested)] ids: HashMap<String, Uuid>,
        #[patch(nested)] headers: Headers,
        #[patch(nested)] name: Option<Name>,
        #[patch(nested)] internal: Internal,
        #[patch(nested)] external: Option<External>,
        #[patch(nested)] adjacent: Adjacent,
    }
    struct Headers(BTreeMap<String, String>);
    struct Name(String);
    struct Disk { path: String, label: Option<String> }
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Internal { Disk(Disk), Memory }
    enum External { Disk(Disk), Flag(bool), Memory }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Disk(Disk), Memory }
}

#[test]
fn a_generated_patch() {
    agree_on_random_bodies::<IndexPatch>(&json!({
        "id": [true], "region": [null, "a"], "hits": [null, true, "a"], "other": [1],
        "ids": [{"a": null}, {"a": Uuid::nil()}, {"a": 1}], "headers": [null, {"a": null, "b": "c"}, {"a": 1}],
        "name": [null, "a", {}],
        "internal": [{}, {"type": "memory"}, {"type": "disk", "label": null}, {"type": "disk", "path": null}],
        "external": [null, "Memory", {"Disk": {}}, {"Flag": true}, {"Flag": null}, "Disk"],
        "adjacent": [{"t": "Memory"}, {"t": "Disk", "c": {}}, {"t": "Disk", "c": {"path": null}}, {"c": {}}],
    }));
    for schema in schemas::<IndexPatch>() {
        assert_eq!(schema["properties"]["id"]["readOnly"], true);
    }
}

#[test]
fn a_rule_that_asks_for_a_value_shows() {
    #[derive(OptionalFields, garde::Validate)]
    #[optional(schemars, utoipa)]
    struct Dto {
        #[garde(required)]
        a: OptionalValue<bool>,
        #[garde(skip)]
        #[schemars(required)]
        b: OptionalValue<bool>,
    }
    for schema in schemas::<Dto>() {
        assert_eq!(schema["required"], json!(["a", "b"]));
        assert_eq!(
            schema["properties"],
            json!({"a": {"type": "boolean"}, "b": {"type": "boolean"}})
        );
    }
}

#[test]
fn a_models_attributes_stay_in_its_patchs_schema() {
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate), attribute(optional(schemars, utoipa)))]
    #[garde(allow_unvalidated)]
    struct Model {
        #[garde(length(max = Self::MAX), inner(length(min = 2)))]
        tags: Vec<String>,
        #[patch(nested)]
        #[schema(ignore)]
        hidden: Disk,
        #[patch(nested)]
        #[schema(value_type = Object)]
        opaque: Disk,
    }
    impl Model {
        const MAX: usize = 3;
    }
    let [schemars, utoipa] = schemas::<ModelPatch>().map(|mut schema| schema["properties"].take());
    // Schemars 0.8 does not read garde's rules.
    let expected = if cfg!(earlier_versions) {
        json!({"type": "array", "items": {"type": "string"}})
    } else {
        json!({"type": "array", "maxItems": 3, "items": {"type": "string", "minLength": 2}})
    };
    assert_eq!(schemars["tags"], expected);
    assert_eq!((utoipa.get("hidden"), &utoipa["opaque"]), (None, &json!({"type": "object"})));
}

#[test]
fn a_patch_describes_what_it_ignores_and_what_it_merges() {
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars)))]
    struct Model {
        #[patch(read_only)]
        #[schemars(title = "Key")]
        id: bool,
        #[patch(nested)]
        #[schemars(title = "Labels")]
        labels: BTreeMap<String, bool>,
    }
    let properties = json!(schemars::schema_for!(ModelPatch))["properties"].take();
    assert_eq!(properties["id"], json!({"type": "boolean", "title": "Key", "readOnly": true}));
    let labels = json!({"type": "object", "title": "Labels", "additionalProperties": {"type": ["boolean", "null"]}});
    assert_eq!(properties["labels"], labels);
}

#[test]
fn a_validators_rule_shows_on_the_value() {
    #[derive(OptionalFields, garde::Validate)]
    #[optional(schemars)]
    struct ByGarde {
        #[garde(inner(inner(length(max = 3))))]
        name: Option<Option<String>>,
    }
    #[derive(OptionalFields, validator::Validate)]
    #[optional(schemars)]
    struct ByValidator {
        #[validate(length(max = 3))]
        name: OptionalValue<String>,
    }
    // Schemars 0.8 does not read garde's rules.
    let schemas = [schemars::schema_for!(ByGarde), schemars::schema_for!(ByValidator)];
    for schema in &schemas[usize::from(cfg!(earlier_versions))..] {
        let expected = json!({"type": ["string", "null"], "maxLength": 3});
        assert_eq!(json!(schema)["properties"]["name"], expected);
    }
}

#[test]
fn a_generic_patch_with_bounds_and_defaults() {
    models! {
        struct Holder<T, const N: usize = 1> where T: Patchable { #[patch(nested)] inner: T }
        struct Newtype<T = Disk>(#[patch(nested)] T) where T: Patchable;
    }
    agree::<HolderPatch<Disk>>(
        &[json!({"inner": {"label": null}})],
        &[json!({"inner": {"path": null}})],
    );
    agree::<NewtypePatch<Disk>>(&[json!({"label": null})], &[json!({"path": null})]);
}

#[test]
fn two_uses_of_a_generic_patch_do_not_share_a_schema() {
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Slot<T> {
        #[patch(replace)]
        value: T,
        #[patch(replace)]
        maybe: Option<T>,
        list: Vec<T>,
        #[patch(nested, replace_values)]
        named: BTreeMap<String, T>,
        #[patch(nested)]
        choice: Choice<T>,
    }
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    enum Choice<T> {
        One(#[patch(replace)] T),
    }
    models! {
        struct Both { #[patch(nested)] flag: Slot<bool>, #[patch(nested)] text: Slot<String> }
    }
    let slots = json!([
        {"value": true}, {"value": "a"}, {"value": null}, {"maybe": null}, {"maybe": true},
        {"list": [true]}, {"list": ["a"]}, {"named": {"a": null}}, {"named": {"a": "b"}},
        {"choice": {"One": true}}, {"choice": {"One": "a"}},
    ]);
    agree_on_random_bodies::<BothPatch>(&json!({"flag": slots, "text": slots}));
}

#[test]
fn a_generic_patch_that_contains_itself() {
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Chain<T> {
        #[patch(replace)]
        value: T,
        #[patch(nested)]
        next: Option<Box<Self>>,
    }
    models! {
        struct Owner { #[patch(nested)] chain: Chain<bool> }
    }
    agree::<OwnerPatch>(
        &[json!({"chain": {"value": true, "next": {"value": false, "next": null}}})],
        &[json!({"chain": {"next": {"value": 1}}})],
    );
}

#[test]
fn a_comma_between_type_arguments_does_not_end_an_attribute() {
    #[derive(OptionalFields)]
    #[optional(utoipa)]
    struct Dto {
        #[schema(value_type = HashMap<String, bool>, deprecated)]
        flags: Value,
    }
    let flags = json!(Dto::schema())["properties"]["flags"].take();
    assert_eq!(flags["additionalProperties"], json!({"type": "boolean"}));
    assert_eq!(flags["deprecated"], true);
}

#[test]
fn self_in_a_rule_and_a_default_for_the_struct() {
    #[derive(Default, OptionalFields)]
    #[optional(schemars, utoipa)]
    #[schema(default)]
    struct Dto {
        // Schemars 0.8 takes only a literal here, so it gets the path as text.
        #[cfg_attr(not(earlier_versions), schemars(length(max = Self::MAX)))]
        #[cfg_attr(earlier_versions, schemars(length(max = "Dto::MAX")))]
        name: OptionalValue<String>,
        count: u8,
    }
    impl Dto {
        const MAX: usize = 3;
    }
    let [schemars, utoipa] = schemas::<Dto>().map(|mut schema| schema["properties"].take());
    assert_eq!(
        (&schemars["name"]["maxLength"], &utoipa["count"]["default"]),
        (&json!(3), &json!(0))
    );
    assert_eq!(utoipa["name"].get("default"), None);
}

#[test]
fn required_wins_over_what_serde_with_adds() {
    #[serde_as]
    #[skip_serializing_none]
    #[derive(Debug, OptionalFields)]
    struct Dto {
        #[optional(required)]
        note: Option<u8>,
        #[optional(required)]
        #[serde_as(as = "Option<DisplayFromStr>")]
        id: Option<u8>,
    }
    assert_eq!(json!(Dto { note: None, id: None }), json!({"note": null, "id": null}));
    assert!(Dto::deserialize(json!({"note": null})).unwrap_err().to_string().contains("`id`"));
}

#[test]
fn a_hand_written_schema_compiles_with_the_feature_on() {
    #[derive(OptionalFields)]
    #[allow(deprecated)]
    struct Dto {
        #[optional(not_null)]
        name: Option<String>,
    }
    #[derive(Serialize, JsonSchema)]
    struct Described {
        name: String,
    }
    impl JsonSchema for Dto {
        fn schema_name() -> std::borrow::Cow<'static, str> {
            "Dto".into()
        }

        fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
            Described::json_schema(generator)
        }
    }
    assert_eq!(json!(schemars::schema_for!(Dto))["properties"]["name"], json!({"type": "string"}));
}

#[test]
fn an_inline_type_that_takes_null_itself() {
    #[derive(Serialize, Deserialize, ToSchema)]
    struct Meta(Value);

    #[derive(Serialize, Deserialize, ToSchema)]
    #[serde(untagged)]
    enum Limit {
        None,
        Max(bool),
    }

    #[derive(OptionalFields)]
    #[optional(utoipa)]
    struct Dto {
        #[schema(inline)]
        meta: OptionalValue<Meta>,
        #[schema(inline)]
        limit: OptionalValue<Limit>,
        /// With a description.
        #[schema(inline)]
        described: OptionalValue<Meta>,
        /// With a description.
        #[schema(inline)]
        #[optional(not_null)]
        strict: OptionalValue<Meta>,
    }
    let schema = json!(Dto::schema());
    for key in ["meta", "limit", "described", "strict"] {
        for body in [json!(null), json!(true), json!({"a": 1})].map(|value| json!({key: value})) {
            assert_eq!(
                jsonschema::is_valid(&schema, &body),
                Dto::deserialize(&body).is_ok(),
                "{body} against {schema}"
            );
        }
    }
}
