//! What `Patch` and `Patchable` expand to.
//!
//! A [`Member`] is one field of a patch. Its [`Strategy`] says what a value does to the value that
//! is there, and the target's [`Slot`] says where that is and whether it can be null. A
//! [`Comparison`] goes the other way, from two models to a patch or a log.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]
#![allow(clippy::return_self_not_must_use)]

mod compare;
mod draft;
mod fixed_keys;
mod guards;
#[cfg(feature = "json")]
mod json_values;
#[cfg(feature = "json")]
pub(super) mod log;
mod maps;
mod member;
mod mergeable;
#[cfg(feature = "json")]
mod select;
mod shared;
mod slot;
mod strategy;
mod warnings;

pub use self::compare::{Compare, Comparison};
pub use self::draft::{Build, EmptyPatch, NoDraft, Part};
pub use self::fixed_keys::FixedKeys;
pub use self::guards::{Depth, Guarded, Guards, Inside, NoGuards, Outermost, OwnGuards};
#[cfg(feature = "json")]
pub use self::json_values::JsonValues;
#[cfg(feature = "json")]
pub use self::log::ToValue;
pub use self::maps::PerKey;
pub use self::member::{
    Member, after_other_variant, assign, erased, null_at, refuse_reserved_keys, replace_variant,
};
pub use self::mergeable::{
    MapEntry, Mentioning, Mergeable, PatchWith, UnmergedField, is_patchable, refuse_unmarked,
    refuse_unmarked_entry, require_patch, require_patchable,
};
pub(crate) use self::slot::{Holder, Slot};
pub(crate) use self::strategy::Strategy;
pub use self::strategy::{Nested, Replace};
