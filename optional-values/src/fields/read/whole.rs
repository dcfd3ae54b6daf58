//! A value that a patch replaces must be sent whole.
//!
//! Serde reads a missing `Option` as `None`, so half an object would clear the other half. No trait
//! tells a plain struct from a string. So the value is read, written again, and the two compared.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer};
use serde::{Deserialize, Serialize};

use crate::fields::probe::{Field, Second};
use crate::wire::outline::{Object, Outline};
use crate::wire::record;
use crate::wire::wording::{self, Fault};

pub struct Whole<T>(PhantomData<T>);

impl<T: Serialize> Field<T> {
    pub fn whole(&self) -> Whole<T> {
        Whole(PhantomData)
    }
}

impl<T> Second<T> {
    pub fn whole(&self) -> PhantomData<T> {
        PhantomData
    }
}

impl<'de, T: Deserialize<'de> + Serialize> DeserializeSeed<'de> for Whole<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        let (value, sent) =
            record::read::<record::Eight, _, _>(PhantomData::<T>, deserializer, false)?;
        if let Outline::Object(_) = sent
            && let Some(message) = Outline::of(&value).and_then(|written| missing(&sent, &written))
        {
            return Err(de::Error::custom(message));
        }
        Ok(value)
    }
}

/// A message about the first member that is written but was not sent.
fn missing(sent: &Outline, written: &Outline) -> Option<String> {
    let Outline::Object(object) = sent else { return None };
    match written {
        Outline::Object(written) => missing_member(object, written),
        // The record has the variant's name only if the input was buffered.
        Outline::Variant(name, content) => {
            let sent = match object.members.as_slice() {
                [(key, content)] if key == name && object.keys.is_empty() => content,
                _ => sent,
            };
            missing(sent, content).map(|message| wording::inside(name, message))
        }
        _ => None,
    }
}

fn missing_member(sent: &Object, written: &Object) -> Option<String> {
    let by_key: BTreeMap<_, _> = sent.members.iter().map(|(key, value)| (&**key, value)).collect();
    let written_keys = written.members.iter().map(|(key, _)| &**key);
    let named: BTreeSet<_> = written_keys.chain(written.keys.iter().copied()).collect();
    let is_listed = !sent.keys.is_empty();

    // What came under a key that is not written may be an alias. Where the type does not list its
    // keys it may as well be unknown, and is then not trusted to stand for a null.
    let others = sent.members.iter().rev().filter(|(key, _)| !named.contains(&**key));
    let (mut nulls, mut values): (Vec<_>, Vec<_>) = others
        .filter(
            |(key, value)| {
                if is_listed { sent.keys.contains(&&**key) } else { *value != Outline::Null }
            },
        )
        .map(|(_, value)| value)
        .partition(|value| **value == Outline::Null);
    let has_other_names =
        sent.keys.iter().any(|key| !named.contains(key) && !by_key.contains_key(key));

    written.members.iter().find_map(|(key, value)| {
        // Such as a tag, or a field under `skip_deserializing`.
        let is_unread = is_listed && !sent.keys.contains(&&**key) && !has_other_names;
        let aliases = if *value == Outline::Null { &mut nulls } else { &mut values };
        match by_key.get(&**key).copied().or_else(|| aliases.pop()) {
            Some(sent) => missing(sent, value).map(|message| wording::inside(key, message)),
            None => (!is_unread).then(|| Fault::Partial.about(key)),
        }
    })
}
