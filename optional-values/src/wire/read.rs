//! `Deserialize` for `OptionalValue`.

use alloc::string::ToString;
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Visitor};

use super::finite::Finite;
use super::watch::Watched;
use super::{NEWTYPE, names};
use crate::OptionalValue;

const EXPECTING: &str = "null or a value";

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OptionalValue<T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if names::is_stand_in::<D>() {
            return Ok(Self::Unspecified);
        }
        let entered = Cell::new(false);
        let visitor = Newtype { entered: &entered, inner: Specified(PhantomData) };
        match deserializer.deserialize_newtype_struct(NEWTYPE, visitor) {
            // If the visitor was entered, our key was there, and the missing field is one inside
            // `T`.
            Err(error) if !entered.get() && is_missing_field(&error) => Ok(Self::Unspecified),
            result => result,
        }
    }
}

/// Whether `error` reads as `E::missing_field` does. Each format words that in its own way.
#[cold]
fn is_missing_field<E: de::Error>(error: &E) -> bool {
    const MARKER: &str = "optional_values_marker";

    let template = E::missing_field(MARKER).to_string();
    let Some((before, after)) = template.split_once(MARKER) else {
        return false;
    };
    error.to_string().strip_prefix(before).is_some_and(|rest| rest.ends_with(after))
}

struct Newtype<'a, S> {
    entered: &'a Cell<bool>,
    inner: Specified<S>,
}

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for Newtype<'_, S> {
    type Value = OptionalValue<S::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(EXPECTING)
    }

    #[inline]
    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        self.entered.set(true);
        self.inner.deserialize(deserializer)
    }
}

/// Reads the value of a key that is known to be present.
///
/// `Option`'s visitor would not do: under `flatten` it turns bad input into `None`.
pub(crate) struct Specified<S>(pub(crate) S);

#[cfg(feature = "derive")]
impl<'de, S: DeserializeSeed<'de>> Specified<S> {
    /// Reads it as an `OptionalValue` writes itself.
    pub(crate) fn in_newtype<D: Deserializer<'de>>(
        self,
        from: D,
    ) -> Result<OptionalValue<S::Value>, D::Error> {
        from.deserialize_newtype_struct(
            NEWTYPE,
            Newtype { entered: &Cell::new(false), inner: self },
        )
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Specified<S> {
    type Value = OptionalValue<S::Value>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for Specified<S> {
    type Value = OptionalValue<S::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(EXPECTING)
    }

    #[inline]
    fn visit_none<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(OptionalValue::Null)
    }

    #[inline]
    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(OptionalValue::Null)
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.0.deserialize(Watched(deserializer, Finite)).map(OptionalValue::Value)
    }
}
