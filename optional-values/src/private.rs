//! What the derives expand to. Not public API: it changes with the derive crate, which is pinned.

pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{self, Err, Ok};

pub use optional_values_derive::AllowSerdeAttributes;
pub use serde;

pub use crate::fields::codec::*;
pub use crate::fields::partial::*;
pub use crate::fields::probe::*;
pub use crate::fields::read::*;
pub use crate::fields::refusals::*;
pub use crate::fields::shape::*;
pub use crate::fields::write::*;
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub use crate::integrations::mirror::*;
#[cfg(feature = "schemars")]
pub use crate::integrations::schemars;
#[cfg(feature = "sqlx")]
pub use crate::integrations::sqlx;
#[cfg(feature = "utoipa")]
pub use crate::integrations::utoipa;
pub use crate::integrations::validator;
pub use crate::patch::engine::*;
pub use crate::patch::log::*;

/// The traits that answer for a [`Field`] when no inherent impl does.
pub mod fallbacks {
    #[cfg(feature = "schemars")]
    pub use super::schemars::NoSchema as _;
    #[cfg(feature = "utoipa")]
    pub use super::utoipa::NoSchema as _;
    pub use super::validator::Unguarded as _;
    pub use super::{
        ComposePlainField as _, NoDraft as _, PlainField as _, ReadPlainField as _,
        UnmergedField as _, WholeField as _, WritePlainField as _,
    };
}
