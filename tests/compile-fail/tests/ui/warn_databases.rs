#![deny(deprecated)]
#![allow(dead_code)]
use optional_values::{OptionalFields, OptionalValue, Patchable, SqlUpdate};
use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "contacts")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i64,
    pub email: Option<String>,
    pub extra: Option<Json>,
}

#[derive(Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

#[derive(OptionalFields, DeriveIntoActiveModel)]
struct Update {
    #[optional(required)]
    email: Option<String>,
}

#[derive(Patchable)]
#[patch(derive(DeriveIntoActiveModel))]
struct Contact {
    #[patch(nested)]
    extra: Option<Json>,
}

#[derive(SqlUpdate)]
struct Row {
    #[sqlx(from_a_later_version)]
    name: OptionalValue<String>,
}

#[derive(SqlUpdate)]
struct Renamed {
    name: OptionalValue<String>,
    #[sqlx(rename = "name")]
    title: OptionalValue<String>,
}

/// This does not warn.
#[derive(Patchable)]
#[patch(derive(DeriveIntoActiveModel))]
struct Settled {
    email: Option<String>,
    #[patch(nested, attribute(sea_orm(ignore)))]
    extra: Option<Json>,
}

fn main() {}
