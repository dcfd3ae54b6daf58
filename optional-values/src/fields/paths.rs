//! Collecting `specified_paths`.
#![allow(unreachable_pub, missing_docs, reason = "reachable through hidden items only")]
#![cfg_attr(not(feature = "derive"), allow(dead_code))]

use alloc::string::String;
use alloc::vec::Vec;

use super::shape::Shape;
use crate::{Presence, path};

#[derive(Default)]
pub struct Paths {
    path: String,
    pub(super) found: Vec<String>,
}

impl Paths {
    /// The current place can change as a whole.
    pub fn here(&mut self) {
        self.found.push(self.path.clone());
    }

    pub fn leaf(&mut self, key: &str, presence: Presence) {
        self.member(key, presence, Shape::Leaf, |_| ());
    }

    /// Lists what `open` finds below `key`, or else `key` itself.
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
            let before = self.found.len();
            self.content(shape, open);
            if self.found.len() == before {
                self.here();
            }
            self.path.truncate(parent);
        }
    }

    /// The same, at the current place.
    pub fn content(&mut self, shape: Shape, open: impl FnOnce(&mut Self)) {
        if matches!(shape, Shape::Leaf | Shape::EmptyIsNull) { self.here() } else { open(self) }
    }

    /// Calls `entry` for each key. If one has no name, the map as a whole can change.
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
