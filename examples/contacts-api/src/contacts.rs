//! The contact, and its routes.

use axum::extract::rejection::PathRejection;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use garde::Validate;
use optional_values::web::Problem;
use optional_values::web::garde::Json;
use optional_values::{OptionalFields, Patchable, SqlUpdate};
use sqlx::{FromRow, QueryBuilder, SqlitePool};

use crate::Unread;
use crate::version::{self, IfMatch};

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
        ([(header::ETAG, version::etag(self.version))], Json(self)).into_response()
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
        Problem))]
pub(crate) async fn create(
    State(database): State<SqlitePool>,
    Json(new): Json<NewContact>,
) -> Result<impl IntoResponse, Problem> {
    let sql = "INSERT INTO contacts (last_name, first_name, email, age, parent) VALUES (?, \
         ?, ?, ?, ?) RETURNING *";
    let insert = sqlx::query_as(sql)
        .bind(new.last_name)
        .bind(new.first_name)
        .bind(new.email)
        .bind(new.age)
        .bind(new.parent);
    let contact = only(insert.fetch_all(&database).await)?.ok_or_else(no_such_contact)?;
    Ok((StatusCode::CREATED, [(header::LOCATION, format!("/contacts/{}", contact.id))], contact))
}

/// Returns a contact.
#[utoipa::path(get, path = "/contacts/{id}", params(("id" = i64, Path)),
    responses((status = 200, description = "The contact", body = Contact, headers(("ETag" = String))),
        NotFound))]
pub(crate) async fn read(
    State(database): State<SqlitePool>,
    id: Result<Path<i64>, PathRejection>,
    _: Unread,
) -> Result<Contact, Problem> {
    find(&database, id.map_err(|_| no_such_contact())?.0).await
}

/// Changes the fields that the body names. Null clears a field.
#[utoipa::path(patch, path = "/contacts/{id}",
    params(("id" = i64, Path),
        ("If-Match" = Option<String>, Header, nullable = false, description = "The `ETag` last seen")),
    request_body(content(
        (ContactPatch = "application/merge-patch+json"),
        (ContactPatch = "application/json"),
    )),
    responses((status = 200, description = "The new state", body = Contact, headers(("ETag" = String))),
        NotFound, Stale, Problem))]
pub(crate) async fn update(
    State(database): State<SqlitePool>,
    id: Result<Path<i64>, PathRejection>,
    if_match: IfMatch,
    Json(patch): Json<ContactPatch>,
) -> Result<Contact, Problem> {
    let Path(id) = id.map_err(|_| no_such_contact())?;
    let stale = || Problem::new(412, "the contact has changed since the tag in If-Match");
    let Some(mut query) = patch.push_set(QueryBuilder::new("UPDATE contacts"))? else {
        let contact = find(&database, id).await?;
        return if if_match.allows(contact.version) { Ok(contact) } else { Err(stale()) };
    };
    // One statement checks the version and raises it, so no other patch can come between.
    query.push(", version = version + 1 WHERE id = ").push_bind(id);
    if let Some(versions) = if_match.0 {
        let versions = sqlx::types::Json(versions);
        query.push(" AND version IN (SELECT value FROM json_each(").push_bind(versions).push("))");
    }
    match only(query.push(" RETURNING *").build_query_as().fetch_all(&database).await)? {
        Some(contact) => Ok(contact),
        None => find(&database, id).await.and(Err(stale())),
    }
}

async fn find(database: &SqlitePool, id: i64) -> Result<Contact, Problem> {
    let select = sqlx::query_as("SELECT * FROM contacts WHERE id = ?").bind(id);
    only(select.fetch_all(database).await)?.ok_or_else(no_such_contact)
}

/// The handlers fetch all rows because SQLite commits only once the last has been read.
fn only(rows: sqlx::Result<Vec<Contact>>) -> Result<Option<Contact>, Problem> {
    rows.map(|mut rows| rows.pop()).map_err(|error| {
        eprintln!("database error: {error}");
        Problem::new(500, "the database failed")
    })
}

fn no_such_contact() -> Problem {
    Problem::new(404, "there is no such contact")
}

/// There is no such contact.
#[derive(utoipa::IntoResponses)]
#[response(status = 404, content_type = "application/problem+json")]
#[expect(dead_code, reason = "only describes a response")]
struct NotFound(Problem);

/// The contact has changed since the tag in `If-Match`.
#[derive(utoipa::IntoResponses)]
#[response(status = 412, content_type = "application/problem+json")]
#[expect(dead_code, reason = "only describes a response")]
struct Stale(Problem);
