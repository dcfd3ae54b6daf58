//! The extractors and the rejection, for actix-web.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use actix_web::body::EitherBody;
use actix_web::dev::Payload;
use actix_web::error::{JsonPayloadError, PayloadError};
use actix_web::http::header::{CONTENT_TYPE, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::web::{self, Bytes};
use actix_web::{FromRequest, HttpRequest, HttpResponse, Responder, ResponseError};
use futures_core::Stream;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::{Problem, request};

/// A body that is copied as it is read, and can be read on after actix-web has given it up.
struct Copied {
    rest: Payload,
    so_far: Vec<u8>,
    /// Whether it has ended, and did so well.
    end: Option<bool>,
}

struct Shared(Rc<RefCell<Copied>>);

impl Stream for Shared {
    type Item = Result<Bytes, PayloadError>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let body = &mut *self.0.borrow_mut();
        let piece = ready!(Pin::new(&mut body.rest).poll_next(context));
        match &piece {
            Some(Ok(bytes)) => body.so_far.extend_from_slice(bytes),
            end => body.end = Some(end.is_none()),
        }
        Poll::Ready(piece)
    }
}

/// Only actix-web's own `Json` can tell what `JsonConfig` says, so that takes the body in, and
/// decompresses it. Where it finds no JSON, the copy gets our own errors, or is UTF-16.
async fn receive(head: &HttpRequest, payload: Payload) -> Result<Vec<u8>, Problem> {
    let body = Rc::new(RefCell::new(Copied { rest: payload, so_far: Vec::new(), end: None }));
    let content_type = head.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes);
    let problem = match request::check_content_type(head.method() == Method::PATCH, content_type) {
        Ok(()) => {
            let mut shared =
                Payload::Stream { payload: Box::pin(Shared(Rc::clone(&body))) as Pin<Box<_>> };
            let error = match web::Json::<Box<RawValue>>::from_request(head, &mut shared).await {
                Ok(text) => return Ok(Box::<str>::from(text.0).into_boxed_bytes().into()),
                Err(error) => error,
            };
            // An `error_handler` hides the cause, which then shows in how far the body was read.
            let Copied { so_far, end, .. } = &mut *body.borrow_mut();
            match (error.as_error(), end) {
                (Some(JsonPayloadError::Deserialize(_)) | None, Some(true)) => {
                    return Ok(core::mem::take(so_far));
                }
                (
                    Some(
                        JsonPayloadError::Overflow { .. }
                        | JsonPayloadError::OverflowKnownLength { .. },
                    ),
                    _,
                )
                | (None, None) => request::too_large(),
                _ => Problem::new(400, error.to_string()),
            }
        }
        Err(problem) => problem,
    };
    Err(request::refuse(problem, |context| {
        Pin::new(&mut body.borrow_mut().rest).poll_next(context).map_ok(|bytes| bytes.len())
    })
    .await)
}

macro_rules! extractor {
    ($json:ty where [$($bounds:tt)*] |$body:ident, $head:pat_param| $read:expr) => {
        impl<T: DeserializeOwned + 'static> FromRequest for $json where $($bounds)* {
            type Error = Problem;
            type Future = Pin<Box<dyn Future<Output = Result<Self, Problem>>>>;

            fn from_request(head: &HttpRequest, payload: &mut Payload) -> Self::Future {
                let (head, payload) = (head.clone(), payload.take());
                Box::pin(async move {
                    let ($body, $head) = (&receive(&head, payload).await?, &head);
                    $read
                })
            }
        }

        impl<T: Serialize> Responder for $json {
            type Body = EitherBody<alloc::string::String>;

            fn respond_to(self, head: &HttpRequest) -> HttpResponse<Self::Body> {
                web::Json(self.0).respond_to(head)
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
#[cfg(feature = "garde")]
extractor! {
    super::garde::Json<T> where [T: crate::OptionalFields + garde::Validate<Context: 'static>]
    |body, head| Self::from_bytes(body, context(head)?)
}

#[cfg(feature = "garde")]
fn context<C: 'static>(head: &HttpRequest) -> Result<&C, Problem> {
    let unit = (&() as &dyn core::any::Any).downcast_ref();
    let found = unit
        .or_else(|| head.app_data())
        .or_else(|| head.app_data::<web::Data<C>>().map(web::Data::get_ref));
    found.ok_or_else(|| {
        Problem::new(500, "the context of the garde rules is not in the application's `app_data`")
    })
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.status()).unwrap_or_default()
    }

    fn error_response(&self) -> HttpResponse {
        let mut response = HttpResponse::build(self.status_code());
        for header in self.headers() {
            match header {
                ("connection", _) => response.force_close(),
                header => response.insert_header(header),
            };
        }
        response.body(self.body())
    }
}
