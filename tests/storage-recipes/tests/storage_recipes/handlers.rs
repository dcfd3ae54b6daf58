//! The handlers of the database page, as they stand there, behind axum.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tokio::task::JoinSet;
use tower::ServiceExt;

use crate::databases::Database;

const USERS: &str = "CREATE TABLE users (
    id BIGINT PRIMARY KEY, email TEXT, prefs JSONB NOT NULL,
    page_size INTEGER NOT NULL DEFAULT 50, version INTEGER NOT NULL DEFAULT 1, updated_at TIMESTAMP
);
INSERT INTO users (id, email, prefs) VALUES (1, 'a', '{\"a\":1}'), (2, 'b', '{}')";

async fn with_users(database: Database) -> Database {
    database.execute(USERS).await;
    database
}

async fn send(routes: &Router, id: i64, body: &Value) -> (u16, Value) {
    let request = Request::patch(format!("/{id}")).header("content-type", "application/json");
    let response =
        routes.clone().oneshot(request.body(Body::from(body.to_string())).unwrap()).await.unwrap();
    let status = response.status().as_u16();
    (
        status,
        serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap(),
    )
}

/// An empty patch answers with what is stored.
async fn stored(routes: &Router, id: i64) -> Value {
    let (status, user) = send(routes, id, &json!({})).await;
    assert_eq!(status, 200, "{user}");
    json!([user["email"], user["prefs"]])
}

/// Every handler must keep the three states apart, and lose no edit of requests that come at once.
async fn check(routes: &Router) {
    for (body, status, expected) in [
        (json!({"prefs": {"b": 2}}), 200, json!(["a", {"a": 1, "b": 2}])),
        (json!({"email": null, "prefs": {"a": null}}), 200, json!([null, {"b": 2}])),
        (json!({"email": "c", "prefs": null}), 422, json!([null, {"b": 2}])),
        (json!({"email": "c", "prefs": {"b": null}}), 200, json!(["c", {}])),
    ] {
        assert_eq!(
            (send(routes, 1, &body).await.0, stored(routes, 1).await),
            (status, expected),
            "{body}"
        );
    }
    assert_eq!(send(routes, 3, &json!({"email": null})).await.0, 404);

    let mut clients = JoinSet::new();
    for key in 0..20 {
        let (routes, body) = (routes.clone(), json!({"prefs": {format!("key {key}"): key}}));
        clients.spawn(async move {
            for _ in 0..100 {
                match send(&routes, 1, &body).await {
                    (409, _) => {}
                    (status, answer) => return assert_eq!(status, 200, "{answer}"),
                }
            }
        });
    }
    clients.join_all().await;
    assert_eq!(stored(routes, 1).await[1].as_object().unwrap().len(), 20);
    assert_eq!(stored(routes, 2).await, json!(["b", {}]));
}

/// A module that starts with the example under `$heading`.
macro_rules! example {
    ($heading:literal, $vis:vis mod $name:ident { $($item:item)* }) => {
        #[allow(unreachable_pub, clippy::pedantic, reason = "the example is written to be read")]
        $vis mod $name {
            include!(concat!(env!("OUT_DIR"), "/", $heading, ".rs"));
            $($item)*
        }
    };
}

/// The example's handler, with this state.
macro_rules! routes {
    ($state:expr) => {
        axum::Router::new().route("/{id}", axum::routing::patch(update_user)).with_state($state)
    };
}

example!(
    "Diesel",
    mod with_diesel {
        #[tokio::test(flavor = "multi_thread")]
        #[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
        async fn works() {
            let database = super::with_users(super::Database::postgres().await).await;
            let routes = routes!(Pool::new(ConnectionManager::new(database.url())).unwrap());
            super::check(&routes).await;

            super::send(&routes, 1, &serde_json::json!({"id": 2, "page_size": null})).await;
            let (_, user) = super::send(&routes, 1, &serde_json::json!({})).await;
            assert!(user["id"] == 1 && user["page_size"] == 20, "{user}");
        }
    }
);

example!(
    "SeaORM",
    mod with_sea_orm {
        #[tokio::test(flavor = "multi_thread")]
        async fn works() {
            let database = super::with_users(super::Database::sqlite()).await;
            super::check(&routes!(sea_orm::Database::connect(database.url()).await.unwrap())).await;
        }
    }
);

example!(
    "tokio-postgres",
    mod with_tokio_postgres {
        #[tokio::test(flavor = "multi_thread")]
        #[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
        async fn works() {
            let database = super::with_users(super::Database::postgres().await).await;
            super::check(&routes!(Arc::new(Mutex::new(database.client().await)))).await;
        }
    }
);

example!(
    "rusqlite",
    mod with_rusqlite {
        #[tokio::test(flavor = "multi_thread")]
        async fn works() {
            let database = super::with_users(super::Database::sqlite()).await;
            super::check(&routes!(Arc::new(Mutex::new(
                Connection::open(database.address()).unwrap()
            ))))
            .await;
        }
    }
);

example!(
    "sqlx with checked queries",
    mod with_checked_queries {
        #[tokio::test(flavor = "multi_thread")]
        async fn works() {
            let database = super::with_users(super::Database::sqlite()).await;
            super::check(&routes!(SqlitePool::connect(&database.url()).await.unwrap())).await;
        }
    }
);

example!(
    "MongoDB",
    pub(crate) mod with_mongodb {
        pub(crate) fn update<T: Serialize>(old: &T, new: &T) -> Document {
            update_between(old, new).unwrap()
        }

        #[tokio::test(flavor = "multi_thread")]
        #[ignore = "needs a MongoDB server in MONGODB_URL"]
        async fn works() {
            let users = crate::databases::mongodb().await.collection("users");
            let first = doc! {"_id": 1_i64, "version": 1, "email": "a", "prefs": {"a": 1}};
            users
                .insert_many([first, doc! {"_id": 2_i64, "version": 1, "email": "b", "prefs": {}}])
                .await
                .unwrap();
            super::check(&routes!(users.clone_with_type())).await;
        }
    }
);

example!(
    "One statement with sqlx",
    mod with_one_statement {
        #[tokio::test(flavor = "multi_thread")]
        async fn works() {
            let database = super::with_users(super::Database::sqlite()).await;
            super::check(&routes!(SqlitePool::connect(&database.url()).await.unwrap())).await;
        }
    }
);

example!(
    "Upserts, joins and timestamps",
    mod with_upserts {
        #[tokio::test]
        #[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
        async fn works() {
            #[derive(SqlUpdate)]
            struct Update {
                email: Option<String>,
            }
            let database = super::with_users(super::Database::postgres().await).await;
            database.execute("ALTER TABLE users ALTER prefs SET DEFAULT '{}'").await;
            let pool = sqlx::PgPool::connect(&database.url()).await.unwrap();
            upsert(1, Update { email: Some("c".into()) })
                .unwrap()
                .unwrap()
                .build()
                .execute(&pool)
                .await
                .unwrap();
            touch(1, Update { email: None }).unwrap().build().execute(&pool).await.unwrap();
            let touched = sqlx::query_scalar::<_, String>(
                "SELECT email FROM users WHERE updated_at IS NOT NULL",
            );
            assert_eq!(touched.fetch_all(&pool).await.unwrap(), ["c"]);
        }
    }
);
