//! How a DTO goes on after a bad member, where the reader wants every error.
//!
//! Serde has no channel for this, so the two recognise each other by type, and a DTO hands an error
//! over as a seed that fails. For any other reader it all folds away.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::string::{String, ToString};
use core::any::type_name;
use core::fmt::{self, Display};

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess};

/// The error type of the reader that collects.
#[derive(Debug)]
pub(crate) enum Failure {
    New(String),
    /// It is in the list already.
    Noted,
}

impl Failure {
    /// What `Noted` displays, and so what is left of it in a message that wraps it.
    pub(crate) const NOTED: &str = "see the other errors";
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::New(message) => message,
            Self::Noted => Self::NOTED,
        })
    }
}

impl de::StdError for Failure {}

impl de::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Self::New(message.to_string())
    }
}

/// A parameter of that reader's access to an object. It shows through any wrapper, but not
/// through serde's buffers, which keep only the error type.
pub(crate) struct Collecting;

#[inline]
pub(crate) fn is_collecting<'de, A: MapAccess<'de>>() -> bool {
    type_name::<A::Error>() == type_name::<Failure>()
        && type_name::<A>().contains(type_name::<Collecting>())
}

/// Whether serde is replaying input, out of the format's sight.
pub(crate) fn is_buffered<A>() -> bool {
    type_name::<A>().contains("serde::private::de::")
}

/// What a DTO can tell the reader, other than to read a member.
pub(crate) enum Request {
    /// Note this error.
    Report(String),
    /// Note this error, unless reading the object again has found others.
    ReportIfAlone(String),
    /// Start the object again.
    Rewind,
    /// Fail if anything in the object has.
    Verdict,
}

/// What a [`Request`] gives. By this type the reader knows one, inside whatever wraps it.
pub(crate) struct Receipt;

impl<'de> DeserializeSeed<'de> for Request {
    type Value = Receipt;

    /// Fails with the request as text, which is all that can pass through a wrapper.
    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<Receipt, D::Error> {
        let text = match self {
            Self::Report(message) => ["r", &message].concat(),
            Self::ReportIfAlone(message) => ["a", &message].concat(),
            Self::Rewind => "w".into(),
            Self::Verdict => "v".into(),
        };
        Err(de::Error::custom(text))
    }
}

impl Request {
    /// The request that `seed` is or wraps, or else the seed back.
    pub(crate) fn from_seed<'de, S: DeserializeSeed<'de>>(seed: S) -> Result<Self, S> {
        if type_name::<S::Value>() != type_name::<Receipt>() {
            return Err(seed);
        }
        let text = seed.deserialize(de::value::UnitDeserializer::<Failure>::new()).err();
        let text = text.map(|failure| failure.to_string()).unwrap_or_default();
        Ok(match text.split_at_checked(1) {
            Some(("r", message)) => Self::Report(message.into()),
            Some(("a", message)) => Self::ReportIfAlone(message.into()),
            Some(("w", _)) => Self::Rewind,
            _ => Self::Verdict,
        })
    }

    /// The reader has no `Receipt` to give, so it answers with an error, which is empty for "done".
    fn send<'de, A: MapAccess<'de>>(self, map: &mut A) -> Result<(), A::Error> {
        match map.next_value_seed(self) {
            Err(error) if !error.to_string().is_empty() => Err(error),
            _ => Ok(()),
        }
    }
}

/// Hands `error` to a reader that collects. For any other it is the end.
#[inline]
pub(crate) fn recover<'de, A: MapAccess<'de>>(
    map: &mut A,
    error: A::Error,
) -> Result<(), A::Error> {
    if is_collecting::<A>() { Request::Report(error.to_string()).send(map) } else { Err(error) }
}

pub(crate) fn recover_if_alone<'de, A: MapAccess<'de>>(
    map: &mut A,
    error: &A::Error,
) -> Result<(), A::Error> {
    Request::ReportIfAlone(error.to_string()).send(map)
}

pub(crate) fn rewind<'de, A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
    Request::Rewind.send(map)
}

/// Fails if an error of this object has been handed over.
#[inline]
pub(crate) fn verdict<'de, A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
    if is_collecting::<A>() { Request::Verdict.send(map) } else { Ok(()) }
}

/// The next entry that is good. A map's visitor would stop at a bad one.
pub(crate) fn next_entry<'de, K: Deserialize<'de>, V: Deserialize<'de>, A: MapAccess<'de>>(
    map: &mut A,
) -> Result<Option<(K, V)>, A::Error> {
    loop {
        match map.next_entry_seed(core::marker::PhantomData, core::marker::PhantomData) {
            Err(error) => recover(map, error)?,
            entry => return entry,
        }
    }
}
