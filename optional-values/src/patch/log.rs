//! The places where two versions of a model differ.

use alloc::string::String;
use alloc::vec::Vec;

use crate::{Presence, path};

/// Collects paths, each with its old and new state.
#[derive(Default)]
pub struct Log {
    path: String,
    pub(super) entries: Vec<(String, Presence, Presence)>,
}

impl Log {
    /// Notes a change at the current path.
    pub(crate) fn record(&mut self, old: Presence, new: Presence) {
        self.entries.push((self.path.clone(), old, new));
    }

    /// Runs `compare` below `key`. A flattened field has none.
    pub(crate) fn under(&mut self, key: Option<&str>, compare: impl FnOnce(&mut Self)) {
        let parent = self.path.len();
        if let Some(key) = key {
            path::push_key(&mut self.path, key);
        }
        compare(self);
        self.path.truncate(parent);
    }

    /// Notes only whether `compare` found anything, as one change with neither state.
    pub(crate) fn conceal(&mut self, compare: impl FnOnce(&mut Self)) {
        let before = self.entries.len();
        compare(self);
        if self.entries.len() > before {
            self.entries.truncate(before);
            self.record(Presence::Unspecified, Presence::Unspecified);
        }
    }
}
