//! What the manual says of patches, over untyped JSON. It shares no code with the library.
#![allow(missing_docs, clippy::missing_panics_doc, clippy::must_use_candidate)]
#![allow(clippy::return_self_not_must_use)]

mod comparing;
mod describing;
mod kind;
mod patching;
mod samples;

pub use crate::kind::{Guard, Kind, Member, Tagging};
pub use crate::samples::Dice;
