//! Awkward field types, crossed with the places where a field can stand.
//!
//! This crate is also compiled against every release, so it uses only what the first one had.
#![allow(deprecated, reason = "a later release may warn, and its warnings are deprecations")]

mod codecs;
mod crossing;
mod format;
mod types;

pub use crate::crossing::{Case, Place, RoundTrip, cases};
pub use crate::format::Format;
