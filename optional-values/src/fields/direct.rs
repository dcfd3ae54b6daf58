//! The usual field of a generated patch: an `OptionalValue` with no codec, which replaces its target.
//!
//! These only call the general methods. But the compiler checks a call of one of them much faster, and
//! a model has both for each field.
#![allow(missing_docs, clippy::missing_errors_doc)]

use core::marker::PhantomData;

use serde::de::MapAccess;
use serde::{Deserialize, Serialize};

use super::kind::{Rule, generated};
use super::write::Sink;
use crate::OptionalValue;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    slot: &mut OptionalValue<T>,
    map: &mut A,
    name: &'static str,
    rule: Rule,
) -> Result<(), A::Error> {
    generated(rule).read(slot, map, name, PhantomData)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write<T: Serialize, K: Sink>(
    field: &OptionalValue<T>,
    sink: &mut K,
    name: &'static str,
    rule: Rule,
) -> Result<(), K::Error> {
    generated(rule).write(field, sink, name)
}
