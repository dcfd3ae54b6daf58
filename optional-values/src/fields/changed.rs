//! The maps of changed fields and changed paths.

use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;
use serde_json::{Map, Value};

use super::OptionalFields;
use super::shape::{Described, Role, Shape, Tagging};
use crate::path::Budget;
use crate::{Error, ErrorKind, Presence, json, path};

pub(super) fn fields<T: ?Sized + OptionalFields + Serialize>(
    dto: &T,
) -> Result<Map<String, Value>, Error> {
    let Value::Object(mut written) = json::to_value(dto)? else {
        return Err(Error::new(ErrorKind::Unwritable, "the value is not written as an object"));
    };
    if T::__WRITES_CHANGES_ONLY {
        return Ok(written);
    }
    let changed = dto.__written_fields().filter_map(|(name, presence)| {
        let (key, value) = written.remove_entry(&*name)?;
        match presence {
            Presence::Unspecified => None,
            Presence::Null => Some((key, Value::Null)),
            Presence::Value => Some((key, value)),
        }
    });
    Ok(changed.collect())
}

#[inline]
pub(super) fn paths(
    changed: Map<String, Value>,
    shape: Shape,
) -> Result<Map<String, Value>, Error> {
    let mut leaves = Leaves { found: Vec::with_capacity(changed.len()), budget: Budget::default() };
    leaves.object("", shape, changed)?;
    Ok(leaves.found.into_iter().collect())
}

struct Leaves {
    found: Vec<(String, Value)>,
    budget: Budget,
}

impl Leaves {
    #[inline]
    fn member(
        &mut self,
        parent: &str,
        key: String,
        shape: Shape,
        value: Value,
    ) -> Result<(), Error> {
        let path = path::child(parent, key);
        self.budget.spend(path.len())?;
        match (shape, value) {
            (Shape::EmptyIsNull, value) if value == "" => {
                self.found.push((path, Value::Null));
            }
            (
                Shape::FreeForm | Shape::Entries(_) | Shape::Members(_) | Shape::Variants(..),
                Value::Object(members),
            ) => {
                self.object(&path, shape, members)?;
            }
            (_, value) => self.found.push((path, value)),
        }
        Ok(())
    }

    #[inline]
    fn object(
        &mut self,
        path: &str,
        shape: Shape,
        mut members: Map<String, Value>,
    ) -> Result<(), Error> {
        if let Shape::Variants(tagging, variants) = shape {
            return self.variant(path, tagging, variants(), members);
        }
        self.named(path, shape.members(), &mut members)?;
        if members.is_empty() {
            return Ok(());
        }
        let is_open = |field: &Described| field.role == Role::Tracked && field.is_open();
        let unlisted = matches!(shape, Shape::Leaf) || shape.members().iter().any(is_open);
        if let Some(shape) = shape.catch_all().or(unlisted.then_some(Shape::Leaf)) {
            for (key, value) in members {
                self.member(path, key, shape, value)?;
            }
        }
        Ok(())
    }

    /// Takes the members that `fields` describe out of a serialized object, and adds their paths.
    #[inline]
    fn named(
        &mut self,
        path: &str,
        fields: &[Described],
        members: &mut Map<String, Value>,
    ) -> Result<(), Error> {
        for field in fields.iter().filter(|field| field.role != Role::Reserved) {
            match (field.name.and_then(|name| members.remove_entry(name)), field.role) {
                (Some((key, value)), Role::Tracked) => {
                    self.member(path, key, field.shape, value)?;
                }
                (None, Role::Tracked) if field.name.is_none() => {
                    self.named(path, field.shape.members(), members)?;
                }
                (None, _) if field.name.is_none() => members.retain(|key, _| !field.takes(key)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Adds the paths of an enum's patch. Its tag counts as one more changed field, beside the
    /// variant's content.
    #[inline]
    fn variant(
        &mut self,
        path: &str,
        tagging: Tagging,
        variants: &'static [Described],
        members: Map<String, Value>,
    ) -> Result<(), Error> {
        let mut tagged = Value::Object(members);
        let found = tagging.find(variants, &tagged);
        let mut members = tagged.as_object_mut().map(core::mem::take).unwrap_or_default();
        if let Tagging::Internal(tag) | Tagging::Adjacent(tag, _) = tagging
            && let Some(name) = members.remove(tag)
        {
            self.member(path, tag.into(), Shape::Leaf, name)?;
        }
        match found {
            Some((variant, Some(_))) => members
                .into_iter()
                .try_for_each(|(key, content)| self.member(path, key, variant.shape, content)),
            found => {
                self.object(path, found.map_or(Shape::Leaf, |(variant, _)| variant.shape), members)
            }
        }
    }
}
