#![deny(deprecated)]
#![allow(dead_code)]
use diesel::AsChangeset;
use optional_values::{OptionalFields, Patch};
use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "users")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i64,
    pub password: String,
    pub role: String,
    pub region: String,
    pub limit: Option<i32>,
    pub email: Option<String>,
}

#[derive(Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

diesel::table! {
    users (id) {
        id -> BigInt,
        password -> Text,
        role -> Text,
        region -> Text,
        limit -> Nullable<Integer>,
        email -> Nullable<Text>,
    }
}

fn hash(password: String) -> Result<String, String> {
    Ok(password)
}

#[derive(OptionalFields, Patch, DeriveIntoActiveModel)]
#[patch(target = Model)]
struct ForSeaOrm {
    #[patch(with = hash)]
    password: Option<String>,
    #[patch(skip)]
    role: Option<String>,
    #[patch(immutable)]
    region: Option<String>,
    #[patch(reset)]
    limit: Option<Option<i32>>,
}

#[derive(OptionalFields, Patch, AsChangeset)]
#[patch(target = Model)]
#[diesel(table_name = users)]
struct ForDiesel {
    /// Diesel never writes it.
    #[patch(skip)]
    id: i64,
    #[patch(with = hash)]
    password: Option<String>,
    #[optional(untracked)]
    role: Option<String>,
    #[patch(immutable)]
    region: Option<String>,
    #[patch(reset)]
    limit: Option<Option<i32>>,
}

#[derive(OptionalFields, AsChangeset)]
#[diesel(table_name = users)]
struct Required {
    #[optional(required)]
    email: Option<String>,
    #[optional(required)]
    #[diesel(treat_none_as_null = true)]
    limit: Option<i32>,
}

/// This one is only inserted, so it does not warn.
#[derive(OptionalFields, diesel::Insertable)]
#[diesel(table_name = users)]
struct New {
    #[optional(required)]
    email: Option<String>,
}

fn main() {}

diesel::table! {
    stocks (shop, item) {
        shop -> Integer,
        item -> Integer,
        count -> Integer,
    }
}

#[derive(optional_values::Patchable, optional_values::Changeset)]
#[diesel(primary_key(shop, item))]
#[changeset(diesel, derive(serde::Serialize))]
struct Stock {
    #[patch(read_only)]
    shop: i32,
    item: i32,
    #[diesel(column_name = count)]
    #[changeset(column = "amount")]
    amount: i32,
}
