//! What the derives expand to. Not public API: it changes with the derive crate, which is pinned.
//!
//! The logic lives here, where it can be read and tested; the macros only wire fields to it.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]
#![allow(clippy::inline_always, reason = "arguments such as a field's rule must fold away")]

mod codec;
mod field;
mod flatten;
mod form;
mod members;
mod patch;
mod read;
mod refusals;
mod reportable;
mod write;

pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{self, Err, Ok};

pub use optional_values_derive::AllowSerdeAttributes;
pub use serde;

pub use self::codec::*;
pub use self::field::*;
pub use self::flatten::*;
pub use self::members::*;
pub use self::patch::*;
pub use self::read::*;
pub use self::refusals::*;
pub use self::reportable::*;
pub use self::write::*;
pub use crate::fields::partial::Partial;
pub use crate::fields::shape::Shape;

/// The traits that answer for a [`Field`] when no inherent impl does.
pub mod fallbacks {
    pub use super::{
        AnswerNo as _, ComposePlainField as _, NoDraft as _, PlainField as _, ReadPlainField as _,
        UnmergedField as _, UnreportedField as _, WholeField as _, WritePlainField as _,
    };
}
