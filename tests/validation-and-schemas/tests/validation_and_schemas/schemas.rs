//! Both kinds of schema, held against the parser by an independent validator.
#![allow(dead_code, reason = "some types are only described")]

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue, Patchable};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

/// From schemars, then from utoipa, each with all that it refers to.
pub(crate) fn schemas<T: JsonSchema + ToSchema>() -> [Value; 2] {
    let mut openapi = json!(T::schema());
    let mut components = vec![(T::name().into_owned(), T::schema())];
    T::schemas(&mut components);
    openapi["components"] = json!({"schemas": components.into_iter().collect::<BTreeMap<_, _>>()});
    [json!(schemars::schema_for!(T)), openapi]
}

/// Declares models whose patches have both schemas.
macro_rules! models {
    ($($model:item)*) => {$(
        #[derive(Patchable)]
        #[patch(attribute(optional(schemars, utoipa)))]
        $model
    )*};
}
pub(crate) use models;

pub(crate) fn assert_references_resolve(part: &Value, schema: &Value) {
    if let Some(reference) = part["$ref"].as_str() {
        assert!(schema.pointer(&reference[1..]).is_some(), "{reference} in {schema}");
    }
    let inside = part.as_object().into_iter().flat_map(|members| members.values());
    inside
        .chain(part.as_array().into_iter().flatten())
        .for_each(|part| assert_references_resolve(part, schema));
}

/// Checks that the parser and both schemas accept the good bodies and refuse the bad.
#[track_caller]
pub(crate) fn agree<T: JsonSchema + ToSchema + DeserializeOwned>(good: &[Value], bad: &[Value]) {
    for schema in schemas::<T>() {
        agrees::<T>(&schema, good, bad);
    }
}

/// As `agree`, for an object that is merged into another, by `flatten` or an internal tag. There
/// schemars 0.8 drops `additionalProperties`, so its schema accepts too much.
#[track_caller]
pub(crate) fn agree_when_merged<T: JsonSchema + ToSchema + DeserializeOwned>(
    good: &[Value],
    bad: &[Value],
) {
    let [schemars, utoipa] = schemas::<T>();
    agrees::<T>(&schemars, good, if cfg!(earlier_versions) { &[] } else { bad });
    agrees::<T>(&utoipa, good, bad);
}

#[track_caller]
fn agrees<T: DeserializeOwned>(schema: &Value, good: &[Value], bad: &[Value]) {
    assert_references_resolve(schema, schema);
    let text = schema.to_string();
    for leak in ["OptionalValue", "Mirror", "Member", "__", "\"default\""] {
        assert!(!text.contains(leak), "{leak} in {text}");
    }
    let validator = jsonschema::draft202012::new(schema).unwrap();
    for (bodies, expected) in [(good, true), (bad, false)] {
        for body in bodies {
            assert_eq!(T::deserialize(body).is_ok(), expected, "the parser, on {body}");
            assert_eq!(validator.is_valid(body), expected, "{body} against {schema}");
        }
    }
}

#[derive(OptionalFields)]
#[optional(schemars, utoipa)]
struct Address {
    #[optional(not_null)]
    city: OptionalValue<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema, ToSchema)]
enum Colour {
    Red,
    Blue,
}

/// A row of the field table, with several kinds of value.
macro_rules! rows {
    ($($test:ident: $(#[$rule:meta])? $wrapper:ident => absent: $absent:literal, null: $null:literal;)*) => {$(
        #[test]
        fn $test() {
            rows!(@check $(#[$rule])? $wrapper<String>, $absent, $null, "a", 1);
            rows!(@check $(#[$rule])? $wrapper<Vec<i32> >, $absent, $null, [1], [null]);
            rows!(@check $(#[$rule])? $wrapper<Colour>, $absent, $null, "Red", "Green");
            rows!(@check $(#[$rule])? $wrapper<Address>, $absent, $null, {}, {"city": null});
            rows!(@check $(#[$rule])? $wrapper<Value>, $absent, $null, {"a": null},);
        }
    )*};
    (@check $(#[$rule:meta])? $ty:ty, $absent:literal, $null:literal, $good:tt, $($bad:tt)?) => {{
        #[derive(OptionalFields)]
        #[optional(schemars, utoipa)]
        struct Row {
            $(#[$rule])?
            f: $ty,
        }
        let (mut good, mut bad) = (vec![json!({"f": $good})], vec![json!([null]) $(, json!({"f": $bad}))?]);
        if $absent { &mut good } else { &mut bad }.push(json!({}));
        if $null { &mut good } else { &mut bad }.push(json!({"f": null}));
        agree::<Row>(&good, &bad);
    }};
}

rows! {
    three_states: OptionalValue => absent: true, null: true;
    not_null: #[optional(not_null)] OptionalValue => absent: true, null: false;
    required: #[optional(required)] OptionalValue => absent: false, null: true;
    option: Option => absent: true, null: true;
    option_not_null: #[optional(not_null)] Option => absent: true, null: false;
    option_required: #[optional(required)] Option => absent: false, null: true;
}

#[test]
fn plain_fields() {
    rows!(@check String, false, false, "a", 1);
    rows!(@check Address, false, false, {}, 1);
    rows!(@check #[serde(skip_serializing_if = "String::is_empty")] String, false, false, "a", 1);
    rows!(@check #[serde(default, skip_serializing)] String, true, false, "a", 1);
}

#[test]
fn the_schema_is_that_of_the_plain_types() {
    macro_rules! contact {
        ($wrapper:ident, $(#[$derive:meta])*) => {{
            /// A person.
            $(#[$derive])*
            #[serde(rename_all = "camelCase", deny_unknown_fields)]
            #[schemars(title = "Person")]
            #[schema(title = "Person")]
            struct Contact {
                /// What they go by.
                #[schemars(length(max = 9))]
                #[schema(max_length = 9, example = "Ada")]
                first_name: $wrapper<String>,
                home: $wrapper<Address>,
                #[schemars(with = "Option<String>")]
                #[schema(value_type = Option<String>, format = "ipv4")]
                host: $wrapper<std::net::Ipv4Addr>,
                #[serde(default, rename = "n")]
                count: u32,
            }
            schemas::<Contact>()
        }};
    }
    assert_eq!(
        contact!(OptionalValue, #[derive(OptionalFields)] #[optional(schemars, utoipa)]),
        contact!(Option, #[derive(Deserialize, JsonSchema, ToSchema)]),
    );
}

#[test]
fn flattened_and_recursive() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Node {
        #[serde(flatten)]
        address: Address,
        #[optional(not_null)]
        next: OptionalValue<Box<Self>>,
        children: OptionalValue<Vec<Node>>,
    }
    agree::<Node>(
        &[json!({}), json!({"city": "A", "next": {"children": [{"children": null}]}})],
        &[
            json!({"city": null}),
            json!({"next": null}),
            json!({"children": [{"next": {"city": 1}}]}),
        ],
    );
}

#[test]
fn a_flattened_map() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Open {
        name: OptionalValue<String>,
        #[serde(flatten)]
        others: BTreeMap<String, OptionalValue<Address>>,
        // Utoipa 5 lists no component for the values of a flattened map, so something else must.
        #[cfg(earlier_versions)]
        office: OptionalValue<Address>,
    }
    agree_when_merged::<Open>(
        &[json!({"name": "a", "home": {}, "work": null})],
        &[json!({"home": 1})],
    );
}

#[test]
fn each_generic_instance_shows_its_own_type() {
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Page<T> {
        item: OptionalValue<T>,
        #[optional(not_null)]
        first: OptionalValue<T>,
    }
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Both {
        text: OptionalValue<Page<String>>,
        address: OptionalValue<Page<Address>>,
    }
    agree::<Both>(
        &[
            json!({"text": {"item": "a", "first": "b"}, "address": {"item": {}}}),
            json!({"text": {"item": null}, "address": {"item": null}}),
        ],
        &[
            json!({"text": {"item": {}}}),
            json!({"address": {"item": "a"}}),
            json!({"text": {"first": null}}),
        ],
    );
}

#[test]
fn generated_patches() {
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Place {
        /// Where it is.
        city: String,
    }
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Wrapper<T> {
        #[patch(nested)]
        inner: Option<T>,
    }
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Model {
        email: Option<String>,
        #[patch(nested)]
        home: Place,
        #[patch(nested)]
        places: BTreeMap<String, Place>,
        #[patch(nested)]
        colours: BTreeMap<String, Colour>,
        #[patch(nested)]
        wrapped: Wrapper<Place>,
        #[patch(nested)]
        next: Option<Box<Model>>,
        #[patch(nested)]
        extra: Option<Value>,
        #[patch(nested)]
        grid: Option<BTreeMap<String, BTreeMap<String, u8>>>,
        #[patch(nested)]
        documents: BTreeMap<String, Value>,
    }
    agree::<ModelPatch>(
        &[
            json!({"email": null, "next": {"next": null}, "extra": null, "wrapped": {"inner": null}}),
            json!({"grid": {"a": null, "b": {"c": null, "d": 1}}, "documents": {"a": null, "b": {}}}),
            json!({"grid": null}),
            json!({"home": {}, "places": {"a": null, "b": {}}, "colours": {"a": "Red", "b": null}, "extra": [1]}),
        ],
        &[
            json!({"home": null}),
            json!({"grid": {"a": {"b": "c"}}}),
            json!({"places": null}),
            json!({"places": {"a": {"city": null}}}),
            json!({"colours": {"a": {}}}),
            json!({"wrapped": {"inner": {"city": 1}}}),
            json!({"next": {"email": 1}}),
        ],
    );
    for schema in schemas::<ModelPatch>().map(|schema| schema.to_string()) {
        assert!(schema.contains("/PlacePatch\"") && schema.contains("Where it is."), "{schema}");
    }
}

#[test]
fn a_models_rules_and_schema_attributes_reach_its_patch() {
    #[derive(garde::Validate, ToSchema, Patchable)]
    #[patch(derive(garde::Validate), attribute(optional(schemars, utoipa)))]
    struct Model {
        #[garde(length(min = 2))]
        #[schema(min_length = 2, default = "ab")]
        name: String,
    }
    // Schemars 0.8 does not read garde's rules.
    for schema in &schemas::<ModelPatch>()[usize::from(cfg!(earlier_versions))..] {
        assert_eq!(schema["properties"]["name"], json!({"type": "string", "minLength": 2}));
    }
}

/// So their own derives, which cannot see our rules, do not compile for it.
#[test]
fn the_wrapper_itself_has_no_schema() {
    trait Lacks {
        const JSON_SCHEMA: bool = false;
        const TO_SCHEMA: bool = false;
    }
    struct Has<T>(T);
    impl<T> Lacks for Has<T> {}
    impl<T: JsonSchema> Has<T> {
        const JSON_SCHEMA: bool = true;
    }
    impl<T: ToSchema> Has<T> {
        const TO_SCHEMA: bool = true;
    }
    assert_eq!([Has::<Option<u8>>::JSON_SCHEMA, Has::<Option<u8>>::TO_SCHEMA], [true; 2]);
    assert_eq!(
        [Has::<OptionalValue<u8>>::JSON_SCHEMA, Has::<OptionalValue<u8>>::TO_SCHEMA],
        [false; 2]
    );
}

#[test]
fn a_version_that_every_patch_carries_is_required_and_not_null() {
    #[derive(optional_values::Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Document {
        #[patch(immutable, attribute(optional(required)))]
        version: u32,
    }
    let by_utoipa = <DocumentPatch as utoipa::PartialSchema>::schema();
    for schema in [json!(schemars::schema_for!(DocumentPatch)), json!(by_utoipa)] {
        assert_eq!(schema["required"], json!(["version"]));
        assert_eq!(schema["properties"]["version"]["type"], "integer");
    }
}
