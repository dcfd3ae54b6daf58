//! Refuses NaN and the infinities on reading, as `non_null` does on writing.
//!
//! `1e39` overflows an `f32`, and a form can say `NaN`. Without this check, a client could build a
//! value that the server then fails to write.

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

use super::names;
use super::watch::Watch;
#[cfg(feature = "json")]
use super::watch::Watched;

/// Refuses a non-finite float in a human-readable format, also inside a newtype or an option, which
/// are written as what they hold.
#[derive(Clone, Copy)]
pub(crate) struct Finite;

impl<'de> Watch<'de> for Finite {
    #[inline]
    fn float<const BITS: u8, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        // A type that asks for a float may accept other input too, which passes unchanged.
        match (BITS, from.is_human_readable()) {
            (32, true) if names::is_same::<V::Value, f32>() => to.visit_f32(finite(from)?),
            (64, true) if names::is_same::<V::Value, f64>() => to.visit_f64(finite(from)?),
            _ => ().float::<BITS, _, _>(from, to),
        }
    }
}

/// Reads a float for a `watch` that follows the input everywhere, and refuses an `f32` that overflows.
#[cfg(feature = "json")]
#[inline]
pub(crate) fn without_overflow<'de, const BITS: u8, D: Deserializer<'de>, V: Visitor<'de>>(
    from: D,
    to: V,
    watch: impl Watch<'de>,
) -> Result<V::Value, D::Error> {
    match BITS {
        32 if names::is_same::<V::Value, f32>() => to.visit_f32(finite(from)?),
        32 => from.deserialize_f32(Watched(to, watch)),
        _ => from.deserialize_f64(Watched(to, watch)),
    }
}

#[inline]
fn finite<'de, F: Deserialize<'de> + Copy + Into<f64>, D: Deserializer<'de>>(
    from: D,
) -> Result<F, D::Error> {
    match F::deserialize(from)? {
        float if f64::is_finite(float.into()) => Ok(float),
        float => Err(de::Error::invalid_value(Unexpected::Float(float.into()), &"a finite number")),
    }
}
