//! Reading a DTO.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod cleared;
mod content;
mod entries;
mod field;
mod flatten;
mod form;
mod members;
mod share;
mod whole;

pub use self::content::read_variant;
pub use self::entries::{Entries, Entry};
pub use self::field::{conceal, fill_empty, ignore, keep_in_memory, only_once};
pub use self::flatten::{Flat, Rest};
pub use self::members::{Progress, ReadFields, read_struct};
pub use self::share::Share;
