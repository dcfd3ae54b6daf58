//! Bad and awkward request bodies.

mod adapters;
mod errors;
mod growth;
mod wide_structs;
