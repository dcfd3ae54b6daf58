//! Noting what was sent while a type reads it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::Display;
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::outline::{Object, Outline};
use super::recovery;
use super::watch::{Watch, Watched};

/// Reads by `seed`, and outlines the input, `L` objects deep. Lists are left empty, and so are
/// scalars but for the outermost one under `keep_text`.
pub(crate) fn read<'de, L: Levels, S: DeserializeSeed<'de>, D: Deserializer<'de>>(
    seed: S,
    from: D,
    keep_text: bool,
) -> Result<(S::Value, Outline), D::Error> {
    let notes = Notes::<L>::new(keep_text);
    let value = seed.deserialize(Watched(from, &notes))?;
    Ok((value, notes.finish()))
}

/// A depth, as a type. Without an end to it, a recursive type that is recorded at each level would
/// need ever more layers of `Watched`, and would not compile.
pub(crate) trait Levels {
    fn object<'de, A: MapAccess<'de>, V: Visitor<'de>>(
        map: A,
        to: V,
        keys: &[&'static str],
    ) -> Result<(V::Value, Outline), A::Error>;
}

pub(crate) struct Zero;
pub(crate) struct Above<L>(PhantomData<L>);
pub(crate) type One = Above<Zero>;
pub(crate) type Eight = Above<Above<Above<Above<Above<Above<Above<One>>>>>>>;

impl Levels for Zero {
    fn object<'de, A: MapAccess<'de>, V: Visitor<'de>>(
        map: A,
        to: V,
        _: &[&'static str],
    ) -> Result<(V::Value, Outline), A::Error> {
        Ok((to.visit_map(map)?, Outline::Scalar(String::new())))
    }
}

impl<L: Levels> Levels for Above<L> {
    fn object<'de, A: MapAccess<'de>, V: Visitor<'de>>(
        map: A,
        to: V,
        keys: &[&'static str],
    ) -> Result<(V::Value, Outline), A::Error> {
        let mut object = Object { members: Vec::new(), keys: keys.into() };
        let value =
            to.visit_map(Members { map, key: None, object: &mut object, below: PhantomData::<L> })?;
        Ok((value, Outline::Object(object)))
    }
}

struct Notes<L> {
    sent: Cell<Option<Outline>>,
    keys: Cell<&'static [&'static str]>,
    keep_text: bool,
    levels: PhantomData<L>,
}

impl<L> Notes<L> {
    fn new(keep_text: bool) -> Self {
        Self { sent: Cell::new(None), keys: Cell::new(&[]), keep_text, levels: PhantomData }
    }

    fn finish(self) -> Outline {
        self.sent.into_inner().unwrap_or(Outline::Scalar(String::new()))
    }
}

impl<'de, L: Levels> Watch<'de> for &Notes<L> {
    fn null(self) {
        self.sent.set(Some(Outline::Null));
    }

    fn scalar(self, value: &dyn Display) {
        self.sent.set(self.keep_text.then(|| Outline::Scalar(value.to_string())));
    }

    fn keys(self, keys: &'static [&'static str]) {
        self.keys.set(keys);
    }

    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        let (value, sent) = L::object(map, to, self.keys.get())?;
        self.sent.set(Some(sent));
        Ok(value)
    }

    fn list<A: SeqAccess<'de>, V: Visitor<'de>>(
        self,
        list: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        self.sent.set(Some(Outline::List(Vec::new())));
        to.visit_seq(list)
    }
}

struct Members<'a, A, L> {
    map: A,
    key: Option<String>,
    object: &'a mut Object,
    below: PhantomData<L>,
}

impl<'de, A: MapAccess<'de>, L: Levels> MapAccess<'de> for Members<'_, A, L> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let notes = Notes::<Zero>::new(true);
        let key = self.map.next_key_seed(Watched(seed, &notes))?;
        if let Outline::Scalar(text) = notes.finish() {
            self.key = key.is_some().then_some(text);
        }
        Ok(key)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        let notes = Notes::<L>::new(false);
        let value = self.map.next_value_seed(Watched(seed, &notes))?;
        self.object.members.extend(self.key.take().map(|key| (key, notes.finish())));
        Ok(value)
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, A::Error> {
        recovery::next_entry(self)
    }

    fn size_hint(&self) -> Option<usize> {
        self.map.size_hint()
    }
}
