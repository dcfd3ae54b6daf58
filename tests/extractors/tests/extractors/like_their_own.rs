//! The same requests to our `Json` and to each framework's own, under each configuration.

use std::convert::Infallible;
use std::io::Write;

use actix_web::web::{Bytes, JsonConfig, PayloadConfig};
use axum::extract::DefaultBodyLimit;
use optional_values::{OptionalFields, OptionalValue, web};
use tower::ServiceExt;
use tower_http::decompression::RequestDecompressionLayer;
use tower_http::limit::RequestBodyLimitLayer;

const LIMIT: usize = 200;

#[derive(OptionalFields)]
struct Update {
    age: OptionalValue<u8>,
}

const MEDIA_TYPES: [&str; 16] = [
    "",
    "application/json",
    "APPLICATION/JSON",
    "application/json; charset=utf-8",
    "application/json;charset=latin1;v=\"a;b\"",
    "application/json; charset",
    "application/vnd.api+json",
    "application/ld+json; profile=x",
    "application/merge-patch+json",
    "application/json-patch+json",
    "application/strategic-merge-patch+json",
    "application/json+fhir",
    "application/jsonp",
    "text/json",
    "text/plain",
    "json",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Body {
    Good,
    AtTheLimit,
    OverTheLimit,
    Empty,
    TrailingComma,
    TrailingText,
    WrongType,
    RepeatedKey,
    IgnoredHugeNumber,
    IgnoredLoneSurrogate,
    ByteOrderMark,
    Utf16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    None,
    Gzip,
    Corrupt,
}

#[derive(Clone, Copy, Debug)]
struct Request {
    method: &'static str,
    media_type: &'static str,
    body: Body,
    encoding: Encoding,
    has_length: bool,
}

fn requests() -> Vec<Request> {
    use Body::*;

    let bodies = [
        Good,
        AtTheLimit,
        OverTheLimit,
        Empty,
        TrailingComma,
        TrailingText,
        WrongType,
        RepeatedKey,
        IgnoredHugeNumber,
        IgnoredLoneSurrogate,
        ByteOrderMark,
        Utf16,
    ];
    let mut all = Vec::new();
    for (media_type, body) in MEDIA_TYPES.into_iter().flat_map(|it| bodies.map(|body| (it, body))) {
        for encoding in [Encoding::None, Encoding::Gzip, Encoding::Corrupt] {
            for (method, has_length) in [("PATCH", true), ("PATCH", false), ("POST", true)] {
                all.push(Request { method, media_type, body, encoding, has_length });
            }
        }
    }
    all
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text).unwrap();
    packed.finish().unwrap()
}

impl Request {
    fn bytes(&self) -> Vec<u8> {
        let text: Vec<u8> = match self.body {
            Body::Good => r#"{"age":1}"#.into(),
            Body::AtTheLimit => crate::padded(LIMIT).into(),
            Body::OverTheLimit => crate::padded(LIMIT + 1).into(),
            Body::Empty => Vec::new(),
            Body::TrailingComma => r#"{"age":1,}"#.into(),
            Body::TrailingText => "{} {}".into(),
            Body::WrongType => r#"{"age":"old"}"#.into(),
            Body::RepeatedKey => r#"{"other":1,"other":2}"#.into(),
            Body::IgnoredHugeNumber => r#"{"other":1e999}"#.into(),
            Body::IgnoredLoneSurrogate => r#"{"other":"\ud800"}"#.into(),
            Body::ByteOrderMark => "\u{feff}{}".into(),
            Body::Utf16 => "\u{feff}{}".encode_utf16().flat_map(u16::to_le_bytes).collect(),
        };
        match self.encoding {
            Encoding::None => text,
            Encoding::Gzip => gzip(&text),
            Encoding::Corrupt => [&gzip(&text)[..10], &[0xFF; 20]].concat(),
        }
    }

    fn headers(&self) -> Vec<(&'static str, String)> {
        let headers = [
            (!self.media_type.is_empty()).then(|| ("content-type", self.media_type.into())),
            (self.encoding != Encoding::None).then(|| ("content-encoding", "gzip".into())),
            self.has_length.then(|| ("content-length", self.bytes().len().to_string())),
        ];
        headers.into_iter().flatten().collect()
    }

    /// The manual's list of differences, row by row.
    fn may_differ(&self, theirs: u16, ours: u16) -> bool {
        let is_misread = self.media_type == "application/json-patch+json"
            || self.media_type == "application/strategic-merge-patch+json"
            || self.media_type == "application/merge-patch+json" && self.method != "PATCH";
        match (self.body, theirs, ours) {
            _ if is_misread => ours == 415,
            (_, _, 415) if self.media_type == "application/json+fhir" => true,
            (Body::IgnoredHugeNumber | Body::IgnoredLoneSurrogate, 200, _) => ours == 400,
            (Body::RepeatedKey, 200, _) => ours == 422,
            (Body::ByteOrderMark | Body::Utf16, 400 | HANDLED, 200) => true,
            _ => false,
        }
    }
}

/// The status that the `error_handler` gives.
const HANDLED: u16 = 418;

#[allow(clippy::unused_async)]
async fn accept<T>(_: T) -> &'static str {
    "read"
}

#[test]
fn axum() {
    let plain = || {
        axum::Router::new()
            .route("/theirs", axum::routing::any(accept::<axum::Json<Update>>))
            .route("/ours", axum::routing::any(accept::<web::Json<Update>>))
    };
    let services = [
        plain(),
        plain().layer(DefaultBodyLimit::max(LIMIT)),
        plain().layer(RequestBodyLimitLayer::new(LIMIT)),
        plain().layer((DefaultBodyLimit::disable(), RequestBodyLimitLayer::new(LIMIT))),
        plain().layer(DefaultBodyLimit::max(LIMIT)).layer(RequestDecompressionLayer::new()),
    ];
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let status = |service: &axum::Router, path, request: &Request| {
        let head = axum::http::Request::builder().method(request.method).uri(path);
        let head = request
            .headers()
            .into_iter()
            .fold(head, |head, (name, value)| head.header(name, value));
        let body =
            axum::body::Body::from_stream(futures_util::stream::iter([Ok::<_, Infallible>(
                request.bytes(),
            )]));
        runtime
            .block_on(service.clone().oneshot(head.body(body).unwrap()))
            .unwrap()
            .status()
            .as_u16()
    };
    for (number, service) in services.iter().enumerate() {
        for request in requests() {
            let [theirs, ours] = ["/theirs", "/ours"].map(|path| status(service, path, &request));
            let ignores_a_bad_parameter = request.media_type.ends_with("charset") && theirs == 415;
            assert!(
                theirs == ours || request.may_differ(theirs, ours) || ignores_a_bad_parameter,
                "service {number}: {theirs} and {ours} for {request:?}"
            );
        }
    }
}

fn handle(
    error: actix_web::error::JsonPayloadError,
    _: &actix_web::HttpRequest,
) -> actix_web::Error {
    let mut response = actix_web::HttpResponse::ImATeapot();
    let response = response.insert_header(("x-cause", "body")).body(error.to_string());
    actix_web::error::InternalError::from_response(error, response).into()
}

#[test]
fn actix_web() {
    use actix_web::test::{TestRequest, call_service, init_service, read_body};

    let limited = || JsonConfig::default().limit(LIMIT);
    let configurations = [
        JsonConfig::default(),
        limited(),
        limited().content_type(|mime| mime.type_() == "text"),
        limited().content_type_required(false),
        limited().error_handler(handle),
        limited().error_handler(|error, _| error.into()),
    ];
    actix_web::rt::System::new().block_on(async {
        for (number, configuration) in configurations.into_iter().enumerate() {
            let routes = actix_web::App::new()
                .route("/theirs", actix_web::web::to(accept::<actix_web::web::Json<Update>>))
                .route("/ours", actix_web::web::to(accept::<web::Json<Update>>));
            // `Json` does not look at the second.
            let service = init_service(
                routes.app_data(configuration).app_data(PayloadConfig::new(LIMIT / 2)),
            )
            .await;
            let answer = async |path, request: &Request| {
                let head = TestRequest::with_uri(path).method(request.method.parse().unwrap());
                let head = request.headers().into_iter().fold(head, TestRequest::insert_header);
                let (sent, _) =
                    head.to_request().replace_payload(Bytes::from(request.bytes()).into());
                let response = call_service(&service, sent).await;
                let (status, cause) =
                    (response.status().as_u16(), response.headers().get("x-cause").cloned());
                (status, cause, read_body(response).await)
            };
            for request in requests() {
                let (theirs, ours) =
                    (answer("/theirs", &request).await, answer("/ours", &request).await);
                let context =
                    format!("configuration {number}: {theirs:?} and {ours:?} for {request:?}");
                let is_more_exact = match ours.0 {
                    415 => theirs.2 == "Content type error",
                    422 => theirs.0 == 400 && request.body == Body::WrongType,
                    _ => false,
                };
                assert!(
                    theirs.0 == ours.0 || is_more_exact || request.may_differ(theirs.0, ours.0),
                    "{context}"
                );
                // The parser words a syntax error by the type that it reads.
                let is_alike =
                    ours == theirs || ours.1 == theirs.1 && request.body == Body::TrailingComma;
                assert!(ours.0 != HANDLED || is_alike, "{context}");
                if request.encoding == Encoding::Gzip && ours.0 != HANDLED && theirs.0 != HANDLED {
                    assert_eq!(
                        ours,
                        answer("/ours", &Request { encoding: Encoding::None, ..request }).await,
                        "{context}"
                    );
                }
            }
        }
    });
}
