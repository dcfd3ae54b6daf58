//! The examples of the guide's database pages, as they stand there, and how to send them requests.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tower::ServiceExt;

/// A module that starts with the example of this name, which the build script wrote.
macro_rules! example {
    ($heading:literal, mod $name:ident { $($item:item)* }) => {
        #[allow(unreachable_pub, clippy::pedantic, reason = "the example is written to be read")]
        pub(crate) mod $name {
            include!(concat!(env!("OUT_DIR"), "/", $heading, ".rs"));
            $($item)*
        }
    };
}

/// A module for each example, whose `routes` serves its handler with the given state.
macro_rules! handlers {
    ($(mod $name:ident($heading:literal) = |$database:ident: $ty:ty| $state:expr;)*) => {$(
        crate::recipes::example!($heading, mod $name {
            pub(crate) async fn routes($database: &$ty) -> axum::Router {
                axum::Router::new().route("/{id}", axum::routing::patch(update_user)).with_state($state)
            }
        });
    )*};
}
pub(crate) use {example, handlers};

handlers! {
    mod diesel_on_postgres("Diesel on PostgreSQL") = |database: crate::Database|
        Pool::builder().max_size(4).build(ConnectionManager::new(database.url())).unwrap();
    mod diesel_on_sqlite("Diesel on SQLite") = |database: crate::Database|
        Pool::new(ConnectionManager::new(database.address())).unwrap();
    mod sea_orm("SeaORM with a version check") = |database: crate::Database|
        sea_orm::Database::connect(database.url()).await.unwrap();
    mod statement_on_sqlite("One statement with sqlx") = |database: crate::Database|
        SqlitePool::connect(&database.url()).await.unwrap();
    mod statement_on_postgres("One statement on PostgreSQL") = |database: crate::Database|
        PgPool::connect(&database.url()).await.unwrap();
    mod checked_queries("sqlx with checked queries") = |database: crate::Database|
        SqlitePool::connect(&database.url()).await.unwrap();
    mod tokio_postgres("tokio-postgres with a row lock") = |database: crate::Database|
        Arc::new(Mutex::new(database.client().await));
    mod rusqlite("rusqlite with an immediate transaction") = |database: crate::Database|
        Arc::new(Mutex::new(Connection::open(database.address()).unwrap()));
}

example!(
    "MongoDB with a version check",
    mod mongodb {
        pub(crate) fn routes(users: Collection<Document>) -> axum::Router {
            axum::Router::new().route("/{id}", axum::routing::patch(update_user)).with_state(users)
        }

        pub(crate) fn update<T: Serialize>(old: &T, new: &T) -> Document {
            let (set, unset) = changes_between(old, new).unwrap();
            doc! {"$set": set, "$unset": unset}
        }
    }
);

pub(crate) async fn send(routes: &Router, id: i64, body: &Value) -> (u16, Value) {
    let request = Request::patch(format!("/{id}")).header("content-type", "application/json");
    let request = request.body(Body::from(body.to_string())).unwrap();
    let response = routes.clone().oneshot(request).await.unwrap();
    let status = response.status().as_u16();
    let answer = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    (status, serde_json::from_slice(&answer).unwrap())
}

/// An empty patch loads the row, and answers with it.
pub(crate) async fn stored(routes: &Router, id: i64) -> Value {
    let (status, user) = send(routes, id, &json!({})).await;
    assert_eq!(status, 200, "{user}");
    user
}

/// Has many clients add a key to the first user's `prefs` at once, each through one of `endpoints`.
/// Returns how many of the writes were acknowledged, and then lost.
pub(crate) async fn lost_writes(endpoints: &[&Router], round: &str) -> usize {
    let keys: Vec<_> = (0..24).map(|number| format!("{round} {number}")).collect();
    let mut clients = tokio::task::JoinSet::new();
    for (key, &routes) in keys.iter().zip(endpoints.iter().cycle()) {
        let (routes, body) = (routes.clone(), json!({"prefs": {key: true}}));
        clients.spawn(async move {
            // A client gets 409 only when another has written, so this ends.
            let mut answer = send(&routes, 1, &body).await;
            while answer.0 == 409 {
                answer = send(&routes, 1, &body).await;
            }
            assert_eq!(answer.0, 200, "{}", answer.1);
        });
    }
    clients.join_all().await;
    let user = stored(endpoints[0], 1).await;
    keys.iter().filter(|&key| user["prefs"][key] != true).count()
}
