//! Visiting every place that a DTO can change.
#![allow(unreachable_pub, missing_docs, reason = "reachable through hidden items only")]
#![cfg_attr(not(feature = "derive"), allow(dead_code))]

use alloc::string::String;
use alloc::vec::Vec;

use super::OptionalFields;
use super::shape::Shape;
use crate::{Error, ErrorKind, Presence, path};

/// Lends each of the DTO's `specified_paths` to `visit`. They share one buffer, so a long key is
/// not copied for each place below it.
pub(super) fn for_each<T: ?Sized + OptionalFields>(dto: &T, visit: &mut Visit<'_>) {
    dto.__paths(&mut Paths { path: String::new(), ends: Vec::new(), count: 0, visit });
}

/// The same, but it follows a hand-written `specified_paths`.
pub(crate) fn for_each_specified<T: ?Sized + OptionalFields>(dto: &T, visit: &mut Visit<'_>) {
    if !T::__IS_HAND_WRITTEN {
        return for_each(dto, visit);
    }
    for path in dto.specified_paths() {
        let dots = path.match_indices('.').map(|(at, _)| at);
        let ends: Vec<_> = dots.filter(|&at| path::is_within(&path, &path[..at])).collect();
        visit(Place { path: &path, parent_ends: &ends });
    }
}

type Visit<'v> = dyn FnMut(Place<'_>) + 'v;

/// A place that a DTO can change.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) path: &'a str,
    /// Where each segment but the last ends. Searching the path for that would go through a long key
    /// once for each place below it.
    parent_ends: &'a [usize],
}

/// How a place lies in relation to a path from a list of permissions.
#[derive(PartialEq, Eq)]
pub(crate) enum Relation {
    /// At that path, or below it.
    Within,
    Parent,
    Apart,
}

impl Place<'_> {
    /// Compares this place with the path `listed`. A `*` there matches a segment if `is_starred` says so,
    /// given the segment and its position.
    #[inline]
    pub(crate) fn relation_to(
        self,
        mut listed: &str,
        is_starred: impl Fn(&str, usize) -> bool,
    ) -> Relation {
        let (mut start, mut position) = (0, 0);
        while start < self.path.len() {
            let end = self.parent_ends.get(position).copied().unwrap_or(self.path.len());
            let segment = &self.path[start..end];
            let after_star = listed.strip_prefix('*').filter(|_| is_starred(segment, position));
            listed = match after_star.or_else(|| listed.strip_prefix(segment)) {
                Some("") => return Relation::Within,
                Some(rest) if rest.starts_with('.') => &rest[1..],
                _ => return Relation::Apart,
            };
            (start, position) = (end + 1, position + 1);
        }
        Relation::Parent
    }

    #[cold]
    pub(crate) fn forbidden(self) -> Error {
        Error::new(ErrorKind::Forbidden, "may not be changed").under_path(self.path)
    }
}

/// Whether the DTO can change nothing.
pub fn has_no_paths(dto: &impl OptionalFields) -> bool {
    let mut is_empty = true;
    for_each(dto, &mut |_| is_empty = false);
    is_empty
}

pub struct Paths<'v> {
    path: String,
    /// Where each segment of `path` ends, except the last.
    ends: Vec<usize>,
    /// How many paths have been visited.
    count: usize,
    visit: &'v mut Visit<'v>,
}

impl Paths<'_> {
    /// Visits the current path, as one that can change as a whole.
    pub fn here(&mut self) {
        self.count += 1;
        (self.visit)(Place { path: &self.path, parent_ends: &self.ends });
    }

    pub fn leaf(&mut self, key: &str, presence: Presence) {
        self.member(key, presence, Shape::Leaf, |_| ());
    }

    /// Visits the paths that `open` finds below `key`. If it finds none, visits `key` itself.
    pub fn member(
        &mut self,
        key: &str,
        presence: Presence,
        shape: Shape,
        open: impl FnOnce(&mut Self),
    ) {
        if presence.is_specified() {
            let (parent, depth) = (self.path.len(), self.ends.len());
            self.ends.extend((parent > 0).then_some(parent));
            path::push_key(&mut self.path, key);
            let before = self.count;
            self.content(shape, open);
            if self.count == before {
                self.here();
            }
            self.path.truncate(parent);
            self.ends.truncate(depth);
        }
    }

    /// Like `member`, for a value that has no key of its own.
    pub fn content(&mut self, shape: Shape, open: impl FnOnce(&mut Self)) {
        if matches!(shape, Shape::Leaf | Shape::EmptyIsNull) { self.here() } else { open(self) }
    }

    /// Calls `entry` for each key of a map. If a key cannot be spelled in a path, the map's own
    /// path is visited instead.
    pub fn entries<'a, K: 'a, V: 'a>(
        &mut self,
        map: Option<impl IntoIterator<Item = (&'a K, &'a V)>>,
        name: fn(&K) -> Option<String>,
        entry: impl Fn(&mut Self, &str, &'a V),
    ) {
        for (key, value) in map.into_iter().flatten() {
            let Some(key) = name(key) else { return self.here() };
            entry(self, &key, value);
        }
    }
}
