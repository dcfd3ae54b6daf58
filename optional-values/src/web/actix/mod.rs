//! The extractors and the rejection, for actix-web.

mod receive;

use alloc::boxed::Box;
use core::pin::Pin;

use actix_web::body::EitherBody;
use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpRequest, HttpResponse, Responder, ResponseError, web};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(super) use self::receive::Answer;
use self::receive::extract;
use super::Problem;

macro_rules! extractor {
    ($json:ty where [$($bounds:tt)*] |$body:ident, $head:pat_param| $read:expr) => {
        impl<T: DeserializeOwned + 'static> FromRequest for $json where $($bounds)* {
            type Error = Problem;
            type Future = Pin<Box<dyn Future<Output = Result<Self, Problem>>>>;

            fn from_request(head: &HttpRequest, payload: &mut Payload) -> Self::Future {
                let (head, payload) = (head.clone(), payload.take());
                Box::pin(async move {
                    let $head = &head;
                    extract::<T, _>(&head, payload, |$body| $read).await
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
#[cfg(feature = "validator-0_20-lean")]
extractor! {
    super::v0_20::validator::Json<T> where [T: crate::OptionalFields + validator_0_20::Validate]
    |body, _| Self::from_bytes(body)
}
#[cfg(feature = "garde-lean")]
extractor! {
    super::garde::Json<T> where [T: crate::OptionalFields + garde::Validate<Context: 'static>]
    |body, head| Self::from_bytes(body, context(head)?)
}

#[cfg(feature = "garde-lean")]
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
                _ if self.answer.is_some() => continue,
                header => response.insert_header(header),
            };
        }
        let Some(answer) = &self.answer else { return response.body(self.body()) };
        for header in &answer.headers {
            response.append_header(header.clone());
        }
        response.body(answer.body.clone())
    }
}
