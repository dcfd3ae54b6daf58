//! A value that a patch replaces must be sent whole.
//!
//! Serde reads a missing `Option` as `None`, so half an object would clear the other half. No trait
//! tells a plain struct from a string. So `sent` notes the objects that may lack a key, `tally`
//! holds them against the names that the value writes, and `ask` makes sure of what that finds.

mod ask;
mod sent;
mod tally;

use alloc::string::String;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer};
use serde::{Deserialize, Serialize};

use self::sent::{Notes, Sent};
use self::tally::Tally;
use crate::fields::probe::{Field, SecondChoice};
use crate::wire::names;
use crate::wire::watch::Watched;

/// Wraps the seed of a type, and refuses a value of it that was not sent whole.
#[derive(Clone, Copy)]
pub struct Whole<S>(S);

impl<T: Serialize> Field<T> {
    pub fn whole(&self) -> Whole<PhantomData<T>> {
        Whole(PhantomData)
    }
}

impl<T> SecondChoice<T> {
    pub fn whole(&self) -> PhantomData<T> {
        PhantomData
    }
}

impl<'de, T: Deserialize<'de> + Serialize> DeserializeSeed<'de> for Whole<PhantomData<T>> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        let (notes, is_readable) = (<Notes<'_>>::default(), from.is_human_readable());
        let read = self.0.deserialize(Watched(from, &notes));
        if let (Ok(value), Some(sent)) = (&read, &*notes.doubt.borrow())
            && let Some(message) = refusal::<T, D::Error>(value, sent, is_readable)
        {
            return Err(de::Error::custom(message));
        }
        read
    }
}

#[inline(never)]
fn refusal<'de, T: Deserialize<'de> + Serialize, E>(
    value: &T,
    sent: &Sent<'_>,
    is_readable: bool,
) -> Option<String> {
    let suspects = Tally::new(sent, sent.variants, is_readable).of(value);
    if suspects.is_empty() || is_readable && !names::has_null::<E>() {
        return None;
    }
    ask::first_certain(value, &suspects, is_readable)
}
