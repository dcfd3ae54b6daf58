//! `DeriveIntoActiveModel` on a DTO.

use optional_values::{OptionalFields, OptionalValue};
use sea_orm::entity::prelude::*;
use sea_orm::{ActiveValue, Database, IntoActiveModel};
use serde_json::json;

use crate::from;
use contact::ActiveModel;

#[allow(unreachable_pub)]
mod contact {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "contacts")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub last_name: String,
        pub email: Option<String>,
        pub parent: Option<i64>,
    }

    #[derive(Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

#[derive(OptionalFields, DeriveIntoActiveModel)]
struct Update {
    // The derive of SeaORM 1 takes no `Option` for a column that is NOT NULL.
    #[cfg(not(earlier_versions))]
    #[optional(not_null)]
    last_name: Option<String>,
    #[allow(clippy::option_option)]
    email: Option<Option<String>>,
    parent: OptionalValue<i64>,
}

async fn with_one_contact() -> DatabaseConnection {
    let database = Database::connect("sqlite::memory:").await.unwrap();
    let setup = "CREATE TABLE contacts (id INTEGER PRIMARY KEY, last_name TEXT NOT NULL, email TEXT, parent INTEGER);
                 INSERT INTO contacts VALUES (1, 'Byron', 'a@example.com', 2)";
    database.execute_unprepared(setup).await.unwrap();
    database
}

#[tokio::test]
async fn null_is_set_and_unspecified_is_not() {
    let database = with_one_contact().await;

    for (body, last_name, email, parent) in [
        (json!({}), "Byron", Some("a@example.com"), Some(2)),
        (json!({"parent": null}), "Byron", Some("a@example.com"), None),
        (json!({"email": null, "parent": 3}), "Byron", None, Some(3)),
        #[cfg(not(earlier_versions))]
        (json!({"last_name": "King"}), "King", None, Some(3)),
    ] {
        let active = ActiveModel {
            id: ActiveValue::Unchanged(1),
            ..from::<Update>(body).into_active_model()
        };
        let row = active.update(&database).await.unwrap();
        assert_eq!(
            (row.last_name.as_str(), row.email.as_deref(), row.parent),
            (last_name, email, parent)
        );
    }
}

/// The derive of SeaORM 1 has no `ignore`.
#[cfg(not(earlier_versions))]
#[test]
fn a_generated_patch_leaves_a_not_null_column_to_the_caller() {
    #[derive(optional_values::Patchable)]
    #[patch(derive(DeriveIntoActiveModel))]
    struct Contact {
        #[patch(attribute(sea_orm(ignore)))]
        last_name: String,
        email: Option<String>,
    }
    let patch: ContactPatch = from(json!({"last_name": "King", "email": null}));
    let last_name =
        patch.last_name.clone().into_value().map_or(ActiveValue::NotSet, ActiveValue::Set);
    let active = ActiveModel { last_name, ..patch.into_active_model() };
    assert_eq!(
        (active.last_name, active.email),
        (ActiveValue::Set("King".into()), ActiveValue::Set(None))
    );
}

#[tokio::test]
async fn only_the_columns_that_differ_are_written() {
    let database = with_one_contact().await;
    let old = contact::Entity::find().one(&database).await.unwrap().unwrap();
    database.execute_unprepared("UPDATE contacts SET parent = 3").await.unwrap();

    let new = contact::Model { last_name: "King".into(), email: None, ..old.clone() };
    let active: ActiveModel = optional_values::active_model_between(&old, &new).unwrap();
    assert_eq!(active.update(&database).await.unwrap(), contact::Model { parent: Some(3), ..new });

    let moved = contact::Model { id: 2, ..old.clone() };
    assert_eq!(optional_values::active_model_between(&old, &moved).unwrap_err().path(), "id");
}
