//! Maps that are patched key by key.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::mem;

use super::{Compare, Comparison, Member, Strategy};
use crate::Error;
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::kind::{Nullable, Rule};
use crate::fields::probe::KeyName;
use crate::fields::table::Table;
use crate::patch::ErasedCommit;

/// The strategy for a nested map. Its patch is a map of `Entry`: null removes the key, and the
/// strategy `S` applies a value.
pub struct PerKey<S, K>(pub S, pub KeyName<K>);

impl<S: Copy, K> Clone for PerKey<S, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Copy, K> Copy for PerKey<S, K> {}

impl<S, K: Display> PerKey<S, K> {
    pub(super) fn name(&self, key: &K) -> String {
        self.1(key).unwrap_or_else(|| key.to_string())
    }
}

/// One value in a map's patch. Its key was sent, so a `None` means null.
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

enum EntryStep<V, C> {
    Insert(V),
    Merge(C),
}

impl<S: Strategy<EntryPatch<M>>, K: Display, M: Table<Key = K, Value: Entry>> Strategy<M>
    for PerKey<S, K>
{
    type Target = M::Of<S::Target>;

    fn merges(self, _: &M) -> bool {
        true
    }

    fn stage<'p>(
        self,
        patch: M,
        target: &Self::Target,
    ) -> Result<impl FnOnce(&mut Self::Target) + 'p + use<'p, S, K, M>, Error>
    where
        Self: 'p,
        M: 'p,
    {
        let patch = patch.into_iter();
        let (mut steps, mut removed) = (Vec::with_capacity(patch.size_hint().0), Vec::new());
        for (key, entry) in patch {
            match entry.into_states() {
                Unspecified => {}
                Null => removed.push(key),
                Value(patch) => {
                    let step = match self.0.merges(&patch).then(|| target.get(&key)).flatten() {
                        Some(current) => self.0.stage(patch, current).map(EntryStep::Merge),
                        None => self.0.build(patch).map(EntryStep::Insert),
                    };
                    let step = step.map_err(|error| error.under(&self.name(&key)))?;
                    steps.push((key, step));
                }
            }
        }
        let commit: ErasedCommit<'p, Self::Target> = Box::new(move |target| {
            target.remove_all(removed);
            for (key, step) in steps {
                match step {
                    EntryStep::Insert(value) => target.insert(key, value),
                    EntryStep::Merge(commit) => target.get_mut(&key).map_or((), commit),
                }
            }
        });
        Ok(commit)
    }

    fn build(self, patch: M) -> Result<Self::Target, Error> {
        let build =
            |(key, entry): (K, M::Value)| match self.0.build(entry.into_states().into_value()?) {
                Ok(value) => Some(Ok((key, value))),
                Err(error) => Some(Err(error.under(&self.name(&key)))),
            };
        patch.into_iter().filter_map(build).collect()
    }

    fn compose(self, mut first: M, second: M) -> Result<M, Error> {
        let member = Member::new(self.0, Rule::Optional, None);
        for (key, later) in second {
            let later = later.into_states();
            if later.is_unspecified() {
                continue;
            }
            let take =
                |entry: &mut M::Value| mem::replace(entry, Entry::from_states(Null)).into_states();
            let earlier = first.get_mut(&key).map_or(Unspecified, take);
            let both =
                member.compose(earlier, later).map_err(|error| error.under(&self.name(&key)))?;
            first.insert(key, Entry::from_states(both));
        }
        Ok(first)
    }

    fn keep_guards(self, new: &mut Self::Target, old: &mut Self::Target) {
        for (key, mut value) in mem::replace(new, FromIterator::from_iter([])) {
            if let Some(old) = old.get_mut(&key) {
                self.0.keep_guards(&mut value, old);
            }
            new.insert(key, value);
        }
    }
}

impl<S: Compare<EntryPatch<M>>, K: Clone + Display, M: Table<Key = K, Value: Entry>> Compare<M>
    for PerKey<S, K>
{
    type Target = M::Of<S::Target>;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&Self::Target>,
        new: &Self::Target,
        comparison: &mut Comparison<PATCH>,
    ) -> M {
        let (mut entries, empty) = (Vec::new(), FromIterator::from_iter([]));
        for (key, old, new) in old.unwrap_or(&empty).pairs(new) {
            let (start, state) = (comparison.mark(), OptionalValue::unspecified_if_none);
            let entry = comparison.states(self.0, state(old), state(new));
            if comparison.locate(start, || self.name(key).into()) && PATCH {
                entries.push((
                    key.clone(),
                    Entry::from_states(if new.is_some() { entry } else { Null }),
                ));
            }
        }
        M::from_iter(entries)
    }
}
