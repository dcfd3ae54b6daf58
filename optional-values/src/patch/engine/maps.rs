//! Maps that are patched key by key.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::Display;

use super::{Compare, Log, Member, Strategy};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::probe::{Nullable, Rule};
use crate::patch::ErasedCommit;
use crate::{Error, Presence};

/// A key, with its value in an old and in a new map.
type Pair<'a, M> =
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
    fn remove(&mut self, key: &Self::Key) -> Option<Self::Value>;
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

        fn remove(&mut self, key: &K) -> Option<V> {
            self.remove(key)
        }
    };
}

impl<K: Ord + Display, V> Table for BTreeMap<K, V> {
    type Key = K;
    type Value = V;
    type Of<W> = BTreeMap<K, W>;

    accessors!();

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

    accessors!();

    fn pairs<'a>(&'a self, new: &'a Self) -> impl Iterator<Item = Pair<'a, Self>> {
        let current = new.iter().map(|(key, value)| (key, self.get(key), Some(value)));
        let removed = self.iter().filter(|(key, _)| !new.contains_key(key));
        current.chain(removed.map(|(key, value)| (key, Some(value), None)))
    }
}

/// The patch is a map of [`Entry`]: null removes the key, and `S` deals with a
/// value.
#[derive(Clone, Copy)]
pub struct PerKey<S>(pub S);

/// A value in a map that is a patch. It is there, so a `None` is a null.
pub trait Entry {
    type Patch;

    fn into_states(self) -> OptionalValue<Self::Patch>;
    fn from_states(states: OptionalValue<Self::Patch>) -> Self;
}

impl<F: Nullable> Entry for F {
    type Patch = F::Inner;

    fn into_states(self) -> OptionalValue<F::Inner> {
        Nullable::into_states(self, Rule::Required)
    }

    fn from_states(states: OptionalValue<F::Inner>) -> Self {
        Nullable::from_states(states)
    }
}

#[cfg(feature = "json")]
impl Entry for serde_json::Value {
    type Patch = Self;

    fn into_states(self) -> OptionalValue<Self> {
        crate::json::lookup::in_three_states(Some(self))
    }

    fn from_states(states: OptionalValue<Self>) -> Self {
        states.into_value().unwrap_or_default()
    }
}

type EntryPatch<M> = <<M as Table>::Value as Entry>::Patch;

enum Step<V, C> {
    Remove,
    Insert(V),
    Merge(C),
}

fn under(key: &impl Display) -> impl Fn(Error) -> Error {
    |error| error.under(&key.to_string())
}

impl<S: Strategy<EntryPatch<M>>, M: Table<Value: Entry>> Strategy<M> for PerKey<S> {
    type Target = M::Of<S::Target>;

    fn merges(self, _: &M) -> bool {
        true
    }

    fn stage<'p>(
        self,
        patch: M,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, S, M>, Error>
    where
        Self: 'p,
        M: 'p,
    {
        let patch = patch.into_iter();
        let mut steps = Vec::with_capacity(patch.size_hint().0);
        for (key, entry) in patch {
            let step = match entry.into_states() {
                Unspecified => continue,
                Null => Ok(Step::Remove),
                Value(patch) => match self.0.merges(&patch).then(|| target.get(&key)).flatten() {
                    Some(current) => self.0.stage(patch, current).map(Step::Merge),
                    None => self.0.build(patch).map(Step::Insert),
                },
            };
            let step = step.map_err(under(&key))?;
            steps.push((key, step));
        }
        let commit: ErasedCommit<'p, Self::Target> = Box::new(move |target| {
            for (key, step) in steps {
                match step {
                    Step::Remove => drop(target.remove(&key)),
                    Step::Insert(value) => target.insert(key, value),
                    Step::Merge(commit) => target.get_mut(&key).map_or((), commit),
                }
            }
        });
        Ok(commit)
    }

    fn build(self, patch: M) -> Result<Self::Target, Error> {
        let values = patch
            .into_iter()
            .filter_map(|(key, entry)| Some((key, entry.into_states().into_value()?)));
        values
            .map(|(key, patch)| self.0.build(patch).map_err(under(&key)).map(|value| (key, value)))
            .collect()
    }

    fn compose(self, mut first: M, second: M) -> Result<M, Error> {
        let member = Member { strategy: self.0, rule: Rule::Optional, name: None };
        for (key, later) in second {
            let earlier = first.remove(&key).map_or(Unspecified, Entry::into_states);
            let both = member.compose(earlier, later.into_states()).map_err(under(&key))?;
            if both.is_specified() {
                first.insert(key, Entry::from_states(both));
            }
        }
        Ok(first)
    }
}

impl<S: Compare<EntryPatch<M>>, M: Table<Key: Clone, Value: Entry>> Compare<M> for PerKey<S> {
    fn diff(self, old: &Self::Target, new: &Self::Target) -> Result<Option<M>, Error> {
        let mut entries = Vec::new();
        for (key, old, new) in old.pairs(new) {
            let entry = match (old, new) {
                (Some(old), Some(new)) => {
                    self.0.diff(old, new).map(OptionalValue::unspecified_if_none)
                }
                (None, Some(new)) => self.0.whole(new).map(Value),
                (_, None) => Ok(Null),
            };
            let entry = entry.map_err(under(key))?;
            if entry.is_specified() {
                entries.push((key.clone(), Entry::from_states(entry)));
            }
        }
        Ok((!entries.is_empty()).then(|| M::from_iter(entries)))
    }

    fn whole(self, new: &Self::Target) -> Result<M, Error> {
        let patch = Compare::<M>::diff(self, &FromIterator::from_iter([]), new)?;
        Ok(patch.unwrap_or_else(|| M::from_iter([])))
    }

    fn log_changes(self, old: &Self::Target, new: &Self::Target, log: &mut Log) {
        for (key, old, new) in old.pairs(new) {
            log.under(Some(&key.to_string()), |log| match (old, new) {
                (Some(old), Some(new)) => self.0.log_changes(old, new, log),
                (None, _) => log.record(Presence::Unspecified, Presence::Value),
                (_, None) => log.record(Presence::Value, Presence::Unspecified),
            });
        }
    }
}
