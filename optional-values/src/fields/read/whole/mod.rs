//! A value that a patch replaces must be sent whole.
//!
//! # Design
//!
//! **The problem.** Serde reads a missing `Option` as `None`. So if a patch replaces a plain struct,
//! half an object silently clears the other half. We want an error instead. But the struct has only
//! serde's traits, which do not tell what its fields are, or even that it is a struct. And we may
//! refuse only what is certainly missing, because a wrong guess would refuse a valid request.
//!
//! So we watch the value as it is read, and then compare that with how it serializes.
//!
//! **An example.** `struct Dock { gate: String, floor: Option<u8> }` is read from `{"gate":"B"}`.
//!
//! 1. `sent` sees that the type lists the keys `gate` and `floor`, and that only `gate` came. Had
//!    both come, the check would end here, as it does for most bodies.
//! 2. `tally` serializes the value. It writes `floor`, so that is a field and not just an alias. No
//!    other key was sent that could be its alias. `floor` is a suspect.
//! 3. `ask` confirms the suspects. That matters most for a type that lists no keys, such as an
//!    internally tagged enum: it is read once more with junk under the key, to see if it reads that key.
//!    Of a large value, only an `excerpt` is read again.
//! 4. The body is refused at `floor`.
//!
//! **The alternative.** We could require a trait of our own on every replaced type. That would be
//! exact, but users cannot implement it for other crates' types, and it would break their programs.
//! Comparing the keys alone, without step 2, refuses a valid body whenever a field has an alias.

mod ask;
mod excerpt;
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
