//! `tests/extractors`, on schemars 0.8, utoipa 5 and validator 0.20.

include!(concat!(env!("OUT_DIR"), "/extractors/main.rs"));
