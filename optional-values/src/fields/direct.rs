//! Shortcuts for the usual field of a generated patch: an `OptionalValue` that has no codec and
//! replaces its target.
//!
//! These functions only call the general methods. They exist for compile time: the compiler checks
//! a call of one of them much faster, and the derive writes two such calls for each field of a
//! model.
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
