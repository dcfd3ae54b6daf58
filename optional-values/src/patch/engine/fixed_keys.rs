//! A map whose keys a patch can neither add nor remove.

use core::fmt::Display;

use super::maps::Entry;
use super::{Compare, Comparison, PerKey, Strategy};
use crate::fields::table::Table;
use crate::{Error, ErrorKind, Presence};

/// [`PerKey`], with a check that the patch adds and removes no key. A new map may have any keys.
pub struct FixedKeys<S, K>(pub PerKey<S, K>);

impl<S: Copy, K> Clone for FixedKeys<S, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Copy, K> Copy for FixedKeys<S, K> {}

impl<S, K, M> Strategy<M> for FixedKeys<S, K>
where
    S: Strategy<<M::Value as Entry>::Patch>,
    K: Display,
    M: Table<Key = K, Value: Entry>,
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
        let check = |(key, entry): (K, M::Value)| {
            let entry = entry.into_states();
            let error = match (entry.presence(), target.get(&key)) {
                (Presence::Unspecified, _) | (Presence::Value, Some(_)) => {
                    return Ok((key, Entry::from_states(entry)));
                }
                (Presence::Null, Some(_)) => Error::new(
                    ErrorKind::NullNotAllowed,
                    "cannot be removed, as the keys are fixed",
                ),
                (_, None) => Error::new(
                    ErrorKind::UnknownField,
                    "is not a key of this map, and its keys are fixed",
                ),
            };
            Err(error.under(&self.0.name(&key)))
        };
        self.0.stage(patch.into_iter().map(check).collect::<Result<M, _>>()?, target)
    }

    fn build(self, patch: M) -> Result<Self::Target, Error> {
        self.0.build(patch)
    }

    fn compose(self, first: M, second: M) -> Result<M, Error> {
        self.0.compose(first, second)
    }

    fn keep_guards(self, new: &mut Self::Target, old: &mut Self::Target) {
        Strategy::<M>::keep_guards(self.0, new, old);
    }
}

impl<S, K, M> Compare<M> for FixedKeys<S, K>
where
    S: Compare<<M::Value as Entry>::Patch>,
    K: Clone + Display,
    M: Table<Key = K, Value: Entry>,
{
    type Target = M::Of<S::Target>;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&Self::Target>,
        new: &Self::Target,
        comparison: &mut Comparison<PATCH>,
    ) -> M {
        let mut pairs = old.filter(|_| PATCH).into_iter().flat_map(|old| old.pairs(new));
        if let Some((key, ..)) = pairs.find(|(_, old, new)| old.is_none() || new.is_none()) {
            let problem = "the keys of this map are fixed, so no patch can add or remove it";
            comparison.fail(Error::new(ErrorKind::Inexpressible, problem).under(&self.0.name(key)));
        }
        self.0.compare(old, new, comparison)
    }
}
