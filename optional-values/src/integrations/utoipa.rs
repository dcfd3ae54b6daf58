//! What `#[optional(utoipa)]` expands to.
//!
//! `OptionalValue` has no `ToSchema` on purpose. Utoipa's own derive would show the wrapper, and
//! cannot see `not_null` or `required`.

use alloc::vec::Vec;
use core::cell::RefCell;

pub use utoipa;
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{
    AdditionalProperties, Object, OneOfBuilder, Schema, SchemaType, Type,
};

pub type AnySchema = RefOr<Schema>;

/// Where one field allows null.
pub struct Nullability {
    /// The wire name. A flattened field has none.
    pub name: Option<&'static str>,
    /// For the field itself; `None` leaves it as it is.
    pub field: Option<bool>,
    /// In how many levels of maps the entries allow it.
    pub entry_levels: usize,
}

/// Sets what utoipa's derive cannot be told. It loses the null of an `Option<T>` when `T` is a type
/// parameter, lets free-form JSON be null in any case, and has no map of nullable references.
pub fn set_nullability(mut schema: AnySchema, fields: &[Nullability]) -> AnySchema {
    let Some(object) = own_object(&mut schema) else {
        return schema;
    };
    for &Nullability { name, field, entry_levels } in fields {
        let Some(name) = name else {
            allow_null_entries(object, entry_levels);
            continue;
        };
        let Some(member) = object.properties.get_mut(name) else { continue };
        if let RefOr::T(Schema::Object(object)) = member {
            allow_null_entries(object, entry_levels);
            if field == Some(false) && object.schema_type == SchemaType::AnyValue {
                object.schema_type =
                    [Type::Array, Type::Boolean, Type::Number, Type::Object, Type::String]
                        .into_iter()
                        .collect();
            }
        }
        if field == Some(true) {
            allow_null(member);
        }
    }
    schema
}

fn allow_null_entries(map: &mut Object, levels: usize) {
    if levels > 0
        && let Some(AdditionalProperties::RefOr(entry)) = map.additional_properties.as_deref_mut()
    {
        if let RefOr::T(Schema::Object(inner)) = entry {
            allow_null_entries(inner, levels - 1);
        }
        allow_null(entry);
    }
}

fn allow_null(schema: &mut AnySchema) {
    if !allows_null(schema) {
        *schema =
            OneOfBuilder::new().item(schema.clone()).item(Object::with_type(Type::Null)).into();
    }
}

/// Flattened structs come first in an `allOf`, and the struct's own members last.
fn own_object(schema: &mut AnySchema) -> Option<&mut Object> {
    match schema {
        RefOr::T(Schema::Object(object)) => Some(object),
        RefOr::T(Schema::AllOf(parts)) => own_object(parts.items.last_mut()?),
        _ => None,
    }
}

fn allows_null(schema: &AnySchema) -> bool {
    let types = match schema {
        RefOr::T(Schema::Object(object)) => &object.schema_type,
        RefOr::T(Schema::Array(array)) => &array.schema_type,
        RefOr::T(Schema::OneOf(choices)) => return choices.items.iter().any(allows_null),
        RefOr::T(Schema::AnyOf(choices)) => return choices.items.iter().any(allows_null),
        _ => return false,
    };
    match types {
        SchemaType::Type(only) => *only == Type::Null,
        SchemaType::Array(several) => several.contains(&Type::Null),
        SchemaType::AnyValue => true,
    }
}

/// Collects the components of `T`, unless that is already going on further up. A macro cannot tell
/// from a name whether a type refers to itself.
pub fn unless_within<T>(collect: impl FnOnce()) {
    std::thread_local!(static OPEN: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) });

    struct Close;

    impl Drop for Close {
        fn drop(&mut self) {
            OPEN.with_borrow_mut(Vec::pop);
        }
    }

    let name = core::any::type_name::<T>();
    if !OPEN.with_borrow(|open| open.contains(&name)) {
        OPEN.with_borrow_mut(|open| open.push(name));
        let _close = Close;
        collect();
    }
}

super::warn_if!(
    utoipa::ToSchema,
    described_by_utoipa,
    "a derived `ToSchema` cannot see this rule, and would be wrong; replace that derive with \
     `#[optional(utoipa)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the \
     struct"
);
super::warn_if!(
    utoipa::IntoParams,
    described_as_parameters,
    "`IntoParams` cannot see this rule, and would call the parameter optional; add `#[param(required = true)]`"
);
