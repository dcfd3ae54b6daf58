//! Bad and awkward request bodies.

mod growth;
