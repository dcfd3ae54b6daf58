//! Each attribute, in each place that can be stored: an `UPDATE` and `FromRow` against `apply`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use core_tests::{any_body, samples};
use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, SqlUpdate};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sqlx::{Database, FromRow, QueryBuilder, Row};

use crate::on_each_database;

macro_rules! stored {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, FromRow, Patchable)]
        #[patch(derive(SqlUpdate))]
        $item
    )*};
}

stored! {
    struct Flattened<L> { #[serde(flatten)] #[sqlx(flatten)] #[patch(nested)] leaf: L }

    struct Field<L> { #[sqlx(flatten)] #[patch(nested)] leaf: L }
}

#[derive(Clone, Debug, PartialEq, Patchable)]
#[patch(derive(SqlUpdate))]
struct Optional<L> {
    #[sql(flatten)]
    #[patch(nested)]
    leaf: Option<L>,
}

impl<'r, R: Row, L: FromRow<'r, R>> FromRow<'r, R> for Optional<L>
where
    &'r str: sqlx::ColumnIndex<R>,
{
    fn from_row(row: &'r R) -> sqlx::Result<Self> {
        let is_null = |column| row.try_get_raw(column).is_ok_and(|it| sqlx::ValueRef::is_null(&it));
        Ok(Self { leaf: (!is_null("v") || !is_null("w")).then(|| L::from_row(row)).transpose()? })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Pair {
    a: u8,
    b: Option<u8>,
}

fn seven() -> i64 {
    7
}

/// The column `v`, what it holds at first, and what is sent for it.
struct Case {
    name: &'static str,
    column: (&'static str, &'static str),
    /// Whether `FromRow` can read a NULL there.
    is_nullable: bool,
    sent: Value,
}

const NUMBER: (&str, &str) = ("BIGINT", "1");
const OBJECT: (&str, &str) = ("JSONB", r#"'{"a":1,"b":2}'"#);

fn numbers() -> Value {
    json!([null, 1, 2, u64::MAX])
}

fn objects() -> Value {
    json!([null, {}, {"a": 3}, {"a": null}, {"a": 4, "b": null}, {"b": {"c": 5}}, {"b": {"d": [null]}}, 6])
}

/// Declares each model, with a hand-written patch if its type is given, and `check_all`.
macro_rules! crossing {
    ($($name:ident: $(#[$attribute:meta])* $ty:ty, $column:ident, $sent:ident $(, by hand $edit:ty)?;)*) => {
        $(mod $name {
            use super::*;

            stored! { pub(super) struct Leaf { $(#[$attribute])* v: $ty, w: i64 } }
            by_hand!([$(#[$attribute])*] $($edit)?);
        })*

        macro_rules! check_all {
            ($check:ident) => {$({
                let is_nullable = stringify!($ty).starts_with("Option") && stringify!($name) != "whole_or_json_null";
                let case = Case { name: stringify!($name), column: $column, is_nullable, sent: $sent() };
                $check::<$name::LeafPatch>(&case, 0).await;
                $check::<FlattenedPatch<$name::Leaf>>(&case, 0).await;
                $check::<FieldPatch<$name::Leaf>>(&case, 1).await;
                $check::<OptionalPatch<$name::Leaf>>(&case, 1).await;
                $check::<FieldPatch<Optional<$name::Leaf>>>(&case, 2).await;
                $(let _: $edit; $check::<$name::Edit>(&case, 0).await;)?
            })*};
        }
    };
}

/// It does not say `not_null`: only its target shows where null is allowed.
macro_rules! by_hand {
    ($attributes:tt) => {};
    ([$($attributes:tt)*] $ty:ty) => {
        #[derive(OptionalFields, Patch, SqlUpdate)]
        #[patch(target = Leaf)]
        pub(super) struct Edit { $($attributes)* v: OptionalValue<$ty>, w: OptionalValue<i64> }
    };
}

crossing! {
    plain: i64, NUMBER, numbers, by hand i64;
    nullable: Option<i64>, NUMBER, numbers, by hand i64;
    read_only: #[patch(read_only, default)] i64, NUMBER, numbers;
    immutable: #[patch(immutable)] i64, NUMBER, numbers, by hand i64;
    skip: #[patch(skip, default)] Option<i64>, NUMBER, numbers;
    reset: #[patch(reset, default = seven)] i64, NUMBER, numbers, by hand i64;
    default: #[patch(default = seven)] #[sqlx(default)] i64, NUMBER, numbers;
    ignore_null: #[patch(ignore_null)] i64, NUMBER, numbers, by hand i64;
    ignore_null_on_option: #[patch(ignore_null)] Option<i64>, NUMBER, numbers, by hand i64;
    converted: #[sqlx(try_from = "i64")] u64, NUMBER, numbers, by hand u64;
    bound: #[sqlx(try_from = "i64")] #[sql(bind = i64)] u64, NUMBER, numbers, by hand u64;
    whole: #[sqlx(json)] Pair, OBJECT, objects, by hand Pair;
    whole_or_json_null: #[sqlx(json)] Option<Pair>, OBJECT, objects, by hand Pair;
    whole_or_null: #[sqlx(json(nullable))] #[sql(json)] Option<Pair>, OBJECT, objects, by hand Pair;
    merged: #[patch(nested)] #[sql(merge)] Value, OBJECT, objects, by hand Value;
    merged_or_null: #[patch(nested)] #[sql(merge)] Option<Value>, OBJECT, objects, by hand Value;
    merged_or_reset: #[patch(nested, reset)] #[sql(merge)] Value, OBJECT, objects, by hand Value;
    map: #[patch(nested, reset)] #[sqlx(json)] #[sql(merge)] BTreeMap<String, u8>, OBJECT, objects;
    values: #[patch(nested, replace_values)] #[sqlx(json)] #[sql(merge)] Map<String, Value>, OBJECT, objects;
}

impl Case {
    /// The constraints are those that the manual gives for an optional value.
    fn table(&self) -> String {
        let required = if self.is_nullable { "" } else { ", CHECK (w IS NULL OR v IS NOT NULL)" };
        format!(
            "CREATE TEMPORARY TABLE t (v {}, w BIGINT, CHECK (w IS NOT NULL OR v IS NULL){required})",
            self.column.0
        )
    }

    /// Bodies for a leaf that lies `depth` levels down.
    fn bodies(&self, depth: usize) -> Vec<Value> {
        let leaves = samples(&any_body(&json!({"v": self.sent, "w": [null, 3, 4]}), 3), 80);
        let nested = |(turn, leaf)| {
            (0..depth).fold(
                if turn % 10 == 4 { Value::Null } else { leaf },
                |inner, _| json!({"leaf": inner}),
            )
        };
        leaves.into_iter().enumerate().map(nested).collect()
    }

    /// What the manual says that one statement cannot know, and so refuses.
    fn is_beyond_a_statement(&self, error: &optional_values::Error) -> bool {
        let problem = error.message();
        self.name == "immutable" && error.kind() == optional_values::ErrorKind::Forbidden
            || self.name == "values" && problem.contains("an object that replaces another")
            || ["converted", "bound"].contains(&self.name) && problem.contains("out of range")
    }
}

on_each_database! {
    async fn both_refuse_or_both_give_the_same_model() {
        async fn check<P>(case: &Case, depth: usize)
        where
            P: DeserializeOwned + SqlUpdate<Db> + Patch<Target: Clone + Debug + PartialEq>,
            P::Target: for<'r> FromRow<'r, <Db as Database>::Row>,
        {
            let (mut connection, mut changes) = (connect(&case.table()).await, 0);
            for (turn, body) in case.bodies(depth).into_iter().enumerate() {
                if turn % 10 == 0 {
                    let fill = format!("DELETE FROM t; INSERT INTO t VALUES ({}, 1)", case.column.1);
                    sqlx::raw_sql(sqlx::AssertSqlSafe(fill)).execute(&mut connection).await.unwrap();
                }
                let read = || serde_json::from_value::<P>(body.clone());
                let (Ok(first), Ok(second)) = (read(), read()) else { continue };
                let old = P::Target::from_row(&row(&mut connection).await).unwrap();
                let mut applied = old.clone();
                let is_applied = first.apply_to(&mut applied).is_ok();

                let statement = second.push_set(QueryBuilder::new("UPDATE t"));
                let is_excused = statement.as_ref().is_err_and(|error| case.is_beyond_a_statement(error))
                    || format!("{old:?}").contains("leaf: None");
                let is_stored = match statement {
                    Ok(Some(query)) => run(&mut connection, query).await,
                    Ok(None) => true,
                    Err(error) => error.path().is_empty(),
                };
                let context = format!("{}: {body} on {old:?}", case.name);
                let stored = P::Target::from_row(&row(&mut connection).await).expect(&context);
                assert!(is_stored || stored == old, "{context}");
                if !(is_excused && stored == old) {
                    assert_eq!((is_stored, &stored), (is_applied, &applied), "{context}");
                }
                changes += usize::from(stored != old);
            }
            assert!(changes >= 4, "{}: only {changes} bodies changed the row", case.name);
        }

        async fn row(connection: &mut Connection) -> <Db as Database>::Row {
            sqlx::query("SELECT * FROM t").fetch_one(connection).await.unwrap()
        }

        async fn run(connection: &mut Connection, mut query: QueryBuilder<Db>) -> bool {
            let outcome = query.build().execute(connection).await;
            let is_check = |error: &sqlx::Error| error.to_string().to_lowercase().contains("constraint");
            assert!(outcome.as_ref().err().is_none_or(is_check), "{outcome:?}");
            outcome.is_ok()
        }

        check_all!(check);
    }
}
