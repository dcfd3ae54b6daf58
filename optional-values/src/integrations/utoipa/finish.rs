//! Corrects the schema that utoipa's derive gives for a mirror struct.
//!
//! That derive loses the null of an `Option<T>` when `T` is a type parameter. It always lets
//! free-form JSON be null. It cannot describe a map of nullable references. It puts a list's
//! `readOnly` on the items. And it does not let an enum's tag into an object that refuses unknown
//! keys.

use core::marker::PhantomData;

use super::library::PartialSchema;
use super::library::openapi::RefOr;
use super::library::openapi::schema::{
    AdditionalProperties, Object, OneOfBuilder, Schema, SchemaType, Type,
};
use crate::fields::probe::{Field, SecondChoice};
use crate::integrations::utoipa::unless_within;

pub type AnySchema = RefOr<Schema>;

/// A type of which this version of utoipa is asked for a schema.
pub struct SchemaOf<T>(PhantomData<T>);

impl<T: PartialSchema> Field<SchemaOf<T>> {
    /// The type's schema. It is `None` if we are already inside that schema, as with a recursive
    /// type.
    pub fn schema(&self) -> Option<AnySchema> {
        let mut schema = None;
        unless_within::<PhantomData<T>>(|| schema = Some(T::schema()));
        schema
    }
}

impl<T> SecondChoice<SchemaOf<T>> {
    pub fn schema(&self) -> Option<AnySchema> {
        None
    }
}

/// A field, or the content of a newtype or a variant.
pub struct PropertyFix {
    /// The variant's position in the schema.
    pub variant: Option<usize>,
    pub position: Position,
    /// Whether it accepts null. `None` keeps what utoipa said.
    pub is_nullable: Option<bool>,
    /// For nested maps: how many levels of them accept null as a value.
    pub entry_levels: usize,
    pub is_read_only: bool,
    pub is_write_only: bool,
}

/// Where a member is, in the object that holds it.
pub enum Position {
    Key(&'static str),
    /// It is flattened, or is all of a newtype.
    Whole,
    /// It is the content of an internally tagged variant, with this tag. The function gives its
    /// schema, in case utoipa wrote only a reference.
    Beside(&'static str, fn() -> Option<AnySchema>),
}

pub fn finish(mut schema: AnySchema, members: &[PropertyFix]) -> AnySchema {
    for member in members {
        let owner = match (member.variant, &mut schema) {
            (Some(index), RefOr::T(Schema::OneOf(variants))) => variants.items.get_mut(index),
            (Some(_), _) => None,
            (None, schema) => Some(schema),
        };
        owner.and_then(|owner| member.finish_in(owner));
    }
    schema
}

impl PropertyFix {
    fn finish_in(&self, owner: &mut AnySchema) -> Option<()> {
        match self.position {
            Position::Key(key) => self.property(own_object(owner)?.properties.get_mut(key)?),
            Position::Whole => allow_null_entries(own_object(owner)?, self.entry_levels),
            Position::Beside(tag, resolve) => {
                let RefOr::T(Schema::AllOf(parts)) = owner else { return None };
                let content = without_annotations(parts.items.first_mut()?);
                self.property(content);
                if !matches!(content, RefOr::Ref(_)) {
                    admit(content, tag);
                } else if let Some(mut resolved) = resolve()
                    && admit(&mut resolved, tag)
                {
                    *content = resolved;
                }
            }
        }
        Some(())
    }

    fn property(&self, property: &mut AnySchema) {
        match without_annotations(property) {
            RefOr::T(Schema::Object(object)) => {
                allow_null_entries(object, self.entry_levels);
                if self.is_nullable == Some(false) && object.schema_type == SchemaType::AnyValue {
                    let all =
                        [Type::Array, Type::Boolean, Type::Number, Type::Object, Type::String];
                    object.schema_type = all.into_iter().collect();
                }
            }
            // A `oneOf` must have exactly one match, so only one of its choices may accept null.
            RefOr::T(Schema::OneOf(choices))
                if choices.items.len() == 2 && choices.items.iter().all(allows_null) =>
            {
                // Utoipa 6 adds its null last, and utoipa 5 first.
                let is_null = |it: &AnySchema| matches!(it, RefOr::T(Schema::Object(it)) if it.schema_type == Type::Null.into());
                choices.items.remove(choices.items.iter().rposition(is_null).unwrap_or(1));
            }
            _ => {}
        }
        if self.is_nullable == Some(true) {
            allow_null(property);
        }
        if self.is_read_only || self.is_write_only {
            self.mark(property);
        }
    }

    /// Sets `readOnly` and `writeOnly`: as extensions, where the schema has no fields for them.
    fn mark(&self, property: &mut AnySchema) {
        let marks = (self.is_read_only.then_some(true), self.is_write_only.then_some(true));
        if super::set_marks(property, marks) {
            return;
        }
        let extensions = match property {
            RefOr::T(Schema::OneOf(it)) => &mut it.extensions,
            RefOr::T(Schema::Array(it)) => &mut it.extensions,
            RefOr::T(Schema::AllOf(it)) => &mut it.extensions,
            RefOr::T(Schema::AnyOf(it)) => &mut it.extensions,
            _ => return,
        };
        for (name, _) in
            [("readOnly", marks.0), ("writeOnly", marks.1)].into_iter().filter(|it| it.1.is_some())
        {
            extensions.get_or_insert_default().insert(name.into(), true.into());
        }
    }
}

/// The schema inside its annotations. Utoipa annotates an inline schema by putting it into an
/// `allOf` with an object. That would require an object, so the type of the annotations is changed
/// to any. Utoipa 5 puts it into a `oneOf` of its own instead.
fn without_annotations(schema: &mut AnySchema) -> &mut AnySchema {
    let is_annotated = if let RefOr::T(Schema::AllOf(parts)) = schema
        && let [_, RefOr::T(Schema::Object(notes))] = parts.items.as_mut_slice()
        && notes.properties.is_empty()
        && notes.additional_properties.is_none()
    {
        notes.schema_type = SchemaType::AnyValue;
        true
    } else {
        matches!(schema, RefOr::T(Schema::OneOf(only)) if only.items.len() == 1)
    };
    match (is_annotated, schema) {
        (true, RefOr::T(Schema::AllOf(parts))) => &mut parts.items[0],
        (true, RefOr::T(Schema::OneOf(only))) => &mut only.items[0],
        (_, schema) => schema,
    }
}

/// Lets `tag` into each object that restricts its keys, and tells whether there was one.
fn admit(schema: &mut AnySchema, tag: &str) -> bool {
    match schema {
        RefOr::T(Schema::Object(object)) if object.additional_properties.is_some() => {
            object.property_names = None;
            object.properties.insert(tag.into(), Object::with_type(Type::String).into());
            true
        }
        RefOr::T(Schema::AllOf(parts)) => {
            parts.items.iter_mut().filter_map(|part| admit(part, tag).then_some(())).count() > 0
        }
        // Utoipa 5 gives an inline schema a description by wrapping it in this way.
        RefOr::T(Schema::OneOf(only)) if only.items.len() == 1 => admit(&mut only.items[0], tag),
        _ => false,
    }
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
