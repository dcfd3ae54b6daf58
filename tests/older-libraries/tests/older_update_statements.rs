//! `tests/update-statements`, on sqlx 0.8 and SeaORM 1.

include!(concat!(env!("OUT_DIR"), "/update-statements/main.rs"));
