//! Finding out whether a type reads a key. We serialize the value, put junk under that key, and let
//! the type read the result. If that fails, it reads the key.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::excerpt;
use super::tally::Suspect;
use crate::wire::Stop;
use crate::wire::inspect::Sketch;
use crate::wire::outline::Outline;
use crate::wire::replay::Replay;
use crate::wire::wording::{self, Fault};

/// How many times one value is read again. After that, what is still in doubt is accepted.
pub(super) const MAX_QUESTIONS: usize = 16;

/// The message about the first member that is certainly missing.
#[cold]
pub(super) fn first_certain<'de, T: Deserialize<'de> + Serialize>(
    value: &T,
    suspects: &[Suspect<'_>],
    is_readable: bool,
) -> Option<String> {
    let write = |value: &T| Sketch::of(value, is_readable).map_err(|_| Stop::Refused);
    let reread = |outline: &Outline| write(&T::deserialize(Replay(outline, is_readable))?);
    let written = excerpt::of(value, suspects, is_readable)?;
    let mut oracle = Oracle { unspoilt: reread(&written), written, reread: &reread, questions: 0 };
    suspects.iter().find_map(|suspect| {
        let message = Fault::Partial.about(oracle.missing(suspect)?);
        Some(suspect.path.iter().fold(message, |message, key| wording::inside(key, message)))
    })
}

struct Oracle<'a> {
    written: Outline,
    /// What the value serializes to after it has been read back with no junk in it.
    unspoilt: Result<Outline, Stop>,
    reread: &'a dyn Fn(&Outline) -> Result<Outline, Stop>,
    questions: usize,
}

impl Oracle<'_> {
    #[inline]
    fn missing<'s>(&mut self, suspect: &'s Suspect<'_>) -> Option<&'s str> {
        let Suspect { path, sent, missing, has_unwritten } = suspect;
        if !sent.listed.is_empty() {
            // If a type also writes a member under its alias, counting its keys proves nothing.
            return missing
                .first()
                .filter(|_| !matches!(self.unspoilt, Err(Stop::Twice)))
                .map(String::as_str);
        }
        if self.questions >= MAX_QUESTIONS {
            return None;
        }
        self.questions += 1;
        let written = object_at(&mut self.written, path)?.clone();
        // If there are more members than before, a catch-all map has taken the key, so no field
        // reads it.
        if object_at(self.unspoilt.as_mut().ok()?, path)?.len() != written.len() {
            return None;
        }
        let names: BTreeSet<_> = written.iter().filter_map(|(key, _)| key.name()).collect();
        // If the value serializes every key that was sent, then any key that is missing from `names`
        // was only cut from the excerpt, and is not an alias.
        let keys = sent.members.iter().map(|(key, _)| &**key);
        let unwritten: Vec<_> = keys.filter(|key| *has_unwritten && !names.contains(key)).collect();
        let has_aliases = !unwritten.is_empty() && self.reads_any(path, &unwritten)?;
        let spare = sent.unnamed + if has_aliases { unwritten.len() } else { 0 };

        let mut read = missing.iter().filter(|key| self.reads_any(path, &[key]) == Some(true));
        let first = read.next()?;
        (read.take(spare).count() == spare).then_some(first)
    }

    /// Whether the object at `path` reads one of `keys`. `None` if it cannot be asked.
    fn reads_any(&mut self, path: &[Rc<str>], keys: &[&str]) -> Option<bool> {
        self.questions += 1;
        let mut spoilt = (self.questions <= MAX_QUESTIONS).then(|| self.written.clone())?;
        let members = object_at(&mut spoilt, path)?;
        if let [only] = keys {
            members.retain(|(key, _)| key.name() != Some(only));
        }
        // No field accepts an object that has a list for a key.
        let junk = Outline::Object(vec![(Outline::List(Vec::new()), Outline::Null)]);
        members.extend(keys.iter().map(|&key| (Outline::Text(key.into()), junk.clone())));
        Some((self.reread)(&spoilt).is_err())
    }
}

fn object_at<'a>(
    outline: &'a mut Outline,
    path: &[Rc<str>],
) -> Option<&'a mut Vec<(Outline, Outline)>> {
    let Outline::Object(members) = outline else { return None };
    let Some((name, rest)) = path.split_last() else { return Some(members) };
    object_at(&mut members.iter_mut().find(|(key, _)| key.name() == Some(name))?.1, rest)
}
