//! Reading the patch of an adjacently tagged enum.
//!
//! Serde reads a missing content as `None`, which would clear it. The patch has no third state to
//! say "absent" with, so that is an error.

use core::cell::Cell;
use core::fmt::Display;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::wire::names;
use crate::wire::watch::{Watch, Watched};

/// What the derive implements in order to get `Deserialize`.
pub trait ReadVariant<'de>: Sized {
    /// The key of the content.
    const CONTENT: &'static str;

    /// Reads it as serde does.
    fn read<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error>;
    fn has_content(&self) -> bool;
}

pub fn read_variant<'de, T: ReadVariant<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<T, D::Error> {
    let (is_readable, was_sent) = (from.is_human_readable(), Cell::new(false));
    let patch = T::read(Watched(from, Content(Key(T::CONTENT, &was_sent))))?;
    if !was_sent.get() && patch.has_content() && (!is_readable || names::has_null::<D::Error>()) {
        return Err(de::Error::missing_field(T::CONTENT));
    }
    Ok(patch)
}

/// Notes whether a key comes.
#[derive(Clone, Copy)]
struct Key<'a>(&'static str, &'a Cell<bool>);

impl Watch<'_> for Key<'_> {
    fn text(self, key: &str) {
        self.bytes(key.as_bytes());
    }

    fn bytes(self, key: &[u8]) {
        self.1.set(self.1.get() || key == self.0.as_bytes());
    }

    /// The content has the second position.
    fn scalar(self, position: &dyn Display) {
        self.1.set(self.1.get() || alloc::format!("{position}") == "1");
    }
}

#[derive(Clone, Copy)]
struct Content<'a>(Key<'a>);

impl<'de> Watch<'de> for Content<'_> {
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(Members(map, self.0))
    }

    fn list<A: SeqAccess<'de>, V: Visitor<'de>>(
        self,
        list: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        self.0.1.set(true);
        to.visit_seq(list)
    }
}

struct Members<'a, A>(A, Key<'a>);

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Members<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(Watched(seed, self.1))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(seed)
    }
}
