//! Reading a DTO.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod cleared;
mod field;
mod flatten;
mod form;
mod members;
mod share;
mod whole;

pub use self::field::*;
pub use self::flatten::*;
pub use self::members::*;
pub use self::share::*;
pub use self::whole::*;
