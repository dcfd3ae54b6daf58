//! What `#[optional(schemars)]` expands to.
//!
//! `OptionalValue` has no `JsonSchema` on purpose. Schemars' own derive cannot see `not_null` or
//! `required`, so it must fail to compile rather than describe the field wrongly.

use alloc::borrow::Cow;
use alloc::format;
use core::marker::PhantomData;

pub use schemars;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use crate::fields::probe::{Field, Is, IsNot};

/// A `T`, with or without null. Unlike `Option`, it leaves open whether the key is required.
pub struct Member<T, const NULLABLE: bool>(PhantomData<T>);

impl<T, const NULLABLE: bool> Default for Member<T, NULLABLE> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: JsonSchema, const NULLABLE: bool> JsonSchema for Member<T, NULLABLE> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        format!("optional_values::Member<{}, {NULLABLE}>", T::schema_id()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        if NULLABLE {
            return generator.subschema_for::<Option<T>>();
        }
        match generator.subschema_for::<T>() {
            any if any.as_bool() == Some(true) => {
                json_schema!({"type": ["array", "boolean", "number", "object", "string"]})
            }
            schema => schema,
        }
    }
}

/// As a `skip_serializing_if`, this keeps a `default` out of the schema.
pub fn always<T>(_: &T) -> bool {
    true
}

impl<F: JsonSchema> Field<F> {
    pub const HAS_JSON_SCHEMA: Is<F> = Is(PhantomData);
}

pub trait NoSchema {
    const HAS_JSON_SCHEMA: IsNot = IsNot;
}

impl<F> NoSchema for Field<F> {}
