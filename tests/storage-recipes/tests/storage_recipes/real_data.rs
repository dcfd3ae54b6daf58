//! The handlers with the data that real tables have. The build script adds it to their models.

use std::net::IpAddr;

use axum::Router;
use mongodb::bson::{Document, doc};
use serde_json::json;

use crate::Database;
use crate::recipes::{example, handlers, send, stored};

handlers! {
    mod with_diesel("real Diesel") = |database: crate::Database|
        Pool::builder().max_size(1).build(ConnectionManager::new(database.url())).unwrap();
    mod with_sea_orm("real SeaORM") = |database: crate::Database|
        sea_orm::Database::connect(database.url()).await.unwrap();
    mod with_one_statement("real statement") = |database: crate::Database|
        PgPool::connect(&database.url()).await.unwrap();
    mod with_checked_queries("real checked queries") = |database: crate::Database|
        SqlitePool::connect(&database.url()).await.unwrap();
    mod with_tokio_postgres("real tokio-postgres") = |database: crate::Database|
        Arc::new(Mutex::new(database.client().await));
    mod with_rusqlite("real rusqlite") = |database: crate::Database|
        Arc::new(Mutex::new(Connection::open(database.address()).unwrap()));
}

example!(
    "real MongoDB",
    mod with_mongodb {
        pub(crate) fn routes(users: Collection<Document>) -> axum::Router {
            axum::Router::new().route("/{id}", axum::routing::patch(update_user)).with_state(users)
        }
    }
);

/// The first user is older than most of the columns, and has a setting that is no longer used.
const USERS: &str = r#"CREATE TABLE users (
    id BIGINT, tenant INTEGER, email TEXT, prefs JSONB NOT NULL, PRIMARY KEY (id, tenant)
);
INSERT INTO users VALUES (1, 1, 'a', '{"retired":[null]}');
ALTER TABLE users ADD version INTEGER NOT NULL DEFAULT 1;
ALTER TABLE users ADD page_size INTEGER NOT NULL DEFAULT 50;
ALTER TABLE users ADD updated_at TIMESTAMP;
ALTER TABLE users ADD token UUID;
ALTER TABLE users ADD born DATE;
ALTER TABLE users ADD balance NUMERIC"#;

const OTHER_TENANT: &str = "INSERT INTO users (id, tenant, email, prefs) VALUES (1, 2, 'b', '{}')";

async fn with_users(database: Database) -> Database {
    database.execute(USERS).await;
    database
}

/// Sets and then clears each field that the model has, and loads the row again after each write.
async fn check(routes: &Router, fields: &[&str]) {
    let values = json!({
        "email": "b",
        "token": uuid::Uuid::from_u128(0x0123_4567_89ab_cdef_0123_4567_89ab_cdef),
        "born": time::Date::from_ordinal_date(2024, 60).unwrap(),
        "balance": "12345678901234567890.01",
        "address": IpAddr::from([192, 0, 2, 1]),
    });
    let mut expected = stored(routes, 1).await;
    let sets = fields.iter().map(|&field| (field, values[field].clone()));
    for (field, value) in sets.chain(fields.iter().map(|&field| (field, json!(null)))) {
        let (status, answer) = send(routes, 1, &json!({field: value})).await;
        assert_eq!(status, 200, "{field}: {answer}");
        assert_eq!(stored(routes, 1).await, answer, "{field}");
        expected[field] = value;
        for &field in fields.iter().chain(&["prefs"]) {
            assert_eq!(answer[field], expected[field], "{field}");
        }
    }
}

const ON_SQLITE: &[&str] = &["email", "token", "born"];
const ON_POSTGRES: &[&str] = &["email", "token", "born", "balance"];

#[tokio::test(flavor = "multi_thread")]
async fn on_sqlite() {
    let database = with_users(Database::sqlite()).await;
    check(&with_checked_queries::routes(&database).await, ON_SQLITE).await;
    check(&with_rusqlite::routes(&database).await, ON_SQLITE).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn on_postgres() {
    let database = with_users(Database::postgres().await).await;
    check(&with_one_statement::routes(&database).await, ON_POSTGRES).await;
    check(&with_tokio_postgres::routes(&database).await, ON_POSTGRES).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn with_a_composite_key_and_a_hook() {
    let database = with_users(Database::postgres().await).await;
    database.execute(OTHER_TENANT).await;
    let (diesel, sea_orm) =
        (with_diesel::routes(&database).await, with_sea_orm::routes(&database).await);
    check(&diesel, ON_POSTGRES).await;
    assert!(stored(&sea_orm, 1).await["updated_at"].is_null());
    check(&sea_orm, ON_POSTGRES).await;
    assert!(!stored(&sea_orm, 1).await["updated_at"].is_null(), "`before_save` did not run");

    for routes in [&diesel, &sea_orm] {
        let (status, user) = send(routes, 1, &json!({"tenant": 2})).await;
        assert_eq!((status, &user["tenant"]), (200, &json!(1)));
    }
    let untouched = "SELECT FROM users WHERE tenant = 2 AND email = 'b' AND version = 1";
    assert_eq!(database.client().await.query(untouched, &[]).await.unwrap().len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs a MongoDB server in MONGODB_URL"]
async fn on_mongodb() {
    #[derive(serde::Serialize, serde::Deserialize, PartialEq, Debug)]
    struct Typed {
        token: uuid::Uuid,
    }
    let users = crate::databases::mongodb().await.collection::<Document>("users");
    let without_version = doc! {"_id": 1_i64, "prefs": {"retired": 1}, "unknown": 1};
    let under_an_alias = doc! {"_id": 2_i64, "version": 1, "mail": "a", "prefs": {}};
    users.insert_many([&without_version, &under_an_alias]).await.unwrap();
    let routes = with_mongodb::routes(users.clone());
    let load = async |id: i64| users.find_one(doc! {"_id": id}).await.unwrap().unwrap();

    check(&routes, &["email", "token", "born", "balance", "address"]).await;
    assert_eq!(load(1).await.get_i32("unknown").unwrap(), 1);

    // The rest of a service reads through a typed collection.
    let token = uuid::Uuid::from_u128(7);
    send(&routes, 1, &json!({"token": token})).await;
    let typed = users.clone_with_type().find_one(doc! {"_id": 1_i64}).await.unwrap();
    assert_eq!(typed, Some(Typed { token }));

    for email in [json!("b"), json!(null)] {
        assert_eq!(send(&routes, 2, &json!({"email": email})).await.0, 500);
        assert_eq!(load(2).await, under_an_alias);
    }
    // This is the migration that the page advises.
    users.update_many(doc! {}, doc! {"$rename": {"mail": "email"}}).await.unwrap();
    assert_eq!(stored(&routes, 2).await["email"], "a");
    assert_eq!(send(&routes, 2, &json!({"email": null})).await.0, 200);
    assert!(stored(&routes, 2).await["email"].is_null());
}
