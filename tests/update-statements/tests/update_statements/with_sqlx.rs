//! The same cases on each database.

use std::collections::BTreeMap;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, Patchable, SqlUpdate};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sqlx::types::Json;
use sqlx::{MySql, Postgres, QueryBuilder, Sqlite};
use time::Date;
use uuid::Uuid;

use crate::{from, on_each_database};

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
    INSERT INTO contacts (id, last_name) VALUES (1, 'Byron')
"#;

on_each_database! {
    /// Sets each column, then clears each one alone, and compares the whole row every time.
    async fn each_column_is_set_cleared_and_left_alone() {
        let mut connection = connect(TABLE).await;
        let mut patch = async |body: Value| {
            let mut query = from::<Update>(body).push_set(QueryBuilder::new("UPDATE contacts")).unwrap().unwrap();
            query.push(" WHERE id = ").push_bind(1_i64).build().execute(&mut connection).await.unwrap();
            json!(sqlx::query_as::<_, Row>("SELECT * FROM contacts").fetch_one(&mut connection).await.unwrap())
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
    }

    // With sqlx 0.8, a patch cannot have borrowed fields.
    #[cfg(not(earlier_versions))]
    async fn a_patchs_converter_and_target_apply_to_its_column() {
        #[derive(SqlUpdate)]
        struct Rename<'a> {
            #[patch(to = last_name, with = shout)]
            #[sql(bind = String)]
            surname: Option<&'a str>,
            home_city: OptionalValue<&'a str>,
        }
        fn shout(text: &str) -> Result<String, &'static str> {
            if text.is_empty() { Err("is empty") } else { Ok(text.to_uppercase()) }
        }
        let (mut connection, text) = (connect(TABLE).await, String::from("King"));
        let rename = Rename { surname: Some(&text), home_city: OptionalValue::Value(&text) };
        let mut query = rename.push_set(QueryBuilder::new("UPDATE contacts")).unwrap().unwrap();
        query.build().execute(&mut connection).await.unwrap();
        let row: Row = sqlx::query_as("SELECT * FROM contacts").fetch_one(&mut connection).await.unwrap();
        assert_eq!((&*row.last_name, row.home_city.as_deref()), ("KING", Some("King")));
    }

    /// `Any` writes `?` and is given `"name"`, whatever it is connected to.
    async fn the_any_driver_works_on_sqlite_alone() {
        #[derive(SqlUpdate)]
        struct Rename {
            name: Option<String>,
        }
        sqlx::any::install_default_drivers();
        let mut connection = <sqlx::AnyConnection as sqlx::Connection>::connect(&url()).await.unwrap();
        sqlx::raw_sql("CREATE TEMPORARY TABLE t (name TEXT)").execute(&mut connection).await.unwrap();
        let mut query = Rename { name: Some("a".into()) }.push_set(QueryBuilder::new("UPDATE t")).unwrap().unwrap();
        assert_eq!(query.build().execute(&mut connection).await.is_ok(), url().starts_with("sqlite"));
    }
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

#[test]
fn a_float_that_would_be_stored_as_null_is_refused() {
    #[derive(Default, SqlUpdate)]
    struct Reading {
        level: OptionalValue<f64>,
        #[sql(json)]
        samples: OptionalValue<Vec<f64>>,
    }
    let level = |level: f64| Reading { level: level.into(), ..Reading::default() };
    let refused = |path: &str| Err((ErrorKind::Unwritable, path.into()));
    assert_eq!(sql::<Sqlite>(level(f64::NAN)), refused("level"));
    assert_eq!(sql::<MySql>(level(f64::INFINITY)), refused("level"));
    assert!(
        sql::<Postgres>(level(f64::NAN)).is_ok() && sql::<Sqlite>(level(f64::INFINITY)).is_ok()
    );
    let samples = Reading { samples: vec![1.0, f64::INFINITY].into(), ..Reading::default() };
    assert_eq!(sql::<Postgres>(samples), refused("samples.1"));
}

#[test]
fn two_flattened_fields_cannot_share_a_column() {
    #[derive(Default, SqlUpdate)]
    struct Both {
        #[sql(flatten)]
        home: OptionalValue<AddressPatch>,
        #[sql(flatten)]
        work: OptionalValue<AddressPatch>,
    }
    assert_eq!(sql::<Sqlite>(Both::default()), Err((ErrorKind::Conflict, "work.city".into())));
}

#[test]
fn a_models_markers_hold_however_the_derive_is_given() {
    #[derive(Patchable)]
    #[patch(attribute(derive(SqlUpdate)))]
    #[allow(dead_code)]
    struct User {
        #[sql(skip)]
        is_admin: bool,
        #[patch(read_only)]
        id: i64,
        #[patch(immutable)]
        region: String,
    }
    let sql = |body| sql::<Sqlite>(from::<UserPatch>(body));
    assert_eq!(sql(json!({"is_admin": true, "id": 1})), Ok(None));
    assert_eq!(sql(json!({"region": "a"})), Err((ErrorKind::Forbidden, "region".into())));
}

#[test]
fn an_option_of_an_option_has_three_states() {
    #[derive(OptionalFields, SqlUpdate)]
    #[allow(clippy::option_option)]
    struct Edit {
        url: Option<Option<String>>,
    }
    assert_eq!(sql::<MySql>(from::<Edit>(json!({}))), Ok(None));
    assert_eq!(
        sql::<MySql>(from::<Edit>(json!({"url": null}))),
        Ok(Some("UPDATE contacts SET `url` = ?".into()))
    );
}
