//! `push_set` and then `FromRow` gives the same model as `apply`, or both refuse.

use std::collections::BTreeMap;

use core_tests::{any_body, samples};
use optional_values::{OptionalFields, Patchable, SqlUpdate};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use sqlx::{FromRow, QueryBuilder};

use crate::{from, on_each_database};

#[derive(Clone, Debug, PartialEq, FromRow, Patchable)]
#[patch(derive(SqlUpdate))]
#[sqlx(rename_all = "camelCase")]
struct Account {
    #[patch(read_only)]
    id: i64,
    #[sqlx(rename = "display_name")]
    name: Option<String>,
    #[sqlx(rename = "name")]
    login: Option<String>,
    address_line_1: Option<String>,
    #[sqlx(json)]
    tags: Vec<String>,
    #[sqlx(json)]
    maybe: Option<Vec<i64>>,
    #[sqlx(json(nullable))]
    scores: Option<Vec<i64>>,
    #[sqlx(try_from = "i64")]
    seats: u64,
    #[sqlx(flatten)]
    #[patch(nested)]
    work: Work,
    #[sqlx(flatten)]
    #[patch(replace)]
    home: Home,
    #[sqlx(skip)]
    cache: Option<i64>,
    #[patch(reset, default = ten)]
    page_size: i64,
    #[sqlx(json)]
    #[sql(merge)]
    #[patch(nested, reset)]
    labels: Labels,
}

fn ten() -> i64 {
    10
}

#[derive(Clone, Debug, PartialEq, FromRow, Patchable)]
#[patch(derive(SqlUpdate))]
#[sqlx(rename_all = "SCREAMING_SNAKE_CASE")]
struct Work {
    job_title: String,
    desk: Option<i64>,
}

#[derive(Clone, Debug, PartialEq, FromRow, OptionalFields, SqlUpdate)]
struct Home {
    city: String,
    zip: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Patchable)]
struct Labels(BTreeMap<String, String>);

const TABLE: &str = r#"
    CREATE TEMPORARY TABLE accounts (
        id BIGINT, display_name TEXT, name TEXT, "addressLine1" TEXT, tags JSONB, maybe JSONB, scores JSONB,
        seats BIGINT, "JOB_TITLE" TEXT, "DESK" BIGINT, city TEXT, zip TEXT, "pageSize" BIGINT, labels JSONB
    );
    INSERT INTO accounts VALUES (1, 'a', 'b', 'c', '[]', '[]', '[]', 1, 'd', 2, 'e', 'f', 3, '{}')
"#;

on_each_database! {
    async fn the_row_reads_back_as_the_patched_model() {
        let choices = json!({
            "id": [2], "name": [null, "n"], "login": [null, "l"], "address_line_1": [null, "x"], "tags": [[], ["t"]],
            "maybe": [null, [1]], "scores": [null, [2]], "seats": [0, 7], "page_size": [null, 5],
            "work": [{}, {"desk": null}, {"job_title": "j", "desk": 4}],
            "home": [{"city": "B", "zip": null}, {"city": "C", "zip": "z"}, {"city": "D"}],
            "labels": [null, {"a": "1"}, {"a": null, "b": "2"}],
        });
        let mut connection = connect(TABLE).await;
        let select = || sqlx::query_as::<_, Account>("SELECT * FROM accounts");
        let mut model = select().fetch_one(&mut connection).await.unwrap();
        for body in samples(&any_body(&choices, 4), 300) {
            model.apply(from::<AccountPatch>(body.clone())).unwrap();
            if let Some(mut query) = from::<AccountPatch>(body.clone()).push_set(QueryBuilder::new("UPDATE accounts")).unwrap() {
                query.build().execute(&mut connection).await.unwrap();
            }
            assert_eq!(select().fetch_one(&mut connection).await.unwrap(), model, "{body}");
        }

        let null = || AccountPatch { tags: optional_values::OptionalValue::Null, ..AccountPatch::default() };
        assert_eq!(null().push_set(QueryBuilder::<Db>::new("")).err(), model.apply(null()).err());
        let too_large = from::<AccountPatch>(json!({"seats": u64::MAX})).push_set(QueryBuilder::<Db>::new(""));
        assert_eq!(too_large.err().unwrap().path(), "seats");
    }
}

#[test]
fn columns_clash_as_the_database_compares_names() {
    #[derive(OptionalFields, SqlUpdate)]
    struct Clash<T> {
        #[serde(flatten)]
        #[patch(nested)]
        inner: T,
        #[sql(column = "City")]
        town: Option<String>,
    }
    #[derive(OptionalFields, SqlUpdate)]
    struct Lower {
        city: Option<String>,
    }
    #[derive(OptionalFields, SqlUpdate)]
    struct Upper {
        #[sql(column = "City")]
        city: Option<String>,
    }
    fn is_refused<DB: sqlx::Database, P: SqlUpdate<DB> + DeserializeOwned>() -> bool {
        from::<P>(json!({"town": "A"})).push_set(QueryBuilder::new("")).is_err()
    }
    assert!(is_refused::<sqlx::Sqlite, Clash<Lower>>());
    assert!(!is_refused::<sqlx::Postgres, Clash<Lower>>());
    assert!(is_refused::<sqlx::Postgres, Clash<Upper>>());
}
