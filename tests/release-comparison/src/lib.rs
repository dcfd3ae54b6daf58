//! Awkward field types, crossed with the places where a field can stand.
//!
//! This crate is also compiled against every release, so it uses only what the first one had, except under
//! the feature `second-release`.
#![allow(deprecated, reason = "a later release may warn, and its warnings are deprecations")]

mod codecs;
mod format;
mod places;
mod tracking;
mod types;
mod whole_bodies;

pub use crate::format::Format;
pub use crate::places::{Case, Place, RoundTrip, cases};
