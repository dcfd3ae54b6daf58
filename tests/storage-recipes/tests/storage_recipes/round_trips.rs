//! Seeded random patches: load, apply, store, and load again, while another writer is at work.

use core_tests::{any_body, samples};
use diesel::prelude::*;
use mongodb::bson::{self, doc};
use optional_values::{ErrorKind, Patchable, Tracked, active_model_between};
use sea_orm::{ActiveModelTrait, EntityTrait};
use serde_json::{Value, json};

use crate::account::{self, AccountPatch, Model, ModelChangeset, TABLE, accounts};
use crate::databases::{self, Database};
use crate::from;

/// What the other writer sets, by the field's name. No body sends these values.
fn other_write(step: usize) -> (&'static str, Value) {
    let number = 1000 + step;
    [
        ("email", json!(format!("other {number}"))),
        ("hits", json!(number)),
        ("prefs", json!({"other": number})),
        ("labels", json!({"other": number})),
        ("name", json!(format!("other {number}"))),
    ][step % 5]
        .clone()
}

/// The oracle works on the model as JSON, and knows nothing of changesets.
async fn check(
    mut load: impl AsyncFnMut() -> Model,
    mut store: impl AsyncFnMut(&Tracked<Model>),
    mut write_beside: impl AsyncFnMut(&str, &Value),
) {
    let (mut kept, mut overwritten, mut refused) = (0, 0, 0);
    for (step, body) in samples(&any_body(&account::choices(), 4), 200).into_iter().enumerate() {
        let mut account = Tracked::new(load().await);
        let (field, theirs) = other_write(step);
        write_beside(field, &theirs).await;
        refused += usize::from(account.apply(from::<AccountPatch>(body.clone())).is_err());
        account.views += i32::from(step % 3 == 0);
        store(&account).await;

        let mut expected = json!(*account);
        if expected.get(field) == json!(account.original()).get(field) {
            expected[field] = theirs;
            kept += 1;
        } else {
            overwritten += 1;
        }
        assert_eq!(load().await, from(expected), "step {step}: {body}");
    }
    assert!(kept > 100 && overwritten > 10 && refused > 5, "{kept} {overwritten} {refused}");
}

async fn check_in(
    database: &Database,
    load: impl AsyncFnMut() -> Model,
    store: impl AsyncFnMut(&Tracked<Model>),
) {
    database.execute(TABLE).await;
    let write_beside = async |field: &str, value: &Value| {
        let column = if field == "email" { "mail" } else { field };
        let text = value.as_str().map_or_else(|| value.to_string(), String::from);
        database.execute(&format!("UPDATE accounts SET {column} = '{text}'")).await;
    };
    check(load, store, write_beside).await;
}

macro_rules! with_diesel {
    ($database:expr, $connection:ty) => {{
        let database = $database;
        let [mut reader, mut writer] =
            [(); 2].map(|()| <$connection>::establish(&database.address()).unwrap());
        let store = async |account: &Tracked<Model>| {
            let changes = account.changeset();
            let updated =
                diesel::update(accounts::table.find(1)).set(&changes).execute(&mut writer);
            assert_eq!(updated.optional_empty_changeset(), Ok((!changes.is_empty()).then_some(1)));
        };
        check_in(&database, async || accounts::table.first(&mut reader).unwrap(), store).await;
    }};
}

#[tokio::test]
async fn diesel_on_sqlite() {
    with_diesel!(Database::sqlite(), SqliteConnection);
}

#[tokio::test]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn diesel_on_postgres() {
    with_diesel!(Database::postgres().await, PgConnection);
}

#[tokio::test]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn diesel_async_on_postgres() {
    use diesel_async::{AsyncConnection, AsyncPgConnection, RunQueryDsl};

    let database = Database::postgres().await;
    let mut reader = AsyncPgConnection::establish(&database.url()).await.unwrap();
    let mut writer = AsyncPgConnection::establish(&database.url()).await.unwrap();
    let store = async |account: &Tracked<Model>| {
        let update = diesel::update(accounts::table.find(1)).set(account.changeset());
        RunQueryDsl::execute(update, &mut writer).await.optional_empty_changeset().unwrap();
    };
    let load = async || RunQueryDsl::first(accounts::table, &mut reader).await.unwrap();
    check_in(&database, load, store).await;
}

async fn with_sea_orm(database: Database) {
    database.execute("CREATE TABLE creates_the_file (id INTEGER)").await;
    let connection = sea_orm::Database::connect(database.url()).await.unwrap();
    let store = async |account: &Tracked<Model>| {
        active_model_between(account.original(), account)
            .unwrap()
            .update(&connection)
            .await
            .unwrap();
    };
    let load = async || account::Entity::find_by_id(1).one(&connection).await.unwrap().unwrap();
    check_in(&database, load, store).await;

    let old = account::Entity::find_by_id(1).one(&connection).await.unwrap().unwrap();
    let error = active_model_between(&old, &Model { id: 2, ..old.clone() }).unwrap_err();
    assert_eq!((error.path(), error.kind()), ("id", ErrorKind::Forbidden));
}

#[tokio::test]
async fn sea_orm_on_sqlite() {
    with_sea_orm(Database::sqlite()).await;
}

#[tokio::test]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn sea_orm_on_postgres() {
    with_sea_orm(Database::postgres().await).await;
}

/// Builds the model from a row, whose columns `$get` reads by position.
macro_rules! model {
    (|$position:ident| $get:expr) => {
        model!($position, $get; id 0 views 1 region 2 name 3 email 4 owner 5 hits 6 etag 7 prefs 8 labels 9 layout 10)
    };
    ($position:ident, $get:expr; $($field:ident $number:literal)*) => {
        Model {
            $($field: { let $position = $number; $get },)*
            plan: { let $position = 11; from::<account::Plan>($get) },
        }
    };
}

/// `None` if there is nothing to write. Both databases take `$1`.
fn statement(changes: &ModelChangeset) -> Option<String> {
    let columns = changes.columns().into_iter().zip(1..);
    let assignments: Vec<_> =
        columns.map(|((column, _), number)| format!("{column} = ${number}")).collect();
    assert_eq!(assignments.is_empty(), changes.is_empty());
    (!changes.is_empty()).then(|| format!("UPDATE accounts SET {}", assignments.join(", ")))
}

#[tokio::test]
async fn rusqlite() {
    let database = Database::sqlite();
    let connection = rusqlite::Connection::open(database.address()).unwrap();
    let store = async |account: &Tracked<Model>| {
        let changes = account.changeset();
        let values = changes.columns().into_iter().map(|(_, value)| value as &dyn rusqlite::ToSql);
        if let Some(sql) = statement(&changes) {
            connection.execute(&sql, rusqlite::params_from_iter(values)).unwrap();
        }
    };
    let load = async || {
        connection
            .query_row("SELECT * FROM accounts", [], |row| Ok(model!(|at| row.get_unwrap(at))))
            .unwrap()
    };
    check_in(&database, load, store).await;
}

#[tokio::test]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn tokio_postgres() {
    let database = Database::postgres().await;
    let client = database.client().await;
    let store = async |account: &Tracked<Model>| {
        let changes = account.changeset();
        let values: Vec<_> = changes
            .columns()
            .into_iter()
            .map(|(_, value)| value as &dyn tokio_postgres::types::ToSql)
            .collect();
        if let Some(sql) = statement(&changes) {
            client.execute_raw(&sql, values).await.unwrap();
        }
    };
    let load = async || {
        let row = client.query_one("SELECT * FROM accounts", &[]).await.unwrap();
        model!(|at| row.get(at))
    };
    check_in(&database, load, store).await;
}

#[tokio::test]
#[ignore = "needs a MongoDB server in MONGODB_URL"]
async fn mongodb() {
    let accounts = databases::mongodb().await.collection::<Model>("accounts");
    let first = json!({
        "id": 1, "views": 0, "region": "eu", "name": "Ada", "email": "a", "owner": "o", "hits": 1, "etag": "e",
        "prefs": {}, "labels": null, "layout": [], "plan": {"seats": {"a": 1, "b": 1}, "spares": [], "tier": 1},
    });
    accounts.insert_one(from::<Model>(first)).await.unwrap();
    let store = async |account: &Tracked<Model>| {
        let update = crate::recipes::mongodb::update(account.original(), account);
        accounts.update_one(doc! {}, update).await.unwrap();
    };
    let write_beside = async |field: &str, value: &Value| {
        let value = bson::serialize_to_bson(value).unwrap();
        accounts.update_one(doc! {}, doc! {"$set": {field: value}}).await.unwrap();
    };
    check(async || accounts.find_one(doc! {}).await.unwrap().unwrap(), store, write_beside).await;
}
