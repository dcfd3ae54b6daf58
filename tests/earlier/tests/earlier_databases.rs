//! `tests/databases`, on sqlx 0.8 and SeaORM 1.

include!(concat!(env!("OUT_DIR"), "/databases/main.rs"));
