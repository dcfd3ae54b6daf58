//! Watches `serde_json` read a body, so that a good body needs only one pass.
//!
//! `structure` refuses duplicate keys and deep nesting, but takes a pass of its own. The monitor
//! looks for the same things during the first pass, and only has to be sure of good bodies. It has
//! doubts after any failure, after input that it cannot see, and when two keys have one hash. Then
//! `structure` decides.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::fmt::Display;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::wire::finite::without_overflow;
use crate::wire::watch::{Watch, Watched, watch_inside};

/// With `NOTES_RECOVERY`, the monitor also records whether a type swallowed an error. The first
/// pass leaves that off, as it would slow every member down.
#[derive(Default)]
pub(super) struct Monitor<const NOTES_RECOVERY: bool> {
    has_ever_failed: Cell<bool>,
    has_recovered: Cell<bool>,
    has_doubts: Cell<bool>,
    /// A value has failed since the last call of `step_failed`.
    has_failed: Cell<bool>,
    /// The parser has failed between two values, and will fail there every time. A type that skips
    /// errors would keep asking it for ever.
    is_stuck: Cell<bool>,
}

impl<const NOTES_RECOVERY: bool> Monitor<NOTES_RECOVERY> {
    /// Whether reading went on after a value had failed.
    pub(super) fn has_recovered(&self) -> bool {
        self.has_recovered.get()
    }

    pub(super) fn has_doubts(&self) -> bool {
        self.has_doubts.get()
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.is_stuck.get()
    }
}

impl<'de, const NOTES_RECOVERY: bool> Watch<'de> for &Monitor<NOTES_RECOVERY> {
    watch_inside!(list: SeqAccess => visit_seq, variant: EnumAccess => visit_enum);

    #[inline]
    fn unseen(self) {
        self.has_doubts.set(true);
    }

    #[inline]
    fn failed(self, _: &dyn Display) {
        self.unseen();
        self.has_failed.set(true);
        self.has_ever_failed.set(NOTES_RECOVERY);
    }

    fn step_failed(self) {
        self.unseen();
        if !self.has_failed.take() {
            self.is_stuck.set(true);
        }
    }

    #[inline]
    fn is_over(self) -> bool {
        if NOTES_RECOVERY {
            self.has_recovered.set(self.has_ever_failed.get());
        }
        self.is_stuck()
    }

    #[inline]
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        let mut keys = Hashes {
            table: [const { Cell::new(0) }; Hashes::SLOTS],
            count: Cell::new(0),
            more: RefCell::default(),
        };
        let read = to.visit_map(Watched(map, (KeyMonitor(&keys, self), self)));
        if keys.count.get() == Hashes::FEW && has_twins(keys.more.get_mut()) {
            self.unseen();
        }
        read
    }

    /// `1e39` would be an infinite `f32`, which is then stored as null.
    #[inline]
    fn float<const BITS: u8, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        without_overflow::<BITS, _, _>(from, to, self)
    }

    /// Reads an ignored value in full. `serde_json` would skip it without looking at its keys, its
    /// depth or its numbers.
    fn ignored<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_any(Watched(IgnoredAny, self))?;
        to.visit_unit()
    }
}

/// Watches the keys of one object.
#[derive(Clone, Copy)]
struct KeyMonitor<'a, G>(&'a Hashes, G);

impl<'de, G: Watch<'de>> Watch<'de> for KeyMonitor<'_, G> {
    watch_inside!(variant: EnumAccess => visit_enum);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, key: &str) {
        if !self.0.insert(hash(key)) {
            self.unseen();
        }
    }

    fn scalar(self, key: &dyn Display) {
        self.text(&key.to_string());
    }

    fn unseen(self) {
        self.1.unseen();
    }

    fn failed(self, error: &dyn Display) {
        self.1.failed(error);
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

/// The hashes of one object's keys. The first few are in a table that needs no allocation.
struct Hashes {
    table: [Cell<u32>; Self::SLOTS],
    count: Cell<usize>,
    more: RefCell<Vec<u64>>,
}

impl Hashes {
    const SLOTS: usize = 64;
    const FEW: usize = 40;

    /// Returns `false` if the table has it already.
    #[inline]
    #[allow(clippy::cast_possible_truncation, reason = "the high bits of a hash are the good ones")]
    fn insert(&self, hash: u64) -> bool {
        let (mut slot, mark) = ((hash >> 58) as usize, (hash >> 26) as u32 | 1);
        while self.table[slot].get() != 0 {
            if self.table[slot].get() == mark {
                return false;
            }
            slot = (slot + 1) % Self::SLOTS;
        }
        if self.count.get() < Self::FEW {
            self.table[slot].set(mark);
            self.count.set(self.count.get() + 1);
        } else {
            self.overflow(hash);
        }
        true
    }

    #[inline(never)]
    fn overflow(&self, hash: u64) {
        self.more.borrow_mut().push(hash);
    }
}

#[inline]
fn has_twins(hashes: &mut [u64]) -> bool {
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}

/// A fast hash. It need not resist an attacker, because a collision only costs one more pass.
#[inline]
fn hash(text: &str) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let (bytes, word) = (text.as_bytes(), |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes)));
    let start = bytes.len() as u64;
    match (bytes.last_chunk(), bytes.first_chunk().zip(bytes.last_chunk())) {
        (Some(last), _) => {
            let words = bytes.as_chunks().0.iter().map(|word| u64::from_le_bytes(*word));
            mix(words.fold(start, mix), u64::from_le_bytes(*last))
        }
        (_, Some((first, last))) => mix(start, word(first) << 32 | word(last)),
        _ => mix(start, bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)) << 32),
    }
}
