//! `Deserialize` for `OptionalValue`.

use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Visitor};

use super::finite::Finite;
use super::{NEWTYPE, missing};
use crate::OptionalValue;

const EXPECTING: &str = "null or a value";

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OptionalValue<T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if missing::is_stand_in::<D>() {
            return Ok(Self::Unspecified);
        }
        let entered = Cell::new(false);
        let visitor = Newtype { entered: &entered, inner: Specified::new() };
        match deserializer.deserialize_newtype_struct(NEWTYPE, visitor) {
            // Once the visitor was entered, a missing field is one of `T`'s own.
            Err(error) if !entered.get() && missing::is_missing_field(&error) => {
                Ok(Self::Unspecified)
            }
            result => result,
        }
    }
}

struct Newtype<'a, T> {
    entered: &'a Cell<bool>,
    inner: Specified<T>,
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Newtype<'_, T> {
    type Value = OptionalValue<T>;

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
pub(crate) struct Specified<T>(PhantomData<T>);

impl<T> Specified<T> {
    pub(crate) const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Specified<T> {
    type Value = OptionalValue<T>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Specified<T> {
    type Value = OptionalValue<T>;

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
        T::deserialize(Finite(deserializer)).map(OptionalValue::Value)
    }
}
