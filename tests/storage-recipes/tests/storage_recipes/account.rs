//! One model that uses every patch attribute, and that each library can store.
#![allow(unreachable_pub, reason = "SeaORM's derive wants public items")]

use std::collections::BTreeMap;

use optional_values::{Changeset, Patchable};
use sea_orm::FromJsonQueryResult;
use sea_orm::entity::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tokio_postgres::types::{IsNull, Type, private::BytesMut};

diesel::table! {
    accounts (id) {
        id -> BigInt,
        views -> Integer,
        region -> Text,
        name -> Text,
        mail -> Nullable<Text>,
        owner -> Nullable<Text>,
        hits -> Integer,
        etag -> Text,
        prefs -> Json,
        labels -> Nullable<Json>,
        layout -> Json,
        plan -> Json,
    }
}

pub const TABLE: &str = "CREATE TABLE accounts (
    id BIGINT PRIMARY KEY, views INTEGER NOT NULL, region TEXT NOT NULL, name TEXT NOT NULL, mail TEXT,
    owner TEXT, hits INTEGER NOT NULL, etag TEXT NOT NULL, prefs JSON NOT NULL, labels JSON,
    layout JSON NOT NULL, plan JSON NOT NULL
);
INSERT INTO accounts VALUES (1, 0, 'eu', 'Ada', 'a', 'o', 1, 'e', '{}', NULL, '[]', '{\"seats\":{\"a\":1,\"b\":1},\"spares\":[],\"tier\":1}')";

/// What both drivers can bind.
pub trait Parameter: rusqlite::ToSql + tokio_postgres::types::ToSql + Sync {}

impl<T: rusqlite::ToSql + tokio_postgres::types::ToSql + Sync> Parameter for T {}

#[derive(
    Clone,
    Debug,
    PartialEq,
    Serialize,
    Deserialize,
    DeriveEntityModel,
    diesel::Queryable,
    Patchable,
    Changeset,
)]
#[sea_orm(table_name = "accounts")]
#[diesel(table_name = accounts, treat_none_as_null = true)]
#[changeset(diesel, values = dyn Parameter)]
#[patch(name = AccountPatch)]
pub struct Model {
    #[sea_orm(primary_key)]
    #[patch(read_only)]
    pub id: i64,
    #[patch(skip)]
    pub views: i32,
    #[patch(immutable)]
    pub region: String,
    #[patch(attribute(serde(alias = "title")))]
    pub name: String,
    #[sea_orm(column_name = "mail")]
    #[changeset(column = "mail")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub email: Option<String>,
    #[patch(ignore_null)]
    pub owner: Option<String>,
    #[patch(reset, default = ten)]
    pub hits: i32,
    #[optional(untracked)]
    #[patch(include)]
    pub etag: String,
    #[patch(nested)]
    pub prefs: Value,
    #[patch(nested, replace_values)]
    pub labels: Option<Value>,
    #[patch(replace)]
    pub layout: Value,
    #[patch(nested, reset)]
    #[diesel(serialize_as = Value, deserialize_as = Value)]
    pub plan: Plan,
}

fn ten() -> i32 {
    10
}

#[derive(Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

#[derive(
    Clone, Debug, Default, PartialEq, Serialize, Deserialize, FromJsonQueryResult, Patchable,
)]
pub struct Plan {
    #[patch(nested, fixed_keys)]
    seats: BTreeMap<String, u8>,
    #[patch(unguarded)]
    spares: Vec<Plan>,
    #[patch(immutable)]
    tier: u8,
}

impl From<Plan> for Value {
    fn from(plan: Plan) -> Self {
        json!(plan)
    }
}

impl From<Value> for Plan {
    fn from(json: Value) -> Self {
        crate::from(json)
    }
}

impl rusqlite::ToSql for Plan {
    fn to_sql(&self) -> rusqlite::Result<rusqlite::types::ToSqlOutput<'_>> {
        Ok(json!(self).to_string().into())
    }
}

impl tokio_postgres::types::ToSql for Plan {
    fn to_sql(
        &self,
        ty: &Type,
        out: &mut BytesMut,
    ) -> Result<IsNull, Box<dyn std::error::Error + Send + Sync>> {
        json!(self).to_sql(ty, out)
    }

    fn accepts(ty: &Type) -> bool {
        Value::accepts(ty)
    }

    tokio_postgres::types::to_sql_checked!();
}

/// For each key of a body, the values that it is sent with.
pub fn choices() -> Value {
    let spare = json!({"seats": {}, "spares": [], "tier": 2});
    json!({
        "id": [2],
        "views": [99],
        "region": ["eu", "eu", "eu", "us"],
        "name": ["Ada", "it's \"x\"; --", ""],
        "email": [null, "a", "b"],
        "owner": [null, "o", "p"],
        "hits": [null, 1, 2],
        "etag": ["e", "f"],
        "prefs": [{}, {"a": 1}, {"a": null}, {"x.y": {"$z": [null]}}, {"x.y": {"w": 2}}],
        "labels": [null, {}, {"a": {"b": 1}}, {"a": {"c": 2}}, {"a": null}],
        "layout": [[], [1], {"a": null}],
        "plan": [null, {"seats": {"a": 2}}, {"seats": {"b": 3}}, {"spares": [spare]}, {"tier": 1}, {"tier": 2}],
    })
}
