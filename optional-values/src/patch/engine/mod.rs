//! What `Patch` and `Patchable` expand to.
//!
//! A [`Member`] is one field of a patch. Its [`Strategy`] says what a value does to the value that
//! is there, and the target's [`Slot`] says where that is and whether it can be null.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod draft;
mod maps;
mod member;
mod mergeable;
mod slot;
mod strategy;

pub use self::draft::*;
pub use self::maps::*;
pub use self::member::*;
pub use self::mergeable::*;
pub use self::slot::*;
pub use self::strategy::*;
use super::log::Log;
