//! Each feature that is not on by default.

use optional_values::OptionalValue::{self, Null};
use optional_values::{Mapping, MappingBuilder, OptionalFields, Patchable, SqlUpdate};
use serde_json::{Value, json};
use sqlx::{Postgres, QueryBuilder};

use crate::from;

#[test]
fn garde() {
    use garde::Validate;

    #[derive(OptionalFields, Validate)]
    struct Dto {
        #[garde(email, inner(length(min = 3)))]
        email: OptionalValue<String>,
    }
    #[derive(Validate, Patchable)]
    #[patch(derive(Validate))]
    struct Model {
        #[garde(required, length(min = 2))]
        name: Option<String>,
        #[garde(range(max = 1))]
        #[patch(attribute(garde(range(max = 9))))]
        level: u8,
    }
    assert_eq!(from::<Dto>(json!({"email": "x"})).validate().unwrap_err().iter().count(), 2);
    assert!(from::<ModelPatch>(json!({"level": 9})).validate().is_ok());
    assert!(from::<ModelPatch>(json!({"name": "x"})).validate().is_err());
}

#[test]
fn validator() {
    use validator::{Validate, ValidationError};

    #[derive(Validate, Patchable)]
    #[patch(derive(Validate))]
    struct Model {
        #[validate(email)]
        email: Option<String>,
        #[validate(custom(function = any))]
        note: String,
        #[patch(attribute(validate(custom(function = never))))]
        login: String,
    }
    #[allow(clippy::unnecessary_wraps)]
    fn any<T>(_: &T) -> Result<(), ValidationError> {
        Ok(())
    }
    fn never(login: &OptionalValue<String>) -> Result<(), ValidationError> {
        login.validate(|_| Err(ValidationError::new("never")))
    }
    assert!(from::<ModelPatch>(json!({"email": null, "note": ""})).validate().is_ok());
    let errors = from::<ModelPatch>(json!({"email": "x", "login": ""})).validate().unwrap_err();
    assert_eq!(errors.errors().len(), 2);
}

#[test]
fn schemas_and_serde_with() {
    use serde_with::{DisplayFromStr, serde_as};
    use utoipa::PartialSchema;

    #[serde_as]
    #[derive(OptionalFields)]
    #[optional(schemars, utoipa)]
    struct Dto {
        #[serde_as(as = "OptionalValue<DisplayFromStr>")]
        #[schemars(with = "String")]
        #[schema(value_type = String)]
        id: OptionalValue<u64>,
    }
    #[derive(Patchable)]
    #[patch(attribute(optional(schemars, utoipa)))]
    struct Model {
        id: Option<String>,
    }
    for schema in [
        json!(schemars::schema_for!(Dto)),
        json!(Dto::schema()),
        json!(schemars::schema_for!(ModelPatch)),
        json!(ModelPatch::schema()),
    ] {
        assert_eq!(schema["properties"], json!({"id": {"type": ["string", "null"]}}));
    }
    assert_eq!(from::<Dto>(json!({"id": "7"})).id, 7.into());
}

#[test]
fn sqlx() {
    #[derive(OptionalFields, SqlUpdate)]
    struct Update {
        #[sql(column = "n", bind = i32)]
        count: OptionalValue<u64>,
        #[sql(json)]
        #[patch(replace)]
        settings: OptionalValue<Value>,
        #[sql(flatten, prefix = "home_")]
        home: OptionalValue<HomePatch>,
        #[sql(skip)]
        reason: Option<String>,
    }
    #[derive(Patchable)]
    #[patch(derive(SqlUpdate))]
    struct Home {
        city: Option<String>,
    }
    fn sql(update: impl SqlUpdate<Postgres>) -> Option<String> {
        update.push_set(QueryBuilder::new("UPDATE t")).unwrap().map(QueryBuilder::into_string)
    }
    assert_eq!(sql(from::<Update>(json!({"reason": "r"}))), None);
    assert_eq!(
        sql(from::<Update>(json!({"count": 1, "settings": {}, "home": null}))).unwrap(),
        r#"UPDATE t SET "n" = $1, "settings" = $2, "home_city" = $3"#
    );
}

#[test]
fn sea_orm() {
    use sea_orm::{ActiveValue, IntoActiveValue};

    assert_eq!(Null::<i64>.into_active_value(), ActiveValue::Set(None));
}

#[test]
fn a_stored_mapping_spec_gives_the_stored_result() {
    let builder: MappingBuilder = Mapping::builder()
        .function("count", |list, _| list.as_array().map(|list| json!(list.len())).ok_or("no list"))
        .max_rows(Mapping::DEFAULT_MAX_ROWS);
    let read = |name| serde_json::from_slice::<Value>(&crate::files::read(name)).unwrap();
    let source = read("mapping.source.json");
    let result = builder.build(&read("mapping.spec.json")).unwrap().apply(&source).unwrap();
    assert_eq!(result, read("mapping.result.json").into());

    let spec = crate::files::read("mapping.spec.yaml");
    let direct: Mapping = serde_norway::from_slice(&spec).unwrap();
    assert_eq!(direct.apply(&source), Ok(json!({"place": "N", "gone": null}).into()));
    assert!(Mapping::new(&json!({"version": 1})).is_ok());
}
