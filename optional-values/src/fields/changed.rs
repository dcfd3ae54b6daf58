//! The maps of changed fields and changed paths.

use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;
use serde_json::{Map, Value};

use super::OptionalFields;
use super::shape::Shape;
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
    let changed = dto.fields().filter_map(|(name, presence)| {
        let (key, value) = written.remove_entry(name)?;
        match presence {
            Presence::Unspecified => None,
            Presence::Null => Some((key, Value::Null)),
            Presence::Value => Some((key, value)),
        }
    });
    Ok(changed.collect())
}

pub(super) fn paths(
    changed: Map<String, Value>,
    shape_of: fn(&str) -> Option<Shape>,
) -> Map<String, Value> {
    let mut leaves = Vec::with_capacity(changed.len());
    open(changed, shape_of, &mut String::new(), &mut leaves);
    leaves.into_iter().collect()
}

fn open(
    members: Map<String, Value>,
    shape_of: fn(&str) -> Option<Shape>,
    path: &mut String,
    leaves: &mut Vec<(String, Value)>,
) {
    let parent = path.len();
    for (key, value) in members {
        let Some(shape) = shape_of(&key) else { continue };
        path::push_key(path, &key);
        match (shape, value) {
            (Shape::Members(shape_of), Value::Object(members)) => {
                open(members, shape_of, path, leaves);
            }
            (Shape::FreeForm, Value::Object(members)) => {
                open(members, |_| Some(Shape::FreeForm), path, leaves);
            }
            (Shape::EmptyIsNull, value) if value == "" => leaves.push((path.clone(), Value::Null)),
            (_, value) => leaves.push((path.clone(), value)),
        }
        path.truncate(parent);
    }
}
