//! What the derives expand to. Not public API: it changes with the derive crate, which is pinned.

pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::default::Default;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{self, Err, Ok};

pub use optional_values_derive::{AllowSerdeAttributes, GeneratedPatch};
pub use serde;

pub use crate::fields::codec::*;
pub use crate::fields::kind::*;
pub use crate::fields::partial::*;
pub use crate::fields::paths::*;
pub use crate::fields::probe::*;
pub use crate::fields::read::*;
pub use crate::fields::refusals::*;
pub use crate::fields::shape::*;
pub use crate::fields::write::*;
#[cfg(feature = "schemars")]
pub use crate::integrations::schemars;
#[cfg(feature = "sea-orm")]
pub use crate::integrations::sea_orm;
#[cfg(feature = "sqlx")]
pub use crate::integrations::sqlx;
#[cfg(feature = "ts-rs")]
pub use crate::integrations::ts_rs;
#[cfg(feature = "utoipa")]
pub use crate::integrations::utoipa;
pub use crate::integrations::validator;
pub use crate::patch::engine::*;

/// What generated code has in scope: this crate, this module, and the traits that answer for a
/// [`Field`] when no inherent impl does.
pub mod prelude {
    #[cfg(feature = "sqlx")]
    pub use super::sqlx::PlainColumn as _;
    pub use super::validator::Unguarded as _;
    pub use super::{AnyField as _, NoDraft as _, UnmergedField as _};
    pub use crate as _ov;
    pub use crate::__private as __ov;
}
