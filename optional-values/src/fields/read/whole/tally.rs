//! Comparing the keys that were sent with the keys that the value serializes.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

use super::ask::MAX_QUESTIONS;
use super::sent::{Positions, Sent};
use crate::wire::inspect::{Inspect, inspect};
use crate::wire::presence_of;
use crate::{Error, Presence};

/// An object that seems to lack members.
pub(super) struct Suspect<'a> {
    /// The keys that lead to this object, the outermost last. They are shared, because a long key
    /// can have many suspects below it.
    pub(super) path: Vec<Rc<str>>,
    pub(super) sent: &'a Sent<'a>,
    /// The member to name in the error. If the type lists no keys, this has each member that is
    /// serialized as null and was not sent.
    pub(super) missing: Vec<String>,
    /// Whether one of the `members` that were sent is not serialized.
    pub(super) has_unwritten: bool,
}

pub(super) struct Tally<'a> {
    sent: &'a Sent<'a>,
    /// How many enum variants lie between the current value and the object that was sent.
    variants: usize,
    is_readable: bool,
    /// The struct variant that the members are in.
    entered: Option<&'static str>,
    /// Two sets of the listed keys: those that the value serializes, which are therefore not
    /// aliases, and those among them that were not sent.
    named: Positions,
    missing: Positions,
    missing_nulls: Positions,
    /// The members that are serialized as null and were not sent. It is used only if the type lists
    /// no keys.
    unsent_nulls: Vec<String>,
    /// How many of the `members` that were sent the value serializes.
    written: usize,
    suspects: Vec<Suspect<'a>>,
}

impl<'a> Tally<'a> {
    #[inline]
    pub(super) fn new(sent: &'a Sent<'a>, variants: usize, is_readable: bool) -> Self {
        Self {
            sent,
            variants,
            is_readable,
            entered: None,
            named: 0,
            missing: 0,
            missing_nulls: 0,
            unsent_nulls: Vec::new(),
            written: 0,
            suspects: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn of<T: ?Sized + Serialize>(mut self, value: &T) -> Vec<Suspect<'a>> {
        if inspect(value, self.is_readable, &mut self).is_err() {
            return Vec::new();
        }
        let (sent, mut missing, mut suspects) = (self.sent, self.unsent_nulls, self.suspects);
        // A key that was sent but is not serialized may be an alias. Serde refuses a field that
        // comes under two names, so each such key accounts for one missing member at most.
        if self.missing != 0
            && self.missing.count_ones() as usize
                > (sent.seen & !self.named).count_ones() as usize + sent.unnamed
        {
            let first = if self.missing_nulls == 0 { self.missing } else { self.missing_nulls };
            missing.push(sent.listed[first.trailing_zeros() as usize].into());
        }
        if !missing.is_empty() {
            let has_unwritten = self.written < sent.members.len();
            suspects.push(Suspect { path: Vec::new(), sent, missing, has_unwritten });
        }
        if let Some(variant) = self.entered {
            for suspect in &mut suspects {
                suspect.path.push(variant.into());
            }
        }
        suspects
    }

    /// What was sent for the content of `variant`. In buffered input, the variant's name was
    /// recorded as a key.
    fn content_of(&self, variant: &str) -> Option<(&'a Sent<'a>, usize)> {
        match self.variants.checked_sub(1) {
            Some(variants) => Some((self.sent, variants)),
            None => self.sent.member(variant)?.as_deref().map(|sent| (sent, sent.variants)),
        }
    }

    fn descend<T: ?Sized + Serialize>(
        &mut self,
        key: &str,
        value: &T,
        sent: &'a Sent<'a>,
        variants: usize,
    ) {
        let mut shared = None;
        for mut suspect in Self::new(sent, variants, self.is_readable).of(value) {
            if self.has_room_for(&suspect) {
                suspect.path.push(Rc::clone(shared.get_or_insert_with(|| key.into())));
                self.suspects.push(suspect);
            }
        }
    }

    /// Whether to keep one more suspect. We keep only those that `ask` could reach. If a type lists
    /// its keys, the first such suspect settles the matter. Any other suspect uses up a question.
    fn has_room_for(&self, suspect: &Suspect<'_>) -> bool {
        let is_listed = |suspect: &Suspect<'_>| !suspect.sent.listed.is_empty();
        let alike = self.suspects.iter().filter(|other| is_listed(other) == is_listed(suspect));
        alike.count() < if is_listed(suspect) { 1 } else { MAX_QUESTIONS }
    }

    /// The set of just `key`, or an empty one if that is not listed.
    fn position(&self, key: &str) -> Positions {
        self.sent.listed.iter().position(|listed| *listed == key).map_or(0, |at| 1 << at)
    }
}

impl Inspect for Tally<'_> {
    #[inline]
    fn member<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        if self.variants > 0 {
            // The type is read as an enum but serialized as something else, so the two cannot be
            // compared.
            return Ok(());
        }
        let (member, is_null) = (self.sent.member(key), presence_of(value) == Presence::Null);
        self.written += usize::from(member.is_some());
        if let Some(Some(sent)) = member {
            self.descend(key, value, sent, sent.variants);
        }
        if !self.sent.listed.is_empty() {
            let position = self.position(key);
            self.named |= position;
            self.missing |= position & !self.sent.seen;
            self.missing_nulls |= if is_null { position & !self.sent.seen } else { 0 };
        } else if is_null && member.is_none() {
            self.unsent_nulls.push(key.into());
        }
        Ok(())
    }

    fn skipped(&mut self, key: &str) {
        self.named |= self.position(key);
    }

    fn enter(&mut self, variant: &'static str) -> bool {
        let Some(content) = self.content_of(variant) else { return false };
        ((self.sent, self.variants), self.entered) = (content, Some(variant));
        true
    }

    fn content<T: ?Sized + Serialize>(
        &mut self,
        variant: &'static str,
        content: &T,
    ) -> Result<(), Error> {
        if let Some((sent, variants)) = self.content_of(variant) {
            self.descend(variant, content, sent, variants);
        }
        Ok(())
    }
}
