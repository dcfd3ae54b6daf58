//! Each handler of the database pages, on its own.

use axum::Router;
use mongodb::bson::doc;
use serde_json::{Value, json};

use crate::Database;
use crate::recipes::{self, example, lost_writes, send, stored};

const USERS: &str = "CREATE TABLE users (
    id BIGINT PRIMARY KEY, email TEXT, prefs JSONB NOT NULL,
    page_size INTEGER NOT NULL DEFAULT 50, version INTEGER NOT NULL DEFAULT 1, updated_at TIMESTAMP
);
INSERT INTO users (id, email, prefs) VALUES (1, 'a', '{\"a\":1}'), (2, 'b', '{}')";

pub(crate) async fn with_users(database: Database) -> Database {
    database.execute(USERS).await;
    database
}

async fn email_and_prefs(routes: &Router, id: i64) -> Value {
    let user = stored(routes, id).await;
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
        assert_eq!(send(routes, 1, &body).await.0, status, "{body}");
        assert_eq!(email_and_prefs(routes, 1).await, expected, "{body}");
    }
    assert_eq!(send(routes, 3, &json!({"email": null})).await.0, 404);
    assert_eq!(lost_writes(&[routes], "key").await, 0);
    assert_eq!(email_and_prefs(routes, 2).await, json!(["b", {}]));
}

#[tokio::test(flavor = "multi_thread")]
async fn on_sqlite() {
    macro_rules! check {
        ($($recipe:ident),*) => {$(
            let database = with_users(Database::sqlite()).await;
            check(&recipes::$recipe::routes(&database).await).await;
        )*};
    }
    check!(diesel_on_sqlite, sea_orm, statement_on_sqlite, checked_queries, rusqlite);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn on_postgres() {
    macro_rules! check {
        ($($recipe:ident),*) => {$(
            let database = with_users(Database::postgres().await).await;
            check(&recipes::$recipe::routes(&database).await).await;
        )*};
    }
    check!(diesel_on_postgres, sea_orm, statement_on_postgres, tokio_postgres);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a MongoDB server in MONGODB_URL"]
async fn on_mongodb() {
    let users = crate::databases::mongodb().await.collection("users");
    let first = doc! {"_id": 1_i64, "version": 1, "email": "a", "prefs": {"a": 1}};
    let second = doc! {"_id": 2_i64, "version": 1, "email": "b", "prefs": {}};
    users.insert_many([first, second]).await.unwrap();
    check(&recipes::mongodb::routes(users)).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_diesel_handler_keeps_the_key_and_resets_the_page_size() {
    let database = with_users(Database::sqlite()).await;
    let routes = recipes::diesel_on_sqlite::routes(&database).await;
    send(&routes, 1, &json!({"id": 2, "page_size": null})).await;
    let user = stored(&routes, 1).await;
    assert!(user["id"] == 1 && user["page_size"] == 20, "{user}");
}

example!(
    "The attribute `sea_orm::model`",
    mod with_the_model_attribute {
        #[test]
        fn the_model_has_a_patch() {
            use optional_values::Patchable;
            let mut user = Model { id: 1, manager_id: Some(2) };
            let patch: UserPatch = crate::from(serde_json::json!({"id": 2, "manager_id": null}));
            user.apply(patch).unwrap();
            assert_eq!(user, Model { id: 1, manager_id: None });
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
