//! What `Patch` and `Patchable` expand to.
//!
//! A [`Member`] is one field of a patch. Its [`Strategy`] says what a value does to the value that
//! is there, and the target's [`Slot`] says where that is and whether it can be null. A
//! [`Comparison`] goes the other way, from two models to a patch or a log.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]
#![allow(clippy::return_self_not_must_use)]

mod compare;
mod draft;
#[cfg(feature = "json")]
mod log;
mod maps;
mod member;
mod mergeable;
#[cfg(feature = "json")]
mod select;
mod slot;
mod strategy;
mod warnings;

pub use self::compare::*;
pub use self::draft::*;
#[cfg(feature = "json")]
pub use self::log::*;
pub use self::maps::*;
pub use self::member::*;
pub use self::mergeable::*;
pub use self::slot::*;
pub use self::strategy::*;
