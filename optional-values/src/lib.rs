#![doc = include_str!("front_page.md")]
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![allow(clippy::option_option, reason = "converting to and from it is part of the job")]
#![allow(clippy::inline_always, reason = "in release, arguments such as a rule must fold away")]
#![allow(clippy::unused_self, reason = "the receiver's type picks the method: see `fields::probe`")]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "derive")]
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
#[cfg(feature = "derive")]
mod changeset;
#[cfg(any(feature = "sea-orm-1", feature = "sqlx-0_8", feature = "validator-0_20-lean"))]
pub mod compat;
mod display;
mod error;
mod fields;
// Its examples need other crates, so `tests/guide` runs them.
#[cfg(all(doc, not(doctest)))]
#[cfg_attr(docsrs, doc(auto_cfg = false))]
pub mod guide;
mod integrations;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "derive")]
mod patch;
mod path;
#[cfg(all(feature = "derive", feature = "json"))]
mod permissions;
mod presence;
#[cfg(feature = "reshape")]
mod reshape;
mod value;
#[cfg(feature = "web")]
pub mod web;
mod wire;

#[cfg(feature = "sqlx")]
pub use optional_values_derive::SqlUpdate;
#[cfg(feature = "derive")]
pub use optional_values_derive::{Changeset, OptionalFields, Patch, Patchable};

#[cfg(feature = "derive")]
pub use crate::changeset::Changeset;
pub use crate::error::{Error, ErrorKind};
pub use crate::fields::OptionalFields;
#[cfg(feature = "sea-orm")]
pub use crate::integrations::sea_orm::v2::active_model_between;
#[cfg(feature = "sqlx")]
pub use crate::integrations::sqlx::v0_9::{SqlUpdate, push_set_for};
#[cfg(feature = "json")]
pub use crate::json::errors::Errors;
#[cfg(all(feature = "derive", feature = "json"))]
pub use crate::patch::Change;
#[cfg(feature = "derive")]
pub use crate::patch::{Diff, Patch, Patchable, Tracked};
#[cfg(all(feature = "derive", feature = "json"))]
pub use crate::permissions::Permissions;
pub use crate::presence::Presence;
#[cfg(feature = "reshape")]
pub use crate::reshape::{Mapping, MappingBuilder};
pub use crate::value::OptionalValue;
