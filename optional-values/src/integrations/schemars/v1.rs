//! For schemars 1, whose schemas are JSON values.

use alloc::borrow::Cow;

pub use schemars;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

pub use super::{BesideTag, Nullability, always};

impl<T: JsonSchema, const ADDS_NULL: bool, const REMOVES_NULL: bool> JsonSchema
    for Nullability<T, ADDS_NULL, REMOVES_NULL>
{
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        Self::id(&T::schema_id())
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        if ADDS_NULL {
            return generator.subschema_for::<Option<T>>();
        }
        match generator.subschema_for::<T>() {
            any if REMOVES_NULL && any.as_bool() == Some(true) => {
                let meta_schema = generator.settings().meta_schema.as_deref().unwrap_or_default();
                if meta_schema.contains("openapis.org/oas/3.0/") {
                    // OpenAPI 3.0 has no lists of types, and an array there must have `items`.
                    json_schema!({"anyOf": [
                        {"type": "array", "items": {}},
                        {"type": "boolean"}, {"type": "number"}, {"type": "object"}, {"type": "string"},
                    ]})
                } else {
                    json_schema!({"type": ["array", "boolean", "number", "object", "string"]})
                }
            }
            schema => schema,
        }
    }
}

impl<T: JsonSchema> JsonSchema for BesideTag<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let schema = T::json_schema(generator);
        let restricts_keys = |schema: &Schema| {
            ["additionalProperties", "unevaluatedProperties"]
                .iter()
                .any(|key| schema.get(*key).is_some())
        };
        let mut is_inline =
            restricts_keys(&schema) || schema.get("type").is_some_and(|it| it == "null");
        for key in ["allOf", "anyOf", "oneOf"] {
            let parts = schema.get(key).and_then(|parts| parts.as_array()).into_iter().flatten();
            is_inline |= parts.filter_map(|part| part.try_into().ok()).any(restricts_keys);
        }
        if is_inline { schema } else { generator.subschema_for::<T>() }
    }
}

/// Adds null to a schema that came from the user's `schema_with` function.
pub fn allow_null(schema: &mut Schema) {
    *schema = json_schema!({"anyOf": [core::mem::take(schema), {"type": "null"}]});
}

crate::integrations::warn_if!(
    Field: JsonSchema,
    described_by_schemars,
    "a derived `JsonSchema` cannot see this rule, and would be wrong; replace that derive with \
     `#[optional(schemars)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the \
     struct"
);
