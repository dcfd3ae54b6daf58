//! Errors as `application/problem+json` (RFC 9457).

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::rejection::PathRejection;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use optional_values::ErrorKind;
use serde::Serialize;
use utoipa::{IntoResponses, ToSchema};

/// Why a request was refused.
#[derive(Serialize, ToSchema)]
pub(crate) struct Problem {
    status: u16,
    title: &'static str,
    detail: String,
    /// A message for each field at fault, by its path.
    errors: BTreeMap<String, String>,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self { status: status.as_u16(), title, detail: detail.into(), errors: BTreeMap::new() }
    }

    pub(crate) fn no_such_contact() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no such contact")
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        (status, [(header::CONTENT_TYPE, "application/problem+json")], Json(self)).into_response()
    }
}

impl From<optional_values::Error> for Problem {
    fn from(error: optional_values::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Encoding
            | ErrorKind::EmptyBody
            | ErrorKind::Syntax
            | ErrorKind::TrailingText => StatusCode::BAD_REQUEST,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        let field =
            (!error.path().is_empty()).then(|| (error.path().into(), error.message().into()));
        Self { errors: field.into_iter().collect(), ..Self::new(status, error.to_string()) }
    }
}

impl From<garde::Report> for Problem {
    fn from(report: garde::Report) -> Self {
        let errors =
            report.iter().map(|(path, error)| (path.to_string(), error.to_string())).collect();
        Self {
            errors,
            ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, report.to_string().trim_end())
        }
    }
}

impl From<PathRejection> for Problem {
    fn from(_: PathRejection) -> Self {
        Self::no_such_contact()
    }
}

impl From<sqlx::Error> for Problem {
    fn from(error: sqlx::Error) -> Self {
        eprintln!("database error: {error}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "the database failed")
    }
}

/// There is no such contact.
#[derive(IntoResponses)]
#[response(status = 404, content_type = "application/problem+json")]
#[expect(dead_code, reason = "only describes a response")]
pub(crate) struct NotFound(Problem);

#[derive(IntoResponses)]
#[expect(dead_code, reason = "only describes responses")]
pub(crate) enum BadBody {
    /// The body is not JSON.
    #[response(status = 400, content_type = "application/problem+json")]
    Malformed(Problem),
    /// The body is over 1 MiB.
    #[response(status = 413, content_type = "application/problem+json")]
    TooLarge(Problem),
    /// The content type is not accepted.
    #[response(status = 415, content_type = "application/problem+json")]
    Unsupported(Problem),
    /// A field is wrong, missing or unknown.
    #[response(status = 422, content_type = "application/problem+json")]
    Invalid(Problem),
}
