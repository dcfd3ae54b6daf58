//! Reading and validating a request body.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use garde::Validate;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use serde::de::DeserializeOwned;

use crate::problem::Problem;

const LIMIT: usize = 1024 * 1024;

/// How much more is read and thrown away, for clients that send everything before they listen.
const DISCARD_LIMIT: usize = 16 * LIMIT;

/// Takes in the body before any route can refuse the request.
///
/// A connection is closed if its body goes unread. The client may then lose the answer, or the next
/// request that it sends there.
pub(crate) async fn receive(request: Request) -> Result<Request, Response> {
    let (head, mut body) = request.into_parts();
    let problem = match Limited::new(&mut body, LIMIT).collect().await {
        Ok(whole) => return Ok(Request::from_parts(head, whole.to_bytes().into())),
        Err(error) if error.is::<LengthLimitError>() => {
            let mut rest = Limited::new(body, DISCARD_LIMIT);
            while let Some(Ok(_)) = rest.frame().await {}
            Problem::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the body is over {LIMIT} bytes"))
        }
        Err(error) => Problem::new(StatusCode::BAD_REQUEST, error.to_string()),
    };
    Err(([(header::CONNECTION, "close")], problem).into_response())
}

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
