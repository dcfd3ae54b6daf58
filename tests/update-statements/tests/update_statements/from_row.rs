//! `push_set` and then `FromRow` gives the same model as `apply`, or both refuse.

use std::collections::BTreeMap;

use core_tests::{any_body, samples};
use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, SqlUpdate};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use sqlx::{Connection as _, FromRow, QueryBuilder};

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

        let null = || AccountPatch { tags: OptionalValue::Null, ..AccountPatch::default() };
        assert_eq!(null().push_set(QueryBuilder::<Db>::new("")).err(), model.apply(null()).err());
        let too_large = from::<AccountPatch>(json!({"seats": u64::MAX})).push_set(QueryBuilder::<Db>::new(""));
        assert_eq!(too_large.err().unwrap().path(), "seats");
    }
}

/// `FromRow` names the column that it misses.
#[tokio::test]
#[allow(non_snake_case, reason = "each case must have something to change")]
async fn each_case_gives_the_column_that_from_row_reads() {
    let pool = sqlx::SqlitePool::connect("sqlite::memory:").await.unwrap();
    macro_rules! agree {
        ($($case:literal)*) => {$({
            #[derive(Debug, FromRow, Patchable)]
            #[patch(derive(SqlUpdate))]
            #[sqlx(rename_all = $case)]
            struct Row {
                line_2_ofHTML: i64,
            }
            let read = sqlx::query_as::<_, Row>("SELECT 1").fetch_one(&pool).await;
            let Err(sqlx::Error::ColumnNotFound(column)) = read else { panic!("{read:?}") };
            let query = RowPatch { line_2_ofHTML: 1.into() }.push_set(QueryBuilder::<sqlx::Sqlite>::new(""));
            assert_eq!(query.unwrap().unwrap().sql(), format!(r#" SET "{column}" = ?"#).as_str());
        })*};
    }
    agree!("lowercase" "UPPERCASE" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case" "camelCase" "PascalCase");
}

#[tokio::test]
async fn a_null_is_sql_null_unless_the_column_holds_json_null() {
    #[derive(FromRow, Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Outer {
        #[sqlx(json)]
        strict: Option<Vec<i64>>,
        #[sqlx(json(nullable))]
        nullable: Option<Vec<i64>>,
    }
    #[derive(OptionalFields, SqlUpdate)]
    struct Owner {
        #[patch(nested)]
        #[sql(flatten)]
        outer: OptionalValue<OuterPatch>,
        #[patch(nested)]
        #[sql(flatten)]
        extra: OptionalValue<Extra>,
    }
    #[derive(OptionalFields, SqlUpdate)]
    struct Extra {
        #[serde(flatten)]
        #[patch(nested)]
        #[sql(merge)]
        rest: serde_json::Map<String, serde_json::Value>,
    }
    let mut connection = sqlx::SqliteConnection::connect("sqlite::memory:").await.unwrap();
    let setup = "CREATE TABLE t (strict, nullable, rest); INSERT INTO t VALUES ('[]', '[]', '{}')";
    sqlx::raw_sql(setup).execute(&mut connection).await.unwrap();
    let update: Owner = from(json!({"outer": {"strict": null, "nullable": null}, "extra": null}));
    let mut query = update.push_set(QueryBuilder::new("UPDATE t")).unwrap().unwrap();
    query.build().execute(&mut connection).await.unwrap();
    let row: (Option<String>, Option<String>, Option<String>) =
        sqlx::query_as("SELECT * FROM t").fetch_one(&mut connection).await.unwrap();
    assert_eq!(row, (Some("null".into()), None, None));
}

#[test]
fn an_unmarked_value_clears_in_sql_what_it_clears_in_the_model() {
    #[derive(OptionalFields, Patch, SqlUpdate)]
    #[patch(target = Account)]
    #[allow(deprecated, reason = "it is told to say `replace`")]
    struct Move {
        #[sql(flatten)]
        home: OptionalValue<Home>,
    }
    let update = Move { home: Home { city: "A".into(), zip: None }.into() };
    let query = update.push_set(QueryBuilder::<sqlx::Sqlite>::new("")).unwrap().unwrap();
    assert_eq!(query.sql(), r#" SET "city" = ?, "zip" = ?"#);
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

#[test]
fn columns_that_are_read_as_another_type_are_converted_or_refused() {
    #[derive(Clone, PartialEq, OptionalFields, SqlUpdate)]
    struct Price {
        amount: i64,
    }
    #[derive(SqlUpdate)]
    struct Cents {
        cents: i64,
    }
    impl From<Price> for Cents {
        fn from(price: Price) -> Self {
            Self { cents: price.amount * 100 }
        }
    }
    #[derive(OptionalFields, SqlUpdate)]
    #[allow(deprecated, reason = "it is told to say `bind`")]
    struct Item {
        #[sqlx(flatten, try_from = "Cents")]
        #[sql(flatten, prefix = "list_")]
        list: OptionalValue<Price>,
        #[sqlx(flatten, try_from = "Cents")]
        #[optional(not_null)]
        unconverted: OptionalValue<Price>,
        #[sqlx(flatten, try_from = "Cents")]
        #[sql(bind = Cents)]
        converted: OptionalValue<Price>,
    }
    let sql = |key: &str| {
        let query = from::<Item>(json!({key: {"amount": 7}}))
            .push_set(QueryBuilder::<sqlx::Sqlite>::new(""));
        query.map(|query| query.unwrap().into_string()).map_err(|error| error.path().to_owned())
    };
    assert_eq!(sql("unconverted"), Err("unconverted".into()));
    assert_eq!(sql("converted"), Ok(r#" SET "cents" = ?"#.into()));
    assert_eq!(sql("list"), Ok(r#" SET "list_amount" = ?"#.into()));
}

#[test]
#[allow(dead_code)]
fn guarded_columns_go_with_their_owner_unless_they_are_shared() {
    #[derive(Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Person {
        #[patch(read_only)]
        id: i64,
        #[patch(nested)]
        #[sql(flatten)]
        address: Option<Address>,
        #[patch(nested)]
        #[sql(flatten)]
        badge: Option<Badge>,
    }
    #[derive(Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Address {
        #[patch(read_only)]
        id: i64,
        #[patch(skip)]
        #[sql(column = "geo")]
        location: String,
        #[patch(skip)]
        #[sql(skip)]
        cache: String,
        #[patch(skip)]
        marker: std::marker::PhantomData<u8>,
    }
    #[derive(Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Badge {
        #[patch(read_only)]
        #[sql(flatten)]
        issued_at: Home,
    }
    let sql = |key: &str| {
        from::<PersonPatch>(json!({key: null})).push_set(QueryBuilder::<sqlx::Sqlite>::new(""))
    };
    assert_eq!(sql("address").unwrap().unwrap().sql(), r#" SET "geo" = NULL"#);
    assert_eq!(sql("badge").err().unwrap().path(), "badge.issued_at");
}
