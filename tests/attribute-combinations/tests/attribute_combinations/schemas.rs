//! A schema accepts a body exactly when it is read.

use std::collections::BTreeMap;

use attribute_combinations_tests::{Dice, Kind};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use utoipa::ToSchema;

pub(crate) fn agree<P: JsonSchema + ToSchema + DeserializeOwned>(kind: &Kind) {
    let (mut openapi, mut components) = (json!(P::schema()), Vec::new());
    P::schemas(&mut components);
    openapi["components"] = json!({"schemas": BTreeMap::from_iter(components)});
    for schema in [schemars::schema_for!(P).to_value(), openapi] {
        // This fails for a `$ref` that leads nowhere.
        let validator = jsonschema::draft202012::new(&schema).unwrap();
        let (mut dice, mut verdicts) = (Dice::default(), [0; 2]);
        for keys in crate::laws::places(kind) {
            let body: Value = dice.body(kind, &keys);
            if !kind.is_beyond_a_schema(&body) {
                let is_read = P::deserialize(&body).is_ok();
                assert_eq!(validator.is_valid(&body), is_read, "{body} against {schema}");
                verdicts[usize::from(is_read)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    }
}

/// OpenAPI 3.0, which Dropshot writes, has no lists of types and no null type.
pub(crate) fn fit_openapi_3_0<P: JsonSchema + schemars_0_8::JsonSchema>() {
    let mut newest = schemars::generate::SchemaSettings::openapi3().into_generator();
    newest.subschema_for::<P>();
    let earlier = schemars_0_8::r#gen::SchemaSettings::openapi3()
        .into_generator()
        .into_root_schema_for::<P>();
    let earlier = earlier
        .definitions
        .into_values()
        .chain([earlier.schema.into()])
        .map(|schema| json!(schema));
    for schema in newest.take_definitions(true).into_values().chain(earlier) {
        assert_single_types(&schema);
        let parsed = serde_json::from_value::<openapiv3::Schema>(schema.clone());
        assert!(parsed.is_ok(), "{parsed:?} for {schema}");
    }
}

fn assert_single_types(schema: &Value) {
    assert!(!schema["type"].is_array() && schema["type"] != "null", "{schema}");
    assert!(schema["type"] != "array" || schema["items"].is_object(), "{schema}");
    let members = schema.as_object().into_iter().flat_map(serde_json::Map::values);
    members.chain(schema.as_array().into_iter().flatten()).for_each(assert_single_types);
}

#[test]
fn free_form_json_and_a_schema_of_the_users_fit_openapi_3_0() {
    fn text<S: DeserializeOwned>(_: &mut impl Sized) -> S {
        serde_json::from_value(json!({"type": "string"})).unwrap()
    }
    #[derive(optional_values::Patchable)]
    #[patch(attribute(optional(schemars, schemars_0_8)))]
    struct Model {
        #[patch(nested)]
        prefs: Value,
        #[patch(replace)]
        extra: Option<Value>,
        #[schemars(schema_with = "text")]
        note: Option<String>,
    }
    fit_openapi_3_0::<ModelPatch>();
}
