//! The second release's features, and what it added to the others.

use std::collections::BTreeMap;

use optional_values::web::{self, Problem};
use optional_values::{Mapping, OptionalFields, OptionalValue, Patchable, SqlUpdate};
use serde_json::{Value, json};
use sqlx::{Postgres, QueryBuilder};

use crate::files::read;
use crate::from;

#[derive(Clone)]
struct Limits(usize);

impl web::garde::Context for Limits {}

#[derive(Debug, OptionalFields, garde::Validate, validator::Validate)]
#[garde(context(Limits as limits))]
struct Dto {
    #[garde(length(max = limits.0))]
    #[validate(length(max = 1))]
    name: OptionalValue<String>,
}

#[test]
fn the_extractors() {
    fn in_axum<T>()
    where
        T: axum::extract::FromRequest<Limits, Rejection = Problem> + axum::response::IntoResponse,
        T: axum::extract::OptionalFromRequest<Limits, Rejection = Problem>,
    {
    }
    fn in_actix_web<T: actix_web::FromRequest<Error = Problem> + actix_web::Responder>() {}
    in_axum::<web::Json<Dto>>();
    in_axum::<web::garde::Json<Dto>>();
    in_axum::<web::validator::Json<Dto>>();
    in_actix_web::<web::Json<Dto>>();
    in_actix_web::<web::garde::Json<Dto>>();
    in_actix_web::<web::validator::Json<Dto>>();

    let body = br#"{"name":"ab"}"#;
    let web::Json(dto) = web::Json::<Dto>::from_bytes(body).unwrap();
    assert!(web::Json::from(dto).into_inner().name.is_value());
    assert!(web::garde::Json::<Dto>::from_bytes(body, &Limits(2)).unwrap().name.is_value());
    let problem = web::validator::Json::<Dto>::from_bytes(body).unwrap_err();
    assert_eq!(problem.errors().unwrap().first().path(), "name");
    assert_eq!(serde_json::to_vec(&problem).unwrap(), read("second.problem.json"));
}

#[test]
fn a_problem() {
    fn is_described<T: schemars::JsonSchema + utoipa::ToSchema + utoipa::IntoResponses>() {}
    fn is_an_answer<
        T: axum::response::IntoResponse + actix_web::ResponseError + Eq + Send + Sync,
    >() {
    }
    is_described::<Problem>();
    is_an_answer::<Problem>();

    let problem = Problem::new(404, "gone").with_status(410);
    assert_eq!((problem.status(), problem.detail(), problem.errors()), (410, "gone", None));
    let error = optional_values::json::read::<u8>(b"").unwrap_err();
    assert_eq!(Problem::from(error.clone()), Problem::from(optional_values::Errors::from(error)));
}

#[test]
fn typescript_index_maps_and_rules() {
    use garde::Validate;
    use ts_rs::TS;

    #[derive(Validate, Patchable)]
    #[patch(derive(Validate), attribute(optional(ts)), drop_rules)]
    struct Model {
        #[garde(length(min = 2))]
        #[patch(keep_rules, attribute(garde(ascii)))]
        name: Option<String>,
    }
    #[derive(Patchable)]
    struct Ordered {
        #[patch(nested)]
        tags: indexmap::IndexMap<String, u8>,
    }
    let declared = ModelPatch::decl(&ts_rs::Config::new());
    assert_eq!(declared, "type ModelPatch = { name?: string | null, };");
    assert_eq!(from::<ModelPatch>(json!({"name": "é"})).validate().unwrap_err().iter().count(), 1);

    let mut ordered = Ordered { tags: [("b".into(), 1)].into() };
    ordered.apply(from::<OrderedPatch>(json!({"tags": {"a": 2}}))).unwrap();
    assert!(ordered.tags.keys().eq(["b", "a"]));
}

#[test]
fn sqlx() {
    #[derive(sqlx::FromRow, Patchable)]
    #[patch(derive(SqlUpdate))]
    #[sqlx(rename_all = "UPPERCASE")]
    struct Row {
        #[sqlx(try_from = "i64")]
        #[patch(reset)]
        count: u32,
        #[sqlx(json, rename = "labels")]
        #[patch(nested)]
        #[sql(merge)]
        tags: BTreeMap<String, String>,
    }
    let patch: RowPatch = from(json!({"count": null, "tags": {"a": null}}));
    let query = patch.push_set(QueryBuilder::<Postgres>::new("UPDATE t")).unwrap().unwrap();
    assert!(query.into_string().starts_with(r#"UPDATE t SET "COUNT" = $1, "labels" = "#));
}

#[test]
fn a_stored_mapping_spec_gives_the_stored_result() {
    let read = |name| serde_json::from_slice::<Value>(&read(name)).unwrap();
    let mapping = Mapping::new(&read("second.mapping.spec.json")).unwrap();
    let result = mapping.apply(&json!({"shelves": [{"books": [1, 2]}, {"books": [3]}]}));
    assert_eq!(result, Ok(read("second.mapping.result.json").into()));
}
