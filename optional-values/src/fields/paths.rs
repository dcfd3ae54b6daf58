//! Visiting every place that a DTO can change.
#![allow(unreachable_pub, missing_docs, reason = "reachable through hidden items only")]
#![cfg_attr(not(feature = "derive"), allow(dead_code))]

use alloc::string::String;

use super::OptionalFields;
use super::shape::Shape;
use crate::{Presence, path};

/// Lends each of the DTO's `specified_paths` to `visit`. They share one buffer, so a long key is
/// not copied for each place below it.
pub(super) fn for_each<T: ?Sized + OptionalFields>(dto: &T, visit: &mut dyn FnMut(&str)) {
    dto.__paths(&mut Paths { path: String::new(), count: 0, visit });
}

/// The same, but it follows a hand-written `specified_paths`.
pub(crate) fn for_each_specified<T: ?Sized + OptionalFields>(dto: &T, visit: &mut dyn FnMut(&str)) {
    if T::__IS_HAND_WRITTEN {
        for path in dto.specified_paths() {
            visit(&path);
        }
    } else {
        for_each(dto, visit);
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
    /// How many paths have been visited.
    count: usize,
    visit: &'v mut dyn FnMut(&str),
}

impl Paths<'_> {
    /// Visits the current path, as one that can change as a whole.
    pub fn here(&mut self) {
        self.count += 1;
        (self.visit)(&self.path);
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
            let parent = self.path.len();
            path::push_key(&mut self.path, key);
            let before = self.count;
            self.content(shape, open);
            if self.count == before {
                self.here();
            }
            self.path.truncate(parent);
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
