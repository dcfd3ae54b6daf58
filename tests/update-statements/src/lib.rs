//! Tests against real databases. They are in `tests`.
