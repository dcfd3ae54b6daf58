//! `#[sql(merge)]`, held against `json::merge`.

use std::collections::BTreeMap;

use core_tests::{any_json, samples};
use optional_values::{Error, ErrorKind, OptionalFields, OptionalValue, SqlUpdate, json};
use serde_json::{Value, json};
use sqlx::QueryBuilder;
use sqlx::types::Json;

use crate::on_each_database;

#[derive(OptionalFields, SqlUpdate)]
struct Update {
    #[patch(nested)]
    #[sql(merge)]
    doc: OptionalValue<Value>,
}

fn update<DB: sqlx::Database>(table: &str, patch: &Value) -> Result<QueryBuilder<DB>, Error>
where
    Update: SqlUpdate<DB>,
{
    let update: Update = crate::from(json!({"doc": patch}));
    Ok(update.push_set(QueryBuilder::new(format!("UPDATE {table}")))?.unwrap())
}

fn nested(levels: usize) -> Value {
    (0..levels).fold(json!(1), |inner, _| json!({"a": inner}))
}

const TABLE: &str = "CREATE TEMPORARY TABLE docs (doc JSONB); INSERT INTO docs VALUES (NULL)";

/// Sends a patch, and compares what is stored then with `$expected`, merged.
macro_rules! merge_and_compare {
    ($connection:ident, $expected:ident, $patch:expr) => {
        let patch: Value = $patch;
        update::<Db>("docs", &patch).unwrap().build().execute(&mut $connection).await.unwrap();
        json::merge(&mut $expected, patch.clone());
        let stored: Option<Json<Value>> =
            sqlx::query_scalar("SELECT doc FROM docs").fetch_one(&mut $connection).await.unwrap();
        assert_eq!(
            stored.map(|json| json.0).as_ref(),
            Some(&$expected).filter(|it| !it.is_null()),
            "after {patch}"
        );
    };
}

#[test]
fn an_object_that_apply_would_replace_is_not_merged() {
    #[derive(OptionalFields, SqlUpdate)]
    struct Shallow {
        #[patch(nested, replace_values)]
        #[sql(merge)]
        doc: OptionalValue<BTreeMap<String, OptionalValue<Value>>>,
    }
    let refusal = |doc: Value| {
        let update: Shallow = crate::from(json!({"doc": doc}));
        let error = update.push_set(QueryBuilder::<sqlx::Sqlite>::new("")).err();
        error.map(|error| (error.kind(), error.path().to_owned()))
    };
    assert_eq!(refusal(json!({"a": 1, "b": [{}], "c": null})), None);
    assert_eq!(refusal(json!({"a": {}})), Some((ErrorKind::Unwritable, "doc.a".into())));
}

#[test]
fn a_flattened_map_with_no_keys_is_nothing_to_write() {
    #[derive(optional_values::Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Model {
        #[serde(flatten)]
        #[patch(nested)]
        #[sql(merge)]
        rest: serde_json::Map<String, Value>,
    }
    let writes = |body| {
        crate::from::<ModelPatch>(body)
            .push_set(QueryBuilder::<sqlx::Sqlite>::new(""))
            .unwrap()
            .is_some()
    };
    assert!(!writes(json!({})) && writes(json!({"a": null})));
}

/// Why the manual says to declare the column `TEXT`.
#[tokio::test]
async fn sqlite_takes_a_number_in_a_json_column_for_a_number() {
    use sqlx::Connection;

    for (declared, is_read_back) in [("JSON", false), ("JSONB", false), ("TEXT", true)] {
        let mut connection = sqlx::SqliteConnection::connect("sqlite::memory:").await.unwrap();
        let setup = format!("CREATE TABLE docs (doc {declared}); INSERT INTO docs VALUES ('{{}}')");
        sqlx::raw_sql(sqlx::AssertSqlSafe(setup)).execute(&mut connection).await.unwrap();
        update::<sqlx::Sqlite>("docs", &json!(6))
            .unwrap()
            .build()
            .execute(&mut connection)
            .await
            .unwrap();
        let read =
            sqlx::query_scalar::<_, Value>("SELECT doc FROM docs").fetch_one(&mut connection).await;
        assert_eq!(read.ok(), is_read_back.then(|| json!(6)), "{declared}");
    }
}

on_each_database! {
    // What the errors about `Json<Value>` advise.
    async fn a_bare_value_is_merged_and_read_back() {
        #[derive(sqlx::FromRow, optional_values::Patchable)]
        #[patch(derive(SqlUpdate))]
        struct Model {
            #[patch(nested)]
            #[sql(merge)]
            doc: Value,
        }
        let mut connection = connect(&TABLE.replace("NULL", r#"'{"a":1}'"#)).await;
        let patch: ModelPatch = crate::from(json!({"doc": {"b": 2}}));
        patch.push_set(QueryBuilder::<Db>::new("UPDATE docs")).unwrap().unwrap().build().execute(&mut connection).await.unwrap();
        let stored: Model = sqlx::query_as("SELECT doc FROM docs").fetch_one(&mut connection).await.unwrap();
        assert_eq!(stored.doc, json!({"a": 1, "b": 2}));
    }

    async fn a_decimal_beside_a_merged_key_keeps_its_digits() {
        const DECIMAL: &str = "12345678901234567890.12";
        let (stored, as_text) = match <Db as sqlx::Database>::NAME {
            "MySQL" => (format!("JSON_OBJECT('d', {DECIMAL})"), "SELECT CAST(doc AS CHAR) FROM docs"),
            _ => (format!(r#"'{{"d":{DECIMAL}}}'"#), "SELECT CAST(doc AS TEXT) FROM docs"),
        };
        let mut connection = connect(&TABLE.replace("NULL", &stored)).await;
        update::<Db>("docs", &json!({"a": 1})).unwrap().build().execute(&mut connection).await.unwrap();
        let text: String = sqlx::query_scalar(as_text).fetch_one(&mut connection).await.unwrap();
        assert!(text.contains(DECIMAL) && text.contains(r#""a""#), "{text}");
    }

    async fn a_column_that_a_joined_table_has_too_is_not_ambiguous() {
        let setup = format!("{TABLE}; CREATE TEMPORARY TABLE others (doc JSONB); INSERT INTO others VALUES ('1')");
        let (start, end) = if url().starts_with("mysql") { ("UPDATE docs JOIN others", "") } else { ("UPDATE docs", " FROM others") };
        let (mut connection, update) = (connect(&setup).await, crate::from::<Update>(json!({"doc": {"a": 1}})));
        let mut query = optional_values::push_set_for("docs", update, QueryBuilder::new(start)).unwrap().unwrap();
        query.push(end).build().execute(&mut connection).await.unwrap();
        let stored: Json<Value> = sqlx::query_scalar("SELECT doc FROM docs").fetch_one(&mut connection).await.unwrap();
        assert_eq!(stored.0, json!({"a": 1}));
    }

    async fn the_column_is_what_a_merge_gives() {
        let (mut connection, mut expected) = (connect(TABLE).await, Value::Null);
        for patch in samples(&any_json(r#"(|a|A|a |0|'|"|a\.b|\$|\$1|\?|\\|é|\n|\{a,b\})"#), 1500) {
            merge_and_compare!(connection, expected, patch);
        }
    }

    async fn a_patch_at_the_limits_is_stored_and_one_beyond_is_refused() {
        let (mut connection, mut expected) = (connect(TABLE).await, Value::Null);
        let wide = |count: u32, value: Value| (0..count).map(|key| (format!("k{key}"), value.clone())).collect::<Value>();
        let deep_and_wide = (0..29).fold(wide(470, json!({"b": 1, "c": null})), |inner, _| json!({"a": inner}));
        for patch in [nested(31), wide(5000, json!(1)), wide(5000, Value::Null), wide(499, json!({"a": 1})), deep_and_wide] {
            merge_and_compare!(connection, expected, patch);
        }
        let refusal = |patch| update::<Db>("docs", &patch).err().map(|error| error.kind());
        assert_eq!(refusal(nested(32)), Some(ErrorKind::LimitExceeded));
        assert_eq!(refusal(json!({"a": [nested(29)]})), None);
        assert_eq!(refusal(json!({"a": [nested(30)]})), Some(ErrorKind::LimitExceeded));
        let is_postgres = url().starts_with("postgres");
        assert_eq!(refusal(wide(500, json!({}))), is_postgres.then_some(ErrorKind::LimitExceeded));
        assert_eq!(refusal(json!({"a": "\0"})), is_postgres.then_some(ErrorKind::Unwritable));
    }

    async fn a_nul_in_a_key_never_changes_another_key() {
        let (mut connection, mut expected) = (connect(TABLE).await, Value::Null);
        merge_and_compare!(connection, expected, json!({"role": "user", "in": {"role": "user"}}));
        for patch in [json!({"role\0x": "admin"}), json!({"role\0x": null}), json!({"in": {"role\0": 1}})] {
            match update::<Db>("docs", &patch) {
                Ok(_) => { merge_and_compare!(connection, expected, patch); }
                Err(error) => assert!(error.path().contains("role\0"), "{error}"),
            }
        }
    }

    async fn an_upsert_merges_into_the_row_that_is_there() {
        let table = r#"CREATE TEMPORARY TABLE docs (id BIGINT PRIMARY KEY, doc JSONB); INSERT INTO docs VALUES (1, '{"a":1}')"#;
        let upsert = "INSERT INTO docs VALUES (1, '{}') ON CONFLICT (id) DO UPDATE";
        // MySQL's upsert has no `SET`.
        let start = QueryBuilder::new(if url().starts_with("mysql") { "UPDATE docs" } else { upsert });
        let (mut connection, update) = (connect(table).await, crate::from::<Update>(json!({"doc": {"b": {"c": 2}}})));
        let mut query = optional_values::push_set_for("docs", update, start).unwrap().unwrap();
        query.build().execute(&mut connection).await.unwrap();
        let stored: Json<Value> = sqlx::query_scalar("SELECT doc FROM docs").fetch_one(&mut connection).await.unwrap();
        assert_eq!(stored.0, json!({"a": 1, "b": {"c": 2}}));
    }

    async fn concurrent_patches_of_different_keys_all_last() {
        let pool = sqlx::pool::PoolOptions::<Db>::new().max_connections(8).connect(&url()).await.unwrap();
        let setup = "DROP TABLE IF EXISTS shared; CREATE TABLE shared (doc JSONB); INSERT INTO shared VALUES (NULL)";
        let setup = crate::translated(setup, <Db as sqlx::Database>::NAME);
        sqlx::raw_sql(sqlx::AssertSqlSafe(setup)).execute(&pool).await.unwrap();

        let (mut clients, mut expected) = (tokio::task::JoinSet::new(), Value::Null);
        for key in 0..200 {
            let (pool, patch) = (pool.clone(), json!({"inner": {key.to_string(): key}}));
            json::merge(&mut expected, patch.clone());
            clients.spawn(async move { update::<Db>("shared", &patch).unwrap().build().execute(&pool).await.unwrap() });
        }
        clients.join_all().await;
        let stored: Json<Value> = sqlx::query_scalar("SELECT doc FROM shared").fetch_one(&pool).await.unwrap();
        assert_eq!(stored.0, expected);
    }
}
