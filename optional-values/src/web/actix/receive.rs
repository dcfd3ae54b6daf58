//! Taking a body in as actix-web's own `Json` does, with all that `JsonConfig` says.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use actix_web::body::to_bytes;
use actix_web::dev::Payload;
use actix_web::error::{JsonPayloadError, PayloadError};
use actix_web::http::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderName, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::web::{self, Bytes};
use actix_web::{FromRequest, HttpRequest, ResponseError};
use futures_core::Stream;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::web::{Problem, content_type, refusal};

/// A body that is copied as it is read. We can go on reading it after actix-web has stopped.
struct Copied {
    rest: Payload,
    so_far: Vec<u8>,
    has_ended: bool,
}

struct Shared(Rc<RefCell<Copied>>);

impl Stream for Shared {
    type Item = Result<Bytes, PayloadError>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let body = &mut *self.0.borrow_mut();
        let piece = ready!(Pin::new(&mut body.rest).poll_next(context));
        match &piece {
            Some(Ok(bytes)) => body.so_far.extend_from_slice(bytes),
            end => body.has_ended = end.is_none(),
        }
        Poll::Ready(piece)
    }
}

fn payload(body: &Rc<RefCell<Copied>>) -> Payload {
    Payload::Stream { payload: Box::pin(Shared(Rc::clone(body))) as Pin<Box<_>> }
}

/// Extracts a body. Actix-web's own `Json` receives it first, because nothing else can read the
/// settings in `JsonConfig`.
pub(super) async fn extract<T: DeserializeOwned, J>(
    head: &HttpRequest,
    rest: Payload,
    read: impl FnOnce(&[u8]) -> Result<J, Problem>,
) -> Result<J, Problem> {
    let body = Rc::new(RefCell::new(Copied { rest, so_far: Vec::new(), has_ended: false }));
    let media_type =
        content_type::media_type(head.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes));
    let is_patch = head.method() == Method::PATCH;
    if content_type::means_otherwise(is_patch, &media_type) {
        return Err(refuse(content_type::unsupported(is_patch), &body).await);
    }
    let received = web::Json::<Box<RawValue>>::from_request(head, &mut payload(&body)).await;
    let copy = Bytes::from(mem::take(&mut body.borrow_mut().so_far));
    let error = match received {
        Ok(text) => {
            return match read(text.get().as_bytes()) {
                Err(problem) => Err(offer_to_handler::<T>(problem, head, copy).await),
                read => read,
            };
        }
        Err(error) => error,
    };
    let problem = match error.as_error() {
        // Actix-web found no JSON. We read the text ourselves, to give our own errors or to decode
        // UTF-16.
        Some(JsonPayloadError::Deserialize(_)) => match decompressed(head, copy).await {
            Some(text) => return read(&text),
            None => Problem::new(400, error.to_string()),
        },
        Some(JsonPayloadError::ContentType) => content_type::unsupported(is_patch),
        Some(own) if own.status_code() == StatusCode::PAYLOAD_TOO_LARGE => refusal::too_large(),
        Some(own) => Problem::new(own.status_code().as_u16(), own.to_string()),
        // An `error_handler` has answered, and hides the cause.
        None => {
            let has_ended = body.borrow().has_ended;
            match has_ended.then(|| read(&copy)) {
                Some(Ok(value)) => return Ok(value),
                ours => answered_by(&error, ours.and_then(Result::err)).await,
            }
        }
    };
    Err(refuse(problem, &body).await)
}

async fn refuse(problem: Problem, body: &RefCell<Copied>) -> Problem {
    refusal::refuse(problem, |context| {
        Pin::new(&mut body.borrow_mut().rest).poll_next(context).map_ok(|bytes| bytes.len())
    })
    .await
}

/// Decompresses the copy, since actix-web's `Json` does not hand out its text. `Bytes` decompresses
/// in the same way, up to the limit in `PayloadConfig`.
async fn decompressed(head: &HttpRequest, copy: Bytes) -> Option<Bytes> {
    if !head.headers().contains_key(CONTENT_ENCODING) {
        return Some(copy);
    }
    Bytes::from_request(head, &mut copy.into()).await.ok()
}

/// Lets the application's `error_handler` answer, if actix-web's own `Json<T>` would refuse this
/// body too.
async fn offer_to_handler<T: DeserializeOwned>(
    ours: Problem,
    head: &HttpRequest,
    copy: Bytes,
) -> Problem {
    match web::Json::<T>::from_request(head, &mut copy.into()).await {
        Err(error) if error.as_error::<JsonPayloadError>().is_none() => {
            answered_by(&error, Some(ours)).await
        }
        _ => ours,
    }
}

/// Makes a `Problem` that is sent as the response of the application's `error_handler`.
async fn answered_by(handlers: &actix_web::Error, ours: Option<Problem>) -> Problem {
    let (head, body) = handlers.error_response().into_parts();
    let headers =
        head.headers().iter().map(|(name, value)| (name.clone(), value.clone())).collect();
    let answer = Answer { headers, body: to_bytes(body).await.unwrap_or_default() };
    let status = head.status().as_u16();
    let mut problem =
        ours.unwrap_or_else(|| Problem::new(status, handlers.to_string())).with_status(status);
    problem.answer = Some(answer.into());
    problem
}

/// A response, in a form that a [`Problem`] can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::web) struct Answer {
    pub(super) headers: Vec<(HeaderName, HeaderValue)>,
    pub(super) body: Bytes,
}
