//! An `IndexMap` is a nested map, and keeps its order.

use core::hash::{BuildHasher, Hash};

use indexmap::IndexMap;
use serde::Serialize;

use crate::OptionalFields;
use crate::fields::impls::map_items;
use crate::fields::shape::Shape;
use crate::fields::table::{Pair, Table, accessors, pairs_by_lookup};

impl<K: AsRef<str>, V: Serialize, S> OptionalFields for IndexMap<K, V, S> {
    map_items!();
}

// `IndexMap` is deliberately not `Mergeable`. If it were, turning this feature on would turn a
// warning into an error.
impl<K: Eq + Hash + core::fmt::Display, V, S: BuildHasher + Default> Table for IndexMap<K, V, S> {
    type Key = K;
    type Value = V;
    type Of<W> = IndexMap<K, W, S>;

    accessors!();

    /// In one pass, where `shift_remove` would move the later entries for each key.
    fn remove_all(&mut self, keys: alloc::vec::Vec<K>) {
        if !keys.is_empty() {
            let keys: indexmap::IndexSet<K, S> = keys.into_iter().collect();
            self.retain(|key, _| !keys.contains(key));
        }
    }

    fn pairs<'a>(&'a self, new: &'a Self) -> impl Iterator<Item = Pair<'a, Self>> {
        pairs_by_lookup(self, new)
    }
}
