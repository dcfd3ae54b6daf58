//! The same cases on SQLite and on PostgreSQL.

use std::collections::BTreeMap;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, Patchable, SqlUpdate};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sqlx::types::Json;
use sqlx::{Connection, PgConnection, Postgres, QueryBuilder, Sqlite, SqliteConnection};
use time::Date;
use uuid::Uuid;

use crate::from;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, sqlx::Type)]
#[sqlx(type_name = "mood", rename_all = "lowercase")]
enum Mood {
    Glad,
}

#[derive(Default, OptionalFields, SqlUpdate)]
#[serde(rename_all = "camelCase")]
struct Update {
    #[optional(untracked)]
    id: Option<i64>,
    #[optional(not_null)]
    last_name: OptionalValue<String>,
    parent: OptionalValue<i64>,
    born: OptionalValue<Date>,
    token: OptionalValue<Uuid>,
    mood: OptionalValue<Mood>,
    #[sql(json)]
    #[patch(replace)]
    settings: OptionalValue<BTreeMap<String, u8>>,
    #[sql(column = r#"the "order""#, bind = i32)]
    order: OptionalValue<u64>,
    #[sql(flatten, prefix = "home_")]
    home: OptionalValue<AddressPatch>,
    #[sql(skip)]
    reason: OptionalValue<String>,
}

#[derive(Patchable)]
#[patch(derive(SqlUpdate))]
struct Address {
    city: String,
    #[sql(column = "zip")]
    postcode: Option<String>,
}

#[derive(Serialize, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
struct Row {
    id: i64,
    last_name: String,
    parent: Option<i64>,
    born: Option<Date>,
    token: Option<Uuid>,
    mood: Option<Mood>,
    settings: Option<Json<Value>>,
    #[sqlx(rename = r#"the "order""#)]
    order: Option<i32>,
    home_city: Option<String>,
    home_zip: Option<String>,
}

const TABLE: &str = r#"
    CREATE TEMPORARY TABLE contacts (
        id BIGINT PRIMARY KEY, last_name TEXT NOT NULL, parent BIGINT, born DATE, token UUID, mood mood,
        settings JSONB, "the ""order""" INTEGER, home_city TEXT, home_zip TEXT
    );
    INSERT INTO contacts (id, last_name) VALUES (1, 'Byron');
"#;

/// Sets each column, then clears each one alone, and compares the whole row every time.
macro_rules! each_column_is_set_cleared_and_left_alone {
    ($connection:ident) => {
        sqlx::raw_sql(TABLE).execute(&mut $connection).await.unwrap();
        let mut patch = async |body: Value| {
            let mut query = from::<Update>(body).push_set(QueryBuilder::new("UPDATE contacts")).unwrap().unwrap();
            query.push(" WHERE id = ").push_bind(1_i64).push(" RETURNING *");
            json!(query.build_query_as::<Row>().fetch_one(&mut $connection).await.unwrap())
        };

        let mut expected = json!({
            "id": 1, "lastName": "'); DROP TABLE contacts; -- $1 ?", "parent": 2, "born": "1815-12-10",
            "token": "67e55044-10b1-426f-9247-bb680e5fe0c8", "mood": "Glad", "settings": {"a": 1}, "order": 3,
            "homeCity": "London", "homeZip": "W1",
        });
        let mut everything = expected.clone();
        everything["id"] = json!(99);
        everything["home"] = json!({"city": "London", "postcode": "W1"});
        assert_eq!(patch(everything).await, expected);

        for field in ["parent", "born", "token", "mood", "settings", "order"] {
            expected[field] = Value::Null;
            assert_eq!(patch(json!({field: null})).await, expected);
        }
        expected["homeCity"] = json!("Paris");
        assert_eq!(patch(json!({"home": {"city": "Paris"}})).await, expected);
        (expected["homeCity"], expected["homeZip"]) = (Value::Null, Value::Null);
        assert_eq!(patch(json!({"home": null})).await, expected);
    };
}

#[tokio::test]
async fn sqlite() {
    let mut connection = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    each_column_is_set_cleared_and_left_alone!(connection);
}

#[tokio::test]
#[ignore = "needs a PostgreSQL server in POSTGRES_URL"]
async fn postgres() {
    let mut connection =
        PgConnection::connect(&std::env::var("POSTGRES_URL").unwrap()).await.unwrap();
    sqlx::raw_sql("CREATE TYPE pg_temp.mood AS ENUM ('glad')")
        .execute(&mut connection)
        .await
        .unwrap();
    each_column_is_set_cleared_and_left_alone!(connection);
}

fn sql<DB: sqlx::Database>(
    update: impl SqlUpdate<DB>,
) -> Result<Option<String>, (ErrorKind, String)> {
    match update.push_set(QueryBuilder::new("UPDATE contacts")) {
        Ok(query) => Ok(query.map(QueryBuilder::into_string)),
        Err(error) => Err((error.kind(), error.path().into())),
    }
}

#[test]
fn only_specified_fields_are_mentioned() {
    let both = || from::<Update>(json!({"lastName": "Smith", "parent": null}));
    assert_eq!(
        sql::<Sqlite>(both()),
        Ok(Some(r#"UPDATE contacts SET "last_name" = ?, "parent" = ?"#.into()))
    );
    assert_eq!(
        sql::<Postgres>(both()),
        Ok(Some(r#"UPDATE contacts SET "last_name" = $1, "parent" = $2"#.into()))
    );
    assert_eq!(
        sql::<Sqlite>(from::<Update>(json!({"lastName": "Smith"}))),
        Ok(Some(r#"UPDATE contacts SET "last_name" = ?"#.into()))
    );
}

#[test]
fn nothing_to_set_gives_no_statement() {
    for body in [json!({}), json!({"id": 2, "reason": "r", "home": {}})] {
        assert_eq!(sql::<Sqlite>(from::<Update>(body)), Ok(None));
    }
}

#[test]
fn a_bad_value_is_an_error_with_its_path() {
    #[derive(SqlUpdate)]
    struct Unencodable {
        #[sql(json)]
        pairs: Vec<BTreeMap<(u8, u8), u8>>,
    }
    let home = AddressPatch { city: OptionalValue::Null, ..AddressPatch::default() };
    let null = Update { home: home.into(), ..Update::default() };
    assert_eq!(sql::<Sqlite>(null), Err((ErrorKind::NullNotAllowed, "home.city".into())));
    assert_eq!(
        sql::<Sqlite>(from::<Update>(json!({"order": u64::MAX}))),
        Err((ErrorKind::Conversion, "order".into()))
    );
    let unencodable = Unencodable { pairs: vec![[((1, 2), 3)].into()] };
    assert_eq!(sql::<Postgres>(unencodable), Err((ErrorKind::Unwritable, "pairs".into())));
}

#[tokio::test]
async fn a_patchs_converter_and_target_apply_to_its_column() {
    #[derive(SqlUpdate)]
    struct Rename<'a> {
        #[patch(to = last_name, with = shout)]
        #[sql(bind = String)]
        surname: Option<&'a str>,
    }
    fn shout(text: &str) -> Result<String, &'static str> {
        if text.is_empty() { Err("is empty") } else { Ok(text.to_uppercase()) }
    }
    let mut connection = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    sqlx::raw_sql(TABLE).execute(&mut connection).await.unwrap();
    let mut query = Rename { surname: Some("King") }
        .push_set(QueryBuilder::new("UPDATE contacts"))
        .unwrap()
        .unwrap();
    let stored: String = query
        .push(" RETURNING last_name")
        .build_query_scalar()
        .fetch_one(&mut connection)
        .await
        .unwrap();
    assert_eq!(stored, "KING");
}
