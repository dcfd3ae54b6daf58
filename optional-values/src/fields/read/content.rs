//! Reading the patch of an adjacently tagged enum, such as `{"type":"Limit","content":5}`.
//!
//! If the content is an `Option` and its key is missing, serde reads `None`, which would clear it.
//! The patch has no third state to say "absent" with, so a missing content is an error.

use core::cell::Cell;
use core::fmt::Display;

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::wire::names;
use crate::wire::watch::{Watch, Watched};

/// Runs serde's own `read`. Then checks that the key `content` was sent, if the variant
/// `has_content`.
pub fn read_variant<'de, T, D: Deserializer<'de>>(
    from: D,
    content: &'static str,
    read: impl FnOnce(Watched<D, ContentKeyWatch<'_>>) -> Result<T, D::Error>,
    has_content: fn(&T) -> bool,
) -> Result<T, D::Error> {
    let (is_readable, was_sent) = (from.is_human_readable(), Cell::new(false));
    let patch = read(Watched(from, ContentKeyWatch(content, &was_sent)))?;
    if !was_sent.get() && has_content(&patch) && (!is_readable || names::has_null::<D::Error>()) {
        return Err(de::Error::missing_field(content));
    }
    Ok(patch)
}

/// Watches the keys of an object, and sets the flag when the key of the content comes.
#[derive(Clone, Copy)]
pub struct ContentKeyWatch<'a>(&'static str, &'a Cell<bool>);

impl<'de> Watch<'de> for ContentKeyWatch<'_> {
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(Watched(map, (self, ())))
    }

    fn list<A: SeqAccess<'de>, V: Visitor<'de>>(
        self,
        list: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        self.1.set(true);
        to.visit_seq(list)
    }

    fn text(self, key: &str) {
        self.bytes(key.as_bytes());
    }

    fn bytes(self, key: &[u8]) {
        self.1.set(self.1.get() || key == self.0.as_bytes());
    }

    /// A format that sends positions in place of keys has the content in the second position.
    fn scalar(self, position: &dyn Display) {
        self.1.set(self.1.get() || alloc::format!("{position}") == "1");
    }
}
