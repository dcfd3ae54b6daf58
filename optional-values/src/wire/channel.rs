//! What a DTO can ask of the collecting reader, `json::collect`, which finds every error of a body.
//!
//! # Design
//!
//! **The problem.** To find every error, a DTO and the reader must work together. Only the reader
//! knows the path of a value and keeps the list of errors. Only the DTO knows which fields it
//! requires, and which keys belong to a flattened field. But they meet through serde's traits alone,
//! which have no method for any of this.
//!
//! So a DTO sends a [`Request`] by asking for a value: a unit struct with a reserved name.
//! `serde_json` hands out its raw values in the same way. The DTO does so only if [`is_collecting`]
//! says that this reader is on the other side, so other formats never see a request.
//!
//! **An example.** A DTO requires `name` and `email`, and the body is `{"age":"old"}`.
//!
//! 1. The DTO asks for the value of `age`, which fails. The reader records the error, and returns
//!    [`Failure::Noted`]. [`go_on`] recognises that, and the DTO asks for the next key.
//! 2. After the last key, `name` is missing. The DTO calls [`raise`], which sends `Request::Report`
//!    with that error, and the reader records it at the object's path. `email` follows.
//! 3. The DTO returns `Noted`, and the caller gets three errors.
//!
//! **The alternative.** We could read the body again and again, each time with the known bad members
//! hidden. That needs no requests. But it finds only the first missing field, none beside a bad
//! required one, and no path inside a list under `flatten`. It also reads the body once more for each
//! level above an error.
//!
//! **The price.** A request asks for a value without a key before it. So it passes through an adapter
//! that only forwards calls, but fails under one that needs the key, such as `serde_ignored`. The DTO
//! then stops at its next error. An adapter that asserts that keys and values alternate panics.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::string::{String, ToString};
use core::fmt::{self, Display};
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::names;

/// The error type of the collecting reader.
#[derive(Debug)]
pub(crate) enum Failure {
    New(String),
    /// The reader has recorded this error already.
    Noted,
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::New(message) => message,
            Self::Noted => NOTED,
        })
    }
}

const NOTED: &str = "see the other errors";

impl de::StdError for Failure {}

/// Whether the reader has recorded `error`. An adapter in between can make errors of its own.
///
/// A DTO is generic over its error type, and without `std` all it can do with an error is display it.
#[cold]
pub(crate) fn is_noted(error: &impl de::Error) -> bool {
    error.to_string() == NOTED
}

impl de::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Self::New(message.to_string())
    }
}

/// A marker in the type of the collecting reader's `MapAccess`, by which a DTO recognises that
/// reader.
pub(crate) struct Collecting;

#[inline]
pub(crate) fn is_collecting<'de, A: MapAccess<'de>>() -> bool {
    names::is_same::<A::Error, Failure>() && names::mentions::<A, Collecting>()
}

#[derive(Clone, Copy)]
pub(crate) enum Request {
    /// Record the error that comes with this request, as an error of the object.
    Report,
    /// Remove the quoted values from the errors of the last member.
    Conceal,
    /// Start the object again.
    Rewind,
    /// Make up the next value, as a stand-in for a required field. This fails unless the reader is
    /// salvaging.
    Blank,
    /// This object is being read by the DTO that called [`introduce`] last.
    Introduce,
}

impl Request {
    const ALL: [Self; 5] =
        [Self::Report, Self::Conceal, Self::Rewind, Self::Blank, Self::Introduce];

    const fn name(self) -> &'static str {
        match self {
            Self::Report => "$optional_values::Report",
            Self::Conceal => "$optional_values::Conceal",
            Self::Rewind => "$optional_values::Rewind",
            Self::Blank => "$optional_values::Blank",
            Self::Introduce => "$optional_values::Introduce",
        }
    }

    /// The request that a unit struct of this name stands for.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|request| request.name() == name)
    }

    pub(crate) fn send<'de, A: MapAccess<'de>>(self, map: &mut A) -> Result<(), A::Error> {
        map.next_value_seed(Asking(self, None))
    }
}

/// A request, with the error that it carries.
struct Asking<'a>(Request, Option<&'a dyn Display>);

impl<'de> DeserializeSeed<'de> for Asking<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<(), D::Error> {
        reader.deserialize_unit_struct(self.0.name(), self)
    }
}

impl Visitor<'_> for Asking<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.name())
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.1.map_or(Ok(()), |error| Err(E::custom(error)))
    }
}

/// Reports an error that the DTO found itself. The collecting reader records it, and returns
/// `Noted` in its place.
#[cold]
pub(crate) fn raise<'de, A: MapAccess<'de>>(map: &mut A, error: A::Error) -> A::Error {
    if !is_collecting::<A>() {
        return error;
    }
    let answer = map.next_value_seed(Asking(Request::Report, Some(&error)));
    answer.err().filter(is_noted).unwrap_or(error)
}

/// Returns `Ok` if the collecting reader has recorded `error`, so that reading can go on.
#[inline]
pub(crate) fn go_on<'de, A: MapAccess<'de>>(error: A::Error) -> Result<(), A::Error> {
    if is_collecting::<A>() && is_noted(&error) { Ok(()) } else { Err(error) }
}

/// Returns the next good entry. If it returned the error of a bad one, the map's visitor would
/// stop.
pub(crate) fn next_entry<'de, K: Deserialize<'de>, V: Deserialize<'de>, A: MapAccess<'de>>(
    map: &mut A,
) -> Result<Option<(K, V)>, A::Error> {
    loop {
        match map.next_entry_seed(PhantomData, PhantomData) {
            Err(error) => go_on::<A>(error)?,
            entry => return entry,
        }
    }
}

#[cfg(any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean"))]
#[cfg_attr(not(feature = "web"), allow(unused_imports))]
pub(crate) use self::descriptions::{Description, gather, introduce, latest};

/// A thread-local list in which each DTO leaves its description. Serde gives a type no way to pass
/// a reference to its reader.
#[cfg(any(feature = "garde-lean", feature = "validator", feature = "validator-0_20-lean"))]
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod descriptions {
    use alloc::vec::Vec;
    use core::any::Any;
    use core::cell::RefCell;

    use super::{Failure, MapAccess, Request, is_collecting, names};

    pub(crate) type Description = &'static dyn Any;

    std::thread_local!(static MET: RefCell<Option<Vec<Description>>> = const { RefCell::new(None) });

    /// Runs `read`, and returns the descriptions of the DTOs that it met, even in serde's buffers.
    pub(crate) fn gather<T>(read: impl FnOnce() -> T) -> (T, Vec<Description>) {
        /// Puts the earlier list back, even if `read` panics.
        struct Restore(Option<Vec<Description>>);

        impl Drop for Restore {
            fn drop(&mut self) {
                MET.set(self.0.take());
            }
        }

        let _restore = Restore(MET.replace(Some(Vec::new())));
        (read(), MET.take().unwrap_or_default())
    }

    #[inline]
    pub(crate) fn introduce<'de, A: MapAccess<'de>>(map: &mut A, description: Description) {
        let is_wanted = names::is_same::<A::Error, Failure>()
            && MET.with_borrow_mut(|met| met.as_mut().map(|met| met.push(description)).is_some());
        if is_wanted && is_collecting::<A>() {
            // If this fails, a rule's path stops at the nearest place whose names are known.
            let _ = Request::Introduce.send(map);
        }
    }

    pub(crate) fn latest() -> Option<Description> {
        MET.with_borrow(|met| met.as_ref()?.last().copied())
    }

    #[test]
    fn a_panic_does_not_leave_the_list_behind() {
        assert!(std::panic::catch_unwind(|| gather(|| panic!("in a `Deserialize`"))).is_err());
        assert!(MET.with_borrow(Option::is_none));
    }
}

#[test]
fn the_collecting_reader_is_known_to_have_a_null() {
    assert!(names::has_null::<Failure>());
}
