//! Reading and validating a request body.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::{Method, StatusCode, header};
use garde::Validate;
use serde::de::DeserializeOwned;

use crate::problem::Problem;

pub(crate) const LIMIT: usize = 1024 * 1024;

/// A JSON body that has passed its rules.
pub(crate) struct Valid<T>(pub(crate) T);

impl<T: DeserializeOwned + Validate<Context = ()>, S: Send + Sync> FromRequest<S> for Valid<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        let accepted: &[&str] = match *request.method() {
            Method::PATCH => &["application/json", "application/merge-patch+json"],
            _ => &["application/json"],
        };
        let content_type =
            request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let media_type =
            content_type.and_then(|value| value.split(';').next()).unwrap_or_default().trim();
        if !accepted.iter().any(|accepted| accepted.eq_ignore_ascii_case(media_type)) {
            let detail = format!("Content-Type must be {}", accepted.join(" or "));
            return Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, detail));
        }

        let bytes = Bytes::from_request(request, state).await;
        let bytes =
            bytes.map_err(|rejection| Problem::new(rejection.status(), rejection.body_text()))?;
        let body: T = optional_values::json::read(&bytes)?;
        body.validate()?;
        Ok(Self(body))
    }
}
