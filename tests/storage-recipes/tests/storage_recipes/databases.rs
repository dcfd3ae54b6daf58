//! A new database for each test.

use std::sync::atomic::{AtomicUsize, Ordering};

use tokio_postgres::{Client, NoTls};

pub(crate) enum Database {
    Sqlite(tempfile::TempDir),
    /// With its URL.
    Postgres(String),
}

/// A name that no other test, and no earlier run, has used.
fn fresh_name() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("storage_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

impl Database {
    pub(crate) fn sqlite() -> Self {
        Self::Sqlite(tempfile::tempdir().unwrap())
    }

    pub(crate) async fn postgres() -> Self {
        let (server, name) = (std::env::var("POSTGRES_URL").unwrap(), fresh_name());
        Self::Postgres(server.clone()).execute(&format!("CREATE DATABASE {name}")).await;
        Self::Postgres(format!("{}/{name}", server.rsplit_once('/').unwrap().0))
    }

    /// The file of an SQLite database, or else the URL.
    pub(crate) fn address(&self) -> String {
        match self {
            Self::Sqlite(folder) => folder.path().join("test.db").display().to_string(),
            Self::Postgres(url) => url.clone(),
        }
    }

    pub(crate) fn url(&self) -> String {
        match self {
            Self::Sqlite(_) => format!("sqlite:{}", self.address()),
            Self::Postgres(url) => url.clone(),
        }
    }

    pub(crate) async fn client(&self) -> Client {
        let (client, connection) = tokio_postgres::connect(&self.url(), NoTls).await.unwrap();
        tokio::spawn(connection);
        client
    }

    /// Runs PostgreSQL's dialect, through a connection of its own.
    pub(crate) async fn execute(&self, sql: &str) {
        match self {
            Self::Sqlite(_) => {
                let sql = sql.replace("JSONB", "TEXT").replace("JSON", "TEXT");
                rusqlite::Connection::open(self.address()).unwrap().execute_batch(&sql).unwrap();
            }
            Self::Postgres(_) => self.client().await.batch_execute(sql).await.unwrap(),
        }
    }
}

pub(crate) async fn mongodb() -> mongodb::Database {
    let client = mongodb::Client::with_uri_str(std::env::var("MONGODB_URL").unwrap());
    client.await.unwrap().database(&fresh_name())
}
