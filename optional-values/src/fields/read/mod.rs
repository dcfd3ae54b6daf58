//! Reading a DTO.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod cleared;
mod content;
mod entries;
mod field;
mod flatten;
mod form;
mod keys;
mod members;
mod progress;
mod renamed;
mod whole;

pub use self::content::read_variant;
pub use self::entries::{Entries, Entry};
pub use self::field::{conceal, fill_empty, ignore, keep_in_memory, only_once};
pub use self::flatten::{Flat, Rest, Share};
pub use self::members::{ReadFields, read_struct};
pub use self::progress::Progress;
