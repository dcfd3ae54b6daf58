//! Refuses on reading the floats that `non_null` refuses on writing.
//!
//! `1e39` overflows an `f32`, and a form can say `NaN`. Without this, a client could build a value
//! that the server then fails to write.

use serde::de::{self, Deserializer, Unexpected, Visitor};

use super::names;
use super::watch::{Float, Watch};

/// Refuses a non-finite float in a human-readable format, also inside a newtype or an option, which
/// are written as what they hold.
#[derive(Clone, Copy)]
pub(crate) struct Finite;

impl<'de> Watch<'de> for Finite {
    #[inline]
    fn float<F: Float, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        // A type that only hints at a float may accept other things too: leave those alone.
        if !names::is_same::<V::Value, F>() || !from.is_human_readable() {
            return F::ask(from, to);
        }
        match F::deserialize(from)? {
            float if f64::is_finite(float.into()) => float.give(to),
            float => {
                Err(de::Error::invalid_value(Unexpected::Float(float.into()), &"a finite number"))
            }
        }
    }
}
