//! Between nested JSON and a map of leaf paths.

use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;

use serde_json::Value;

use super::merge::Object;
use super::segments::{self, Segment};
use crate::path::Budget;
use crate::{Error, ErrorKind};

/// Returns each leaf under its path. Nulls and empty containers are leaves too.
///
/// Do not call this on a stranger's body: a long key is copied into every path below it, so a small
/// body can take gigabytes. [`flatten_with`] has a limit on that.
///
/// ```
/// use optional_values::json::{flatten, unflatten};
/// use serde_json::{Value, json};
///
/// let nested = json!({"a": {"b": null, "c": [1, {}]}});
/// let flat = flatten(nested.as_object().unwrap());
/// assert_eq!(json!(flat), json!({"a.b": null, "a.c.0": 1, "a.c.1": {}}));
/// assert_eq!(Value::from(unflatten(flat)?), nested);
/// # Ok::<(), optional_values::Error>(())
/// ```
#[must_use]
#[inline]
pub fn flatten(object: &Object) -> Object {
    let extend = |path: &mut String, segment: &Segment<'_>, _| {
        segment.push_onto(path);
        Ok::<(), Infallible>(())
    };
    let Ok(leaves) = leaves(object, extend);
    leaves.into_iter().collect()
}

/// [`flatten`] with another separator and no escaping, for names such as `company_id`.
///
/// ```
/// use serde_json::json;
///
/// let nested = json!({"company": {"id": 7}});
/// let flat = optional_values::json::flatten_with(nested.as_object().unwrap(), "_")?;
/// assert_eq!(flat["company_id"], 7);
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If two leaves get the same name. That name is the error's path. Or if the names longer than
/// 256 bytes total more than 16 MiB.
#[inline]
pub fn flatten_with(object: &Object, separator: &str) -> Result<Object, Error> {
    let mut budget = Budget::default();
    let join = |name: &mut String, segment: &Segment<'_>, is_first: bool| {
        if !is_first {
            name.push_str(separator);
        }
        name.push_str(&segment.to_key());
        budget.spend(name.len())
    };
    let mut flat = Object::new();
    for (name, leaf) in leaves(object, join)? {
        insert_new(&mut flat, name, leaf)?;
    }
    Ok(flat)
}

/// Adds a member, unless its key is taken.
#[inline]
pub(crate) fn insert_new(object: &mut Object, key: String, value: Value) -> Result<(), Error> {
    if object.contains_key(&key) {
        return Err(Error::new(ErrorKind::Conflict, "two members would have this key").under(&key));
    }
    object.insert(key, value);
    Ok(())
}

/// Visits each leaf with its name. `extend` adds a segment to a name, and is told whether it is the
/// first.
fn leaves<E>(
    object: &Object,
    extend: impl FnMut(&mut String, &Segment<'_>, bool) -> Result<(), E>,
) -> Result<Vec<(String, Value)>, E> {
    let mut walk = Leaves { extend, name: String::new(), found: Vec::new() };
    for (key, value) in object {
        walk.visit(&Segment::Key(key.into()), value, true)?;
    }
    Ok(walk.found)
}

struct Leaves<F> {
    extend: F,
    name: String,
    found: Vec<(String, Value)>,
}

impl<E, F: FnMut(&mut String, &Segment<'_>, bool) -> Result<(), E>> Leaves<F> {
    fn visit(&mut self, segment: &Segment<'_>, value: &Value, is_first: bool) -> Result<(), E> {
        let parent = self.name.len();
        (self.extend)(&mut self.name, segment, is_first)?;
        match value {
            Value::Object(members) if !members.is_empty() => {
                for (key, member) in members {
                    self.visit(&Segment::Key(key.into()), member, false)?;
                }
            }
            Value::Array(elements) if !elements.is_empty() => {
                for (index, element) in elements.iter().enumerate() {
                    self.visit(&Segment::Index(index), element, false)?;
                }
            }
            leaf => self.found.push((self.name.clone(), leaf.clone())),
        }
        self.name.truncate(parent);
        Ok(())
    }
}

/// The inverse of [`flatten`]. The keys may come in any order.
///
/// ```
/// use optional_values::json::unflatten;
/// use serde_json::{Map, json};
///
/// let settings = [("columns.1.align", json!(null)), ("columns.0.align", json!("left"))];
/// let nested = unflatten(Map::from_iter(settings.map(|(path, value)| (path.into(), value))))?;
/// assert_eq!(nested["columns"], json!([{"align": "left"}, {"align": null}]));
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If a path is malformed or has more than 128 segments, an index leaves a gap, or two paths
/// conflict, as `a` and `a.b` do.
#[inline]
pub fn unflatten(flat: Object) -> Result<Object, Error> {
    let (paths, values): (Vec<_>, Vec<_>) = flat.into_iter().unzip();
    let mut assembly = Assembly::with_capacity(paths.len());
    for (path, value) in paths.iter().zip(values) {
        assembly.add(segments::parse(path)?, value);
    }
    assembly.finish()
}

/// Builds an object from values and their paths.
pub(crate) struct Assembly<'a>(Vec<Leaf<'a>>);

struct Leaf<'a> {
    path: Vec<Segment<'a>>,
    value: Value,
    /// How many leaves were added before this one.
    place: usize,
}

impl<'a> Assembly<'a> {
    pub(crate) fn with_capacity(leaves: usize) -> Self {
        Self(Vec::with_capacity(leaves))
    }

    pub(crate) fn add(&mut self, path: Vec<Segment<'a>>, value: Value) {
        self.0.push(Leaf { path, value, place: self.0.len() });
    }

    /// Builds the object. Sorting puts the leaves of each container side by side, with the indices
    /// in order. So a huge index is seen as a gap, and never causes an allocation.
    #[inline]
    pub(crate) fn finish(self) -> Result<Object, Error> {
        let Self(mut leaves) = self;
        if let Some(Leaf { path, .. }) =
            leaves.iter().find(|leaf| !matches!(leaf.path.first(), Some(Segment::Key(_))))
        {
            let problem =
                r"a path into an object starts with a key; one made of digits starts with `\`";
            return Err(
                Error::new(ErrorKind::InvalidPath, problem).under_path(&segments::join(path))
            );
        }
        leaves.sort_by(|a, b| a.path.cmp(&b.path));
        object(&mut leaves, 0)
    }
}

/// `leaves` share their first `depth` segments, and there is at least one.
#[inline]
fn value(leaves: &mut [Leaf<'_>], depth: usize) -> Result<Value, Error> {
    let (first, last) = (&leaves[0].path, &leaves[leaves.len() - 1].path);
    match (first.get(depth), last.get(depth)) {
        (None, _) if leaves.len() == 1 => Ok(leaves[0].value.take()),
        (Some(Segment::Key(_)), Some(Segment::Key(_))) => object(leaves, depth).map(Value::Object),
        (Some(Segment::Index(_)), Some(Segment::Index(_))) => array(leaves, depth),
        _ => {
            let conflict = Error::new(
                ErrorKind::Conflict,
                format_args!("conflicts with `{}`", segments::join(first)),
            );
            Err(conflict.under_path(&segments::join(last)))
        }
    }
}

fn children<'a, 'p>(
    leaves: &'a mut [Leaf<'p>],
    depth: usize,
) -> impl Iterator<Item = &'a mut [Leaf<'p>]> {
    leaves.chunk_by_mut(move |a, b| a.path[depth] == b.path[depth])
}

#[inline]
fn object(leaves: &mut [Leaf<'_>], depth: usize) -> Result<Object, Error> {
    let member =
        |child: &mut [Leaf<'_>]| Ok((child[0].path[depth].to_key(), value(child, depth + 1)?));
    if !keeps_order() {
        return children(leaves, depth).map(member).collect();
    }
    let mut children: Vec<_> = children(leaves, depth).collect();
    children.sort_by_cached_key(|child| child.iter().map(|leaf| leaf.place).min());
    children.into_iter().map(member).collect()
}

/// Whether `serde_json` has `preserve_order` on. Without that feature, an object has the size of a
/// `BTreeMap`.
const fn keeps_order() -> bool {
    size_of::<Object>() != size_of::<alloc::collections::BTreeMap<String, Value>>()
}

#[inline]
fn array(leaves: &mut [Leaf<'_>], depth: usize) -> Result<Value, Error> {
    let element = |(index, child): (usize, &mut [Leaf<'_>])| {
        if child[0].path[depth] != Segment::Index(index) {
            let gap = Error::new(
                ErrorKind::InvalidPath,
                format_args!("leaves a gap: index {index} is missing"),
            );
            return Err(gap.under_path(&segments::join(&child[0].path)));
        }
        value(child, depth + 1)
    };
    children(leaves, depth).enumerate().map(element).collect()
}
