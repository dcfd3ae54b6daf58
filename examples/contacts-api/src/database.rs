//! Opening the database, and bringing its table up to date.

use std::error::Error;

use sqlx::SqlitePool;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};

/// Each step runs once. SQLite's `user_version` counts those that have.
const MIGRATIONS: [&str; 2] = [
    "CREATE TABLE IF NOT EXISTS contacts (
        id INTEGER PRIMARY KEY,
        last_name TEXT NOT NULL,
        first_name TEXT,
        email TEXT,
        age INTEGER,
        parent INTEGER
    );
    PRAGMA user_version = 1",
    "ALTER TABLE contacts ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
    PRAGMA user_version = 2",
];

pub(crate) async fn open(url: &str) -> Result<SqlitePool, Box<dyn Error>> {
    if !url.starts_with("sqlite:") {
        return Err("it must start with `sqlite:`".into());
    }
    let options = url.parse::<SqliteConnectOptions>()?.create_if_missing(true);
    // SQLite has one writer at a time, so requests queue for one connection rather than for a lock.
    // It is never closed, as that would drop an in-memory database.
    let pool = SqlitePoolOptions::new().max_connections(1).test_before_acquire(false);
    let pool = pool.idle_timeout(None).max_lifetime(None).connect_with(options).await?;
    migrate(&pool).await?;
    Ok(pool)
}

async fn migrate(pool: &SqlitePool) -> Result<(), Box<dyn Error>> {
    let mut transaction = pool.begin_with("BEGIN IMMEDIATE").await?;
    let done: u32 = sqlx::query_scalar("PRAGMA user_version").fetch_one(&mut *transaction).await?;
    for step in MIGRATIONS.get(done as usize..).ok_or("a later version has written it")? {
        sqlx::raw_sql(*step).execute(&mut *transaction).await?;
    }
    Ok(transaction.commit().await?)
}
