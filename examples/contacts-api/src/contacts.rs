//! The contact, and its routes.

use axum::Json;
use axum::extract::rejection::PathRejection;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use garde::Validate;
use optional_values::{OptionalFields, Patchable, SqlUpdate};
use sqlx::{FromRow, QueryBuilder, SqlitePool};

use crate::body::Valid;
use crate::problem::{BadBody, NotFound, Problem};

pub(crate) const TABLE: &str = "CREATE TABLE IF NOT EXISTS contacts (
    id INTEGER PRIMARY KEY,
    last_name TEXT NOT NULL,
    first_name TEXT,
    email TEXT,
    age INTEGER,
    parent INTEGER
)";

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
    responses((status = 201, description = "The new contact", body = Contact), BadBody))]
pub(crate) async fn create(
    State(database): State<SqlitePool>,
    Valid(new): Valid<NewContact>,
) -> Result<impl IntoResponse, Problem> {
    let sql = "INSERT INTO contacts (last_name, first_name, email, age, parent) VALUES (?, \
         ?, ?, ?, ?) RETURNING *";
    let insert = sqlx::query_as(sql)
        .bind(new.last_name)
        .bind(new.first_name)
        .bind(new.email)
        .bind(new.age)
        .bind(new.parent);
    let contact = only(insert.fetch_all(&database).await?)?;
    Ok((StatusCode::CREATED, [(header::LOCATION, format!("/contacts/{}", contact.id))], contact))
}

/// Returns a contact.
#[utoipa::path(get, path = "/contacts/{id}", params(("id" = i64, Path)),
    responses((status = 200, description = "The contact", body = Contact), NotFound))]
pub(crate) async fn read(
    State(database): State<SqlitePool>,
    id: Result<Path<i64>, PathRejection>,
) -> Result<Json<Contact>, Problem> {
    only(
        sqlx::query_as("SELECT * FROM contacts WHERE id = ?")
            .bind(id?.0)
            .fetch_all(&database)
            .await?,
    )
}

/// Changes the fields that the body names. Null clears a field.
#[utoipa::path(patch, path = "/contacts/{id}", params(("id" = i64, Path)),
    request_body(content(
        (ContactPatch = "application/merge-patch+json"),
        (ContactPatch = "application/json"),
    )),
    responses((status = 200, description = "The new state", body = Contact), NotFound, BadBody))]
pub(crate) async fn update(
    State(database): State<SqlitePool>,
    id: Result<Path<i64>, PathRejection>,
    Valid(patch): Valid<ContactPatch>,
) -> Result<Json<Contact>, Problem> {
    let Some(mut query) = patch.push_set(QueryBuilder::new("UPDATE contacts"))? else {
        return read(State(database), id).await;
    };
    query.push(" WHERE id = ").push_bind(id?.0).push(" RETURNING *");
    only(query.build_query_as().fetch_all(&database).await?)
}

/// The handlers fetch all rows because SQLite commits only once the last has been read.
fn only(mut rows: Vec<Contact>) -> Result<Json<Contact>, Problem> {
    rows.pop().map(Json).ok_or_else(Problem::no_such_contact)
}
