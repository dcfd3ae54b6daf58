//! Three states for JSON without a struct.

mod mapping;
mod paths;
mod specs;
