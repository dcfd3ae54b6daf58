//! One path from a list of permissions, checked against the shape of the patch.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::fields::paths::{Place, Relation};
use crate::fields::shape::{Described, Role, Shape};
use crate::wire::wording;
use crate::{Error, ErrorKind, json, path};

#[derive(Clone, Default)]
pub(super) struct Listed {
    /// With the escapes that a patch's own paths have.
    pub(super) path: String,
    /// The position of each `*`, and the segments that it does not stand for.
    stars: Vec<(usize, Vec<String>)>,
}

impl Listed {
    pub(super) fn new(text: &str, mut shape: Shape, is_except: bool) -> Result<Self, Error> {
        let invalid = |problem| Error::new(ErrorKind::InvalidPath, problem).under_path(text);
        if text.is_empty() {
            return Err(invalid("the empty path names no field; remove it".into()));
        }
        let mut this = Self::default();
        for (position, key) in json::split_path(text)?.iter().enumerate() {
            let object = Object::of(shape).ok_or_else(|| invalid(replaced_whole(&this.path)))?;
            shape = object.member(key, is_except).map_err(invalid)?;
            if key == "*" && object.names().all(|name| name != key) {
                this.stars.push((position, object.names().map(path::escape_key).collect()));
            }
            path::push_key(&mut this.path, key);
        }
        Ok(this)
    }

    #[inline]
    pub(super) fn relation_of(&self, place: Place<'_>) -> Relation {
        // The usual case is much faster if the compiler can see that there is no `*`.
        if self.stars.is_empty() {
            place.relation_to(&self.path, |_, _| false)
        } else {
            self.relation_with_stars(place)
        }
    }

    #[inline(never)]
    fn relation_with_stars(&self, place: Place<'_>) -> Relation {
        place.relation_to(&self.path, |segment, position| {
            let star = self.stars.iter().find(|(at, _)| *at == position);
            star.is_some_and(|(_, fields)| fields.iter().all(|field| field != segment))
        })
    }
}

fn replaced_whole(parent: &str) -> String {
    if parent.is_empty() {
        return "this patch is one change as a whole, so it has no paths; remove this one".into();
    }
    format!("a path cannot lead into `{parent}`, which is changed as a whole; write `{parent}`")
}

/// The shape of a value that may have any members, for all that we know.
const UNKNOWN: Shape = Shape::Members(|| const { &[Described::flattened("", Shape::Leaf)] });

/// The keys of one object in a patch.
#[derive(Default)]
struct Object {
    /// Its fields, and those of the structs that it flattens.
    fields: Vec<Described>,
    /// If it is a map, or has a catch-all map: the shape of the values.
    entries: Option<Shape>,
    /// It has fields whose keys only a codec or a hand-written impl knows.
    has_unknown_fields: bool,
}

impl Object {
    /// `None` if a value of this shape is changed as a whole.
    fn of(shape: Shape) -> Option<Self> {
        let mut this = Self { entries: shape.catch_all(), ..Self::default() };
        this.add(shape.members(), Role::Tracked);
        (this.entries.is_some() || matches!(shape, Shape::Members(_))).then_some(this)
    }

    /// Adds `fields`, which were flattened into this object by a field that has the role `outer`.
    fn add(&mut self, fields: &[Described], outer: Role) {
        for field in fields {
            let role = if outer == Role::Tracked { field.role } else { outer };
            match (field.name, field.shape) {
                (Some(_), _) => self.fields.push(field.role(role)),
                (None, Shape::Members(members)) => self.add(members(), role),
                (None, Shape::Entries(_) | Shape::FreeForm) => {}
                (None, _) => self.has_unknown_fields |= role == Role::Tracked,
            }
        }
    }

    /// The wire names of the fields that a patch can change.
    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.fields.iter().filter(|field| can_change(field)).filter_map(|field| field.name)
    }

    /// The shape of the member `key`, or what is wrong with that key.
    fn member(&self, key: &str, is_except: bool) -> Result<Shape, String> {
        let is_named = |field: &&Described| field.name == Some(key);
        if let Some(field) = self.fields.iter().filter(is_named).find(|field| can_change(field)) {
            return Ok(field.shape);
        }
        let is_meant = |field: &&Described| {
            let is_alike = |name: &str| wording::letters(name) == wording::letters(key);
            field.ident == key
                || field.own_keys().contains(&key)
                || field.name.is_some_and(is_alike)
        };
        match (self.fields.iter().find(is_meant), self.entries) {
            (Some(field @ Described { name: Some(name), .. }), _) if can_change(field) => {
                Err(format!("a path has wire names; write `{name}` for `{key}`"))
            }
            (Some(_), _) => Err(format!(
                "no patch changes `{key}`, as it is `read_only`, `skip` or `untracked`; remove this path"
            )),
            _ if self.has_unknown_fields && (is_except || key == "*") => Err(format!(
                "this type cannot tell its keys, so `{key}` cannot be checked; use `Permissions::only`, \
                 and name each key that is allowed"
            )),
            _ if self.has_unknown_fields => Ok(UNKNOWN),
            (None, Some(values)) => Ok(values),
            (None, None) => {
                let suggestion = wording::suggestion(key, self.names()).unwrap_or_default();
                let names = self.names().collect::<Vec<_>>().join("`, `");
                Err(format!("there is no field `{key}`{suggestion}; write one of `{names}`"))
            }
        }
    }
}

fn can_change(field: &Described) -> bool {
    matches!(field.role, Role::Tracked | Role::Applied)
}
