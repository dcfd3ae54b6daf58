//! The maps that can be patched key by key.
#![allow(missing_docs)]

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::Display;

/// A key, with its value in an old and in a new map.
pub(crate) type Pair<'a, M> =
    (&'a <M as Table>::Key, Option<&'a <M as Table>::Value>, Option<&'a <M as Table>::Value>);

#[diagnostic::on_unimplemented(
    note = "the keys of a nested map implement `Display`, for paths in errors"
)]
pub trait Table:
    IntoIterator<Item = (Self::Key, Self::Value)> + FromIterator<(Self::Key, Self::Value)>
{
    type Key: Display;
    type Value;
    /// The same kind of map, with other values.
    type Of<V>: Table<Key = Self::Key, Value = V>;

    fn get(&self, key: &Self::Key) -> Option<&Self::Value>;
    fn get_mut(&mut self, key: &Self::Key) -> Option<&mut Self::Value>;
    fn insert(&mut self, key: Self::Key, value: Self::Value);
    fn remove_all(&mut self, keys: Vec<Self::Key>);
    /// Each key of either map.
    fn pairs<'a>(&'a self, new: &'a Self) -> impl Iterator<Item = Pair<'a, Self>>;
}

macro_rules! accessors {
    () => {
        fn get(&self, key: &K) -> Option<&V> {
            self.get(key)
        }

        fn get_mut(&mut self, key: &K) -> Option<&mut V> {
            self.get_mut(key)
        }

        fn insert(&mut self, key: K, value: V) {
            self.insert(key, value);
        }
    };
    (and remove_all) => {
        accessors!();

        fn remove_all(&mut self, keys: Vec<K>) {
            for key in keys {
                self.remove(&key);
            }
        }
    };
}
#[cfg(feature = "indexmap")]
pub(crate) use accessors;

impl<K: Ord + Display, V> Table for BTreeMap<K, V> {
    type Key = K;
    type Value = V;
    type Of<W> = BTreeMap<K, W>;

    accessors!(and remove_all);

    fn pairs<'a>(&'a self, new: &'a Self) -> impl Iterator<Item = Pair<'a, Self>> {
        let (mut old, mut new) = (self.iter().peekable(), new.iter().peekable());
        core::iter::from_fn(move || {
            let order = match (old.peek(), new.peek()) {
                (Some(old), Some(new)) => old.0.cmp(new.0),
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let (old, new) = (old.next_if(|_| order.is_le()), new.next_if(|_| order.is_ge()));
            Some((old.or(new)?.0, old.map(|entry| entry.1), new.map(|entry| entry.1)))
        })
    }
}

#[cfg(feature = "std")]
impl<K, V, S> Table for std::collections::HashMap<K, V, S>
where
    K: Eq + core::hash::Hash + Display,
    S: core::hash::BuildHasher + Default,
{
    type Key = K;
    type Value = V;
    type Of<W> = std::collections::HashMap<K, W, S>;

    accessors!(and remove_all);

    fn pairs<'a>(&'a self, new: &'a Self) -> impl Iterator<Item = Pair<'a, Self>> {
        pairs_by_lookup(self, new)
    }
}

/// Each key of either map: those of the new one first, in its order.
#[cfg(any(feature = "std", feature = "indexmap"))]
pub(crate) fn pairs_by_lookup<'a, M: Table>(
    old: &'a M,
    new: &'a M,
) -> impl Iterator<Item = Pair<'a, M>>
where
    &'a M: IntoIterator<Item = (&'a M::Key, &'a M::Value)>,
{
    let current = <&M>::into_iter(new).map(|(key, value)| (key, old.get(key), Some(value)));
    let removed = <&M>::into_iter(old).filter(|(key, _)| new.get(key).is_none());
    current.chain(removed.map(|(key, value)| (key, Some(value), None)))
}
