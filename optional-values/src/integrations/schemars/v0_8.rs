//! For schemars 0.8, whose schemas are structs.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

pub use schemars_0_8 as schemars;
use schemars_0_8::schema::{InstanceType as Type, Schema, SchemaObject, SingleOrVec};
use schemars_0_8::{JsonSchema, SchemaGenerator};

pub use super::{BesideTag, Nullability, always};

impl<T: JsonSchema, const ADDS_NULL: bool, const REMOVES_NULL: bool> JsonSchema
    for Nullability<T, ADDS_NULL, REMOVES_NULL>
{
    fn is_referenceable() -> bool {
        false
    }

    fn schema_name() -> String {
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
            Schema::Bool(true) if REMOVES_NULL => anything_but_null(generator),
            schema => schema,
        }
    }
}

/// Schemars 0.8 merges the content of a variant into the object of its tag, so it is always inline.
impl<T: JsonSchema> JsonSchema for BesideTag<T> {
    fn is_referenceable() -> bool {
        false
    }

    fn schema_name() -> String {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        T::json_schema(generator)
    }
}

/// Whether the schema is for OpenAPI 3.0, which has no null type and no lists of types.
fn is_for_openapi_3_0(generator: &SchemaGenerator) -> bool {
    !generator.settings().option_add_null_type && generator.settings().option_nullable
}

fn anything_but_null(generator: &mut SchemaGenerator) -> Schema {
    let types = [Type::Array, Type::Boolean, Type::Number, Type::Object, Type::String];
    if !is_for_openapi_3_0(generator) {
        return of_type(types.to_vec());
    }
    // An array there must have `items`.
    let mut list = of_type(Type::Array).into_object();
    list.array().items = Some(Schema::from(SchemaObject::default()).into());
    any_of([list.into()].into_iter().chain(types[1..].iter().copied().map(of_type)).collect())
}

fn of_type(types: impl Into<SingleOrVec<Type>>) -> Schema {
    SchemaObject { instance_type: Some(types.into()), ..SchemaObject::default() }.into()
}

fn any_of(choices: Vec<Schema>) -> Schema {
    let mut either = SchemaObject::default();
    either.subschemas().any_of = Some(choices);
    either.into()
}

/// The keys of the properties that must accept null, or be marked `readOnly` or `writeOnly`. The
/// derive of schemars 0.8 has no attribute that does this correctly.
pub struct Corrections {
    pub nullable: &'static [&'static str],
    pub read_only: &'static [&'static str],
    pub write_only: &'static [&'static str],
}

/// Makes those corrections in the schema that the derive gave.
pub fn finish(mut schema: Schema, keys: &Corrections, generator: &SchemaGenerator) -> Schema {
    let Schema::Object(SchemaObject { object: Some(object), .. }) = &mut schema else {
        return schema;
    };
    for (key, property) in &mut object.properties {
        if keys.nullable.contains(&key.as_str()) {
            *property = if is_for_openapi_3_0(generator) {
                let mut marked = property.clone().into_object();
                marked.extensions.insert("nullable".into(), true.into());
                marked.into()
            } else {
                any_of(vec![property.clone(), of_type(vec![Type::Null])])
            };
        }
        let [is_read_only, is_write_only] =
            [keys.read_only, keys.write_only].map(|listed| listed.contains(&key.as_str()));
        if is_read_only || is_write_only {
            let mut marked = property.clone().into_object();
            marked.metadata().read_only |= is_read_only;
            marked.metadata().write_only |= is_write_only;
            *property = marked.into();
        }
    }
    schema
}

crate::integrations::warn_if!(
    SecondChoice: JsonSchema,
    described_by_schemars,
    "a derived `JsonSchema` cannot see this rule, and would be wrong; replace that derive with \
     `#[optional(schemars_0_8)]`. If the impl is written by hand, add `#[allow(deprecated)]` to \
     the struct"
);
