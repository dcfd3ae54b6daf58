//! The extractors and the rejection, for axum.

use alloc::string::ToString;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll};
use std::sync::{Mutex, PoisonError};

use axum::BoxError;
use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, OptionalFromRequest, Request};
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use http_body::Frame;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Problem, content_type, refusal};

/// A body that we can go on reading after axum has stopped.
#[derive(Clone)]
struct Shared(Arc<Mutex<Body>>);

impl HttpBody for Shared {
    type Data = Bytes;
    /// The error is not wrapped again, because axum looks for a size limit's error only under its
    /// own wrappers.
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let mut body = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Pin::new(&mut *body).poll_frame(context).map_err(axum::Error::into_inner)
    }
}

/// Receives the body through axum's `Bytes`, because nothing else can read `DefaultBodyLimit`.
async fn receive(request: Request) -> Result<Bytes, Problem> {
    let (head, body) = request.into_parts();
    let mut body = Shared(Arc::new(Mutex::new(body)));
    let sent_type = head.headers.get(CONTENT_TYPE).map(HeaderValue::as_bytes);
    let problem = if let Err(problem) = content_type::check(head.method == Method::PATCH, sent_type)
    {
        problem
    } else {
        match Bytes::from_request(Request::from_parts(head, Body::new(body.clone())), &()).await {
            Ok(bytes) => return Ok(bytes),
            Err(rejection) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => {
                refusal::too_large()
            }
            Err(rejection) => Problem::new(400, rejection.body_text()),
        }
    };
    let size = |frame: Frame<Bytes>| frame.data_ref().map_or(0, Bytes::len);
    Err(refusal::refuse(problem, |context| Pin::new(&mut body).poll_frame(context).map_ok(size))
        .await)
}

macro_rules! extractor {
    ($json:ty where [$($bounds:tt)*] |$body:ident, $state:pat_param| $read:expr) => {
        impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for $json where $($bounds)* {
            type Rejection = Problem;

            async fn from_request(request: Request, $state: &S) -> Result<Self, Problem> {
                let $body = &receive(request).await?;
                $read
            }
        }

        /// As with axum's own, a request without a content type has no body.
        impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for $json where $($bounds)* {
            type Rejection = Problem;

            async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Problem> {
                if !request.headers().contains_key(CONTENT_TYPE) {
                    return Ok(None);
                }
                <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
            }
        }

        impl<T: Serialize> IntoResponse for $json {
            fn into_response(self) -> Response {
                match serde_json::to_vec(&self.0) {
                    Ok(body) => ([(CONTENT_TYPE, "application/json")], body).into_response(),
                    Err(error) => Problem::new(500, error.to_string()).into_response(),
                }
            }
        }
    };
}

extractor!(super::Json<T> where [] |body, _| Self::from_bytes(body));
#[cfg(feature = "validator")]
extractor! {
    super::validator::Json<T> where [T: crate::OptionalFields + validator::Validate]
    |body, _| Self::from_bytes(body)
}
#[cfg(feature = "validator-0_20-lean")]
extractor! {
    super::v0_20::validator::Json<T> where [T: crate::OptionalFields + validator_0_20::Validate]
    |body, _| Self::from_bytes(body)
}
#[cfg(feature = "garde-lean")]
extractor! {
    super::garde::Json<T> where [T: crate::OptionalFields + garde::Validate<Context: InState<S>>]
    |body, state| Self::from_bytes(body, &T::Context::from_state(state))
}

#[cfg(feature = "garde-lean")]
#[diagnostic::on_unimplemented(
    message = "the garde context `{Self}` is not known to be in the state `{S}`",
    note = "write `impl optional_values::web::garde::Context for {Self} {{}}`, and implement `FromRef<{S}>` for it"
)]
#[allow(unreachable_pub, reason = "it is sealed")]
pub trait InState<S> {
    fn from_state(state: &S) -> Self;
}

#[cfg(feature = "garde-lean")]
impl<S> InState<S> for () {
    fn from_state(_: &S) {}
}

#[cfg(feature = "garde-lean")]
impl<S, C: super::garde::Context + axum::extract::FromRef<S>> InState<S> for C {
    fn from_state(state: &S) -> Self {
        C::from_ref(state)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        http::Response::from(self).map(Body::from)
    }
}
