//! JSON as people send it, and the three states for JSON without a struct.
//!
//! # Paths
//!
//! Errors, changed paths and every function here use one syntax.
//!
//! | Path | Names |
//! |---|---|
//! | (empty) | the root |
//! | `address.city` | a member of a member |
//! | `tags.0` | an array's first element |
//! | `scores.\7` | the member with the key `"7"` |
//! | `hosts.example\.com`, `a\\b` | a key with a dot or a backslash in it |
//! | `\e` | the empty key |
//!
//! A path has at most 128 segments.

pub(crate) mod collect;
mod cursor;
mod decode;
pub(crate) mod errors;
pub(crate) mod flatten;
pub(crate) mod lookup;
#[cfg(feature = "derive")]
pub(crate) mod losses;
pub(crate) mod merge;
mod mismatch;
mod monitor;
mod prune;
mod read;
pub(crate) mod segments;
mod structure;
mod write;

// Documented at the root.
#[doc(hidden)]
pub use self::errors::Errors;
pub use self::flatten::{flatten, flatten_with, unflatten};
pub use self::lookup::{get, split_path, to_pointer, try_get};
pub use self::merge::{compose, diff, merge};
pub use self::prune::{prune_empty, prune_nulls};
#[cfg(feature = "derive")]
pub(crate) use self::read::is_own_reader;
pub use self::read::{read, read_all, read_with_unknown};
pub(crate) use self::write::to_value;
pub use crate::path::escape_key;
