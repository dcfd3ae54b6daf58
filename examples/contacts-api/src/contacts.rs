//! The contact, and its routes.

use axum::extract::rejection::PathRejection;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use garde::Validate;
use optional_values::web::Problem;
use optional_values::web::garde::Json;
use optional_values::{OptionalFields, Patchable, SqlUpdate};
use sqlx::{FromRow, QueryBuilder, SqliteExecutor, SqlitePool};

use crate::Unread;
use crate::conditions::{Conditions, Resource, etag};

type Id = Result<Path<i64>, PathRejection>;

/// A stored contact.
#[derive(FromRow, serde::Serialize, utoipa::ToSchema)]
pub(crate) struct Contact {
    id: i64,
    last_name: String,
    #[schema(required)]
    first_name: Option<String>,
    #[schema(required)]
    email: Option<String>,
    #[schema(required)]
    age: Option<u8>,
    #[schema(required)]
    parent: Option<i64>,
    #[serde(skip)]
    version: i64,
}

impl IntoResponse for Contact {
    fn into_response(self) -> Response {
        ([(header::ETAG, etag(self.version))], Json(self)).into_response()
    }
}

/// What a client may say about a contact.
#[derive(OptionalFields, Validate, Patchable)]
#[optional(utoipa)]
#[patch(name = ContactPatch, derive(Validate, SqlUpdate), attribute(optional(utoipa)))]
#[serde(deny_unknown_fields)]
#[garde(allow_unvalidated)]
pub(crate) struct NewContact {
    last_name: String,
    first_name: Option<String>,
    #[garde(email)]
    #[schema(format = "email")]
    email: Option<String>,
    #[garde(range(max = 150))]
    #[schema(maximum = 150)]
    age: Option<u8>,
    /// The id of another contact. It is not checked.
    parent: Option<i64>,
}

/// Creates a contact.
#[utoipa::path(post, path = "/contacts", request_body = NewContact,
    responses((status = 201, description = "The new contact", body = Contact, headers(("ETag" = String))),
        Stale, Problem))]
pub(crate) async fn create(
    State(database): State<SqlitePool>,
    conditions: Conditions,
    body: Result<Json<NewContact>, Problem>,
) -> Result<impl IntoResponse, Problem> {
    let body = received(body)?;
    conditions.require(Resource::Collection)?;
    let new = body?;
    let sql = "INSERT INTO contacts (last_name, first_name, email, age, parent) VALUES (?, \
         ?, ?, ?, ?) RETURNING *";
    let insert = sqlx::query_as(sql)
        .bind(new.last_name)
        .bind(new.first_name)
        .bind(new.email)
        .bind(new.age)
        .bind(new.parent);
    let contact = only(insert.fetch_all(&database).await)?;
    Ok((StatusCode::CREATED, [(header::LOCATION, format!("/contacts/{}", contact.id))], contact))
}

/// Returns a contact.
#[utoipa::path(get, path = "/contacts/{id}", params(("id" = i64, Path), ConditionalHeaders),
    responses((status = 200, description = "The contact", body = Contact, headers(("ETag" = String))),
        (status = 304, description = "`If-None-Match` has the current tag", headers(("ETag" = String))),
        NotFound, Stale))]
pub(crate) async fn read(
    State(database): State<SqlitePool>,
    id: Id,
    conditions: Conditions,
    _: Unread,
) -> Result<Response, Problem> {
    let contact = find(&database, id).await?;
    conditions.answer(Resource::Version(contact.version), contact)
}

/// Changes the fields that the body names. Null clears a field.
#[utoipa::path(patch, path = "/contacts/{id}",
    params(("id" = i64, Path), ConditionalHeaders),
    request_body(content(
        (ContactPatch = "application/merge-patch+json"),
        (ContactPatch = "application/json"),
    )),
    responses((status = 200, description = "The new state", body = Contact, headers(("ETag" = String))),
        NotFound, Stale, Problem))]
pub(crate) async fn update(
    State(database): State<SqlitePool>,
    id: Id,
    conditions: Conditions,
    body: Result<Json<ContactPatch>, Problem>,
) -> Result<Contact, Problem> {
    let body = received(body)?;
    // No other patch can come between the check of the version and the update.
    let mut transaction = database.begin_with("BEGIN IMMEDIATE").await.map_err(failed)?;
    let found = find(&mut *transaction, id).await;
    if let Ok(contact) = &found {
        conditions.require(Resource::Version(contact.version))?;
    }
    let (patch, mut contact) = (body?, found?);
    if let Some(mut query) = patch.push_set(QueryBuilder::new("UPDATE contacts"))? {
        query
            .push(", version = version + 1 WHERE id = ")
            .push_bind(contact.id)
            .push(" RETURNING *");
        contact = only(query.build_query_as().fetch_all(&mut *transaction).await)?;
    }
    transaction.commit().await.map_err(failed)?;
    Ok(contact)
}

/// A wrong type or size is refused before the conditions are looked at, and a wrong content after.
fn received<T>(body: Result<Json<T>, Problem>) -> Result<Result<T, Problem>, Problem> {
    match body {
        Err(problem) if problem.errors().is_none() => Err(problem),
        body => Ok(body.map(Json::into_inner)),
    }
}

async fn find(database: impl SqliteExecutor<'_>, id: Id) -> Result<Contact, Problem> {
    let Path(id) = id.map_err(|_| no_such_contact())?;
    only(sqlx::query_as("SELECT * FROM contacts WHERE id = ?").bind(id).fetch_all(database).await)
}

/// The handlers fetch all rows because SQLite commits only once the last has been read.
fn only(rows: sqlx::Result<Vec<Contact>>) -> Result<Contact, Problem> {
    rows.map_err(failed)?.pop().ok_or_else(no_such_contact)
}

#[expect(clippy::needless_pass_by_value, reason = "it is for `map_err`")]
fn failed(error: sqlx::Error) -> Problem {
    eprintln!("database error: {error}");
    Problem::new(500, "the database failed")
}

fn no_such_contact() -> Problem {
    Problem::new(404, "there is no such contact")
}

#[derive(utoipa::IntoParams)]
#[into_params(parameter_in = Header)]
#[expect(dead_code, reason = "only describes the headers")]
struct ConditionalHeaders {
    /// Go on only if the contact has one of these tags.
    #[param(rename = "If-Match", nullable = false)]
    if_match: Option<String>,
    /// Go on only if it has none of these.
    #[param(rename = "If-None-Match", nullable = false)]
    if_none_match: Option<String>,
}

/// There is no such contact.
#[derive(utoipa::IntoResponses)]
#[response(status = 404, content_type = "application/problem+json")]
#[expect(dead_code, reason = "only describes a response")]
struct NotFound(Problem);

/// A condition in `If-Match` or `If-None-Match` does not hold.
#[derive(utoipa::IntoResponses)]
#[response(status = 412, content_type = "application/problem+json")]
#[expect(dead_code, reason = "only describes a response")]
struct Stale(Problem);
