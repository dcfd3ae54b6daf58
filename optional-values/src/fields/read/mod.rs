//! Reading a DTO.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod field;
mod flatten;
mod form;
mod members;

pub use self::field::*;
pub use self::flatten::*;
pub use self::members::*;
