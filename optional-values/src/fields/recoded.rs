//! The keys of a flattened field that has a codec.
//!
//! Under `serde_with`'s `with_prefix!`, a field `email` inside it has the key `billing_email`. Only
//! the codec knows that, so it is asked to write the field.
#![allow(missing_docs, clippy::must_use_candidate)]

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::partial::Flattened;
use super::paths::Paths;
use crate::wire::outline::Outline;
use crate::{Error, Presence};

pub struct Recoded<'a, F> {
    field: &'a F,
    /// Each key that the codec writes.
    written: BTreeMap<String, Presence>,
}

impl<'a, F: Flattened> Recoded<'a, F> {
    pub fn new(field: &'a F, written: &Result<Outline, Error>) -> Self {
        let presence =
            |value: &Outline| if value.is_null() { Presence::Null } else { Presence::Value };
        let members = written.iter().flat_map(Outline::members);
        Self { field, written: members.map(|(key, value)| (key.into(), presence(value))).collect() }
    }

    /// The specified members, by the names that their own type gives them.
    fn specified(&self) -> impl Iterator<Item = &'a str> {
        self.field.members().filter(|(_, presence)| presence.is_specified()).map(|(name, _)| name)
    }

    /// Whether the codec writes the same keys as the inner type would.
    fn keeps_names(&self) -> bool {
        let mut visible = self.specified().filter(|name| !F::SHAPE.hides(name)).peekable();
        if visible.peek().is_none() {
            return self.specified().next().is_none();
        }
        visible.all(|name| self.written.contains_key(name))
    }

    pub fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Presence)> {
        let members: Vec<_> = if self.specified().next().is_none() {
            Vec::new()
        } else if self.keeps_names() {
            self.field.written_members().collect()
        } else {
            self.written.into_iter().map(|(key, presence)| (key.into(), presence)).collect()
        };
        members.into_iter()
    }

    /// A member that is not written has no known key. It is listed as `ident`, the name of the
    /// flattened field, so that `allow_only` does not miss it.
    pub fn paths(self, ident: &str, paths: &mut Paths) {
        if self.keeps_names() {
            return self.field.paths(paths);
        }
        for (key, presence) in &self.written {
            paths.leaf(key, *presence);
        }
        if self.specified().count() > self.written.len()
            || self.specified().any(|name| F::SHAPE.hides(name))
        {
            paths.leaf(ident, Presence::Value);
        }
    }
}
