//! Reading a good body once, while watching for what `structure` would refuse.
//!
//! The watch only has to be sure of good bodies. At anything that it cannot see, or two keys with
//! one hash, it has doubts, and `structure` decides.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::{Cell, RefCell};
use core::fmt::Display;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::wire::KeysChecked;
use crate::wire::watch::{Watch, Watched};

#[derive(Default)]
pub(super) struct Guard {
    has_doubts: Cell<bool>,
    /// The keys of the objects that are open, the innermost last.
    hashes: RefCell<Vec<u64>>,
}

impl Guard {
    #[inline]
    pub(super) fn read<'de, T: Deserialize<'de>>(&self, text: &'de str) -> serde_json::Result<T> {
        let mut parser = serde_json::Deserializer::from_str(text);
        let value = T::deserialize(Watched(&mut parser, self));
        if parser.end().is_err() {
            self.unseen();
        }
        value
    }

    pub(super) fn has_doubts(&self) -> bool {
        self.has_doubts.get()
    }

    fn note(&self, key: Key<'_>) {
        self.hashes.borrow_mut().push(match key {
            Key::Text(text) => hash(text),
            Key::Hash(hash) => hash,
        });
    }

    /// Takes off the keys of the innermost object, and compares them.
    fn close(&self, count: usize) {
        let mut hashes = self.hashes.borrow_mut();
        let start = hashes.len() - count;
        if has_twins(&mut hashes[start..]) {
            self.unseen();
        }
        hashes.truncate(start);
    }
}

fn has_twins(hashes: &mut [u64]) -> bool {
    if hashes.len() > 64 {
        hashes.sort_unstable();
        return hashes.windows(2).any(|pair| pair[0] == pair[1]);
    }
    // Only a key whose first byte has been seen is looked for.
    let mut seen = [false; 256];
    hashes.iter().enumerate().any(|(count, hash)| {
        core::mem::replace(&mut seen[usize::from(hash.to_be_bytes()[0])], true)
            && hashes[..count].contains(hash)
    })
}

/// It need not resist an attacker: a collision costs one more pass.
fn hash(text: &str) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bytes = text.as_bytes();
    let start = mix(0, bytes.len() as u64);
    match (bytes.last_chunk(), bytes.first_chunk().zip(bytes.last_chunk())) {
        (Some(last), _) => bytes
            .as_chunks()
            .0
            .iter()
            .chain([last])
            .fold(start, |hash, word| mix(hash, u64::from_le_bytes(*word))),
        (_, Some((first, last))) => mix(
            start,
            u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last)),
        ),
        _ => bytes.iter().fold(start, |hash, &byte| mix(hash, byte.into())),
    }
}

impl<'de> Watch<'de> for &Guard {
    #[inline]
    fn unseen(self) {
        self.has_doubts.set(true);
    }

    #[inline]
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        let mut count = 0;
        let members = Members::<A, V::Value> {
            map,
            guard: self,
            key: Cell::new(Key::Text("")),
            count: &mut count,
            read_by: core::marker::PhantomData,
        };
        let value = to.visit_map(members);
        if count > 0 {
            self.close(count);
        }
        value
    }

    /// `serde_json` would skip it without looking at its keys, its depth or its numbers.
    fn ignored<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_any(Watched(IgnoredAny, self))?;
        to.visit_unit()
    }
}

#[derive(Clone, Copy)]
enum Key<'de> {
    Text(&'de str),
    Hash(u64),
}

#[derive(Clone, Copy)]
struct KeyWatch<'a, 'de>(&'a Cell<Key<'de>>, &'a Guard);

impl<'de> Watch<'de> for KeyWatch<'_, 'de> {
    #[inline]
    fn borrowed(self, text: &'de str) {
        self.0.set(Key::Text(text));
    }

    #[inline]
    fn scalar(self, key: &dyn Display) {
        #[cold]
        fn hash_displayed(key: &dyn Display) -> u64 {
            hash(&key.to_string())
        }
        self.0.set(Key::Hash(hash_displayed(key)));
    }

    #[inline]
    fn unseen(self) {
        self.1.unseen();
    }

    #[inline]
    fn ignored<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_any(Watched(to, self))
    }
}

struct Members<'a, 'de, A, T> {
    map: A,
    guard: &'a Guard,
    key: Cell<Key<'de>>,
    count: &'a mut usize,
    read_by: core::marker::PhantomData<T>,
}

impl<'de, A: MapAccess<'de>, T> MapAccess<'de> for Members<'_, 'de, A, T> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.map
            .next_key_seed(Watched(seed, KeyWatch(&self.key, self.guard)))
            .inspect_err(|_| self.guard.unseen())
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        // Our own DTO finds the twins among the keys that it keeps, and what it ignores has no size.
        if type_name::<T>() != type_name::<KeysChecked>() || size_of::<S::Value>() == 0 {
            self.guard.note(self.key.get());
            *self.count += 1;
        }
        self.map.next_value_seed(Watched(seed, self.guard))
    }
}
