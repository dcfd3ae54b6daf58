//! Any two handlers of the guide can share a table, and then lose no acknowledged write.

use axum::Router;

use crate::Database;
use crate::handlers::with_users;
use crate::recipes::{self, lost_writes};

/// Each of these recipes by name, with its routes on `$database`.
macro_rules! endpoints {
    ($database:ident: $($recipe:ident),*) => {
        [$((stringify!($recipe), recipes::$recipe::routes(&$database).await)),*]
    };
}

async fn check_each_pair(endpoints: &[(&str, Router)]) {
    for (position, (name, first)) in endpoints.iter().enumerate() {
        for (other, second) in &endpoints[position + 1..] {
            let pair = format!("{name} and {other}");
            assert_eq!(lost_writes(&[first, second], &pair).await, 0, "{pair}");
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn on_sqlite() {
    let database = with_users(Database::sqlite()).await;
    let endpoints = endpoints!(database: diesel_on_sqlite, sea_orm, statement_on_sqlite, checked_queries, rusqlite);
    check_each_pair(&endpoints).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn on_postgres() {
    let database = with_users(Database::postgres().await).await;
    let endpoints =
        endpoints!(database: diesel_on_postgres, sea_orm, statement_on_postgres, tokio_postgres);
    check_each_pair(&endpoints).await;
}
