//! Errors as `application/problem+json` (RFC 9457).

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use http::StatusCode;
use serde::{Serialize, Serializer};

use crate::{Error, ErrorKind, Errors};

pub(super) const MEDIA_TYPE: &str = "application/problem+json";

/// Why a request was refused, as a response in `application/problem+json` (RFC 9457).
///
/// | Status | Cause |
/// |---|---|
/// | 400 | the body is not JSON |
/// | 413 | it is over the size limit |
/// | 415 | it has another content type |
/// | 422 | any other [`Error`] |
///
/// ```
/// use optional_values::web::Json;
/// use serde_json::json;
///
/// let problem = Json::<Vec<bool>>::from_bytes(b"[true, 1]").unwrap_err();
/// assert_eq!(problem.errors().unwrap().first().path(), "1");
/// assert_eq!(json!(problem), json!({
///     "status": 422,
///     "title": "Unprocessable Entity",
///     "detail": "1: invalid type: integer `1`, expected a boolean",
///     "errors": {"1": "invalid type: integer `1`, expected a boolean"},
/// }));
/// ```
///
/// With `utoipa` it is `ToSchema`, and `IntoResponses` for the statuses above. With `schemars` it
/// is `JsonSchema`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    status: StatusCode,
    detail: String,
    errors: Option<Errors>,
    headers: Vec<(&'static str, &'static str)>,
    /// What the application's `error_handler` sends in its place.
    #[cfg(feature = "actix-web")]
    pub(super) answer: Option<alloc::boxed::Box<super::actix::Answer>>,
}

/// Declares the body of the response. Each schema library derives its own trait for a copy.
macro_rules! document {
    ($(#[$attribute:meta])*) => {
        /// Why a request was refused.
        $(#[$attribute])*
        struct Document<'a> {
            status: u16,
            title: &'a str,
            detail: &'a str,
            /// The messages for each field at fault, by its path.
            errors: BTreeMap<&'a str, String>,
        }
    };
}
#[allow(unused_imports, reason = "only the schema libraries use it")]
pub(super) use document;

document!(#[derive(Serialize)]);

impl Problem {
    /// A problem of the service's own, such as a 404. A number that is no status gives 500.
    pub fn new(status: u16, detail: impl Into<String>) -> Self {
        Self {
            status: StatusCode::OK,
            detail: detail.into(),
            errors: None,
            headers: Vec::new(),
            #[cfg(feature = "actix-web")]
            answer: None,
        }
        .with_status(status)
    }

    /// Changes the status, say to 403 for a failed `allow_only`.
    #[must_use]
    pub fn with_status(self, status: u16) -> Self {
        Self {
            status: StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR),
            ..self
        }
    }

    /// Adds an error of the handler's own to `errors`, such as a login that is taken.
    ///
    /// `path` is the field's [path](crate::json#paths), as the client spells it. The error has the
    /// kind [`ErrorKind::Rule`]. The status and the detail stay as they are, except that an error
    /// with the empty path, which has no place in `errors`, is added to the detail.
    ///
    /// ```
    /// use optional_values::web::Problem;
    /// use serde_json::json;
    ///
    /// let problem = Problem::new(409, "the user was not changed").with_error("login", "is taken");
    /// assert_eq!(json!(problem)["errors"], json!({"login": "is taken"}));
    /// ```
    #[must_use]
    pub fn with_error(mut self, path: impl AsRef<str>, message: impl fmt::Display) -> Self {
        let error = Error::new(ErrorKind::Rule, message).under_path(path.as_ref());
        if error.path().is_empty() {
            self.detail.extend([if self.detail.is_empty() { "" } else { "\n" }, error.message()]);
        }
        match &mut self.errors {
            Some(errors) => errors.push(error),
            None => self.errors = Some(error.into()),
        }
        // The answer of an `error_handler` would be sent in place of this error.
        #[cfg(feature = "actix-web")]
        self.answer.take();
        self
    }

    /// The HTTP status.
    #[must_use]
    pub const fn status(&self) -> u16 {
        self.status.as_u16()
    }

    /// What went wrong, for a person to read.
    #[must_use]
    pub fn detail(&self) -> &str {
        &self.detail
    }

    /// What is wrong in the body, for a service that answers in a format of its own. `None` if the
    /// request was refused for another reason.
    #[must_use]
    pub const fn errors(&self) -> Option<&Errors> {
        self.errors.as_ref()
    }

    pub(super) fn with_header(mut self, name: &'static str, value: &'static str) -> Self {
        self.headers.push((name, value));
        self
    }

    pub(super) fn headers(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        [("content-type", MEDIA_TYPE)].into_iter().chain(self.headers.iter().copied())
    }

    pub(super) fn body(&self) -> String {
        // It is all numbers and text.
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl From<Errors> for Problem {
    fn from(errors: Errors) -> Self {
        let status = match errors.first().kind() {
            ErrorKind::Encoding
            | ErrorKind::EmptyBody
            | ErrorKind::Syntax
            | ErrorKind::TrailingText => 400,
            _ => 422,
        };
        let problem = Self::new(status, errors.with_short_paths().to_string());
        Self { errors: Some(errors), ..problem }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let message = crate::wire::wording::shortened(error.message());
        Errors::from(Error::new(error.kind(), message).under_path(error.path())).into()
    }
}

/// The status, the headers and the body, for any framework that is built on the crate `http`.
impl From<Problem> for http::Response<String> {
    fn from(problem: Problem) -> Self {
        let mut response = Self::new(problem.body());
        *response.status_mut() = problem.status;
        for (name, value) in problem.headers() {
            response.headers_mut().insert(name, http::HeaderValue::from_static(value));
        }
        response
    }
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut errors = BTreeMap::<_, String>::new();
        let shown = self.errors.as_ref().map(Errors::with_short_paths);
        for error in shown.iter().flatten().filter(|error| !error.path().is_empty()) {
            let messages = errors.entry(error.path()).or_default();
            messages.extend([if messages.is_empty() { "" } else { "; " }, error.message()]);
        }
        let title = self.status.canonical_reason().unwrap_or_default();
        Document { status: self.status(), title, detail: &self.detail, errors }
            .serialize(serializer)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.detail)
    }
}

impl core::error::Error for Problem {}
