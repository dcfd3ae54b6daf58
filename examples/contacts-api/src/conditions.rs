//! Conditional requests, by RFC 9110, section 13. A contact's tag is its version.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::header::{ETAG, HeaderName, IF_MATCH, IF_NONE_MATCH};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use optional_values::web::Problem;

pub(crate) fn etag(version: i64) -> String {
    format!("\"{version}\"")
}

/// What a request is aimed at.
#[derive(Clone, Copy)]
pub(crate) enum Resource {
    /// It has no representation.
    Collection,
    Untagged,
    Version(i64),
}

/// The tags in each header. Nothing here has a date, so the headers with one are ignored.
pub(crate) struct Conditions {
    if_match: Option<Vec<String>>,
    if_none_match: Option<Vec<String>>,
}

impl Conditions {
    /// For a method that changes something.
    pub(crate) fn require(&self, resource: Resource) -> Result<(), Problem> {
        if self.is_unmodified(resource)? {
            return Err(Problem::new(412, "If-None-Match has the current tag"));
        }
        Ok(())
    }

    /// For GET and HEAD.
    pub(crate) fn answer(
        &self,
        resource: Resource,
        whole: impl IntoResponse,
    ) -> Result<Response, Problem> {
        Ok(match (self.is_unmodified(resource)?, resource) {
            (false, _) => whole.into_response(),
            (true, Resource::Version(version)) => {
                (StatusCode::NOT_MODIFIED, [(ETAG, etag(version))]).into_response()
            }
            (true, _) => StatusCode::NOT_MODIFIED.into_response(),
        })
    }

    /// `If-Match` comes first, and only there does a weak tag never match.
    fn is_unmodified(&self, resource: Resource) -> Result<bool, Problem> {
        let matches = |tag: &str| match resource {
            Resource::Collection => false,
            Resource::Untagged => tag == "*",
            Resource::Version(version) => tag == "*" || tag == etag(version),
        };
        if self.if_match.as_ref().is_some_and(|tags| !tags.iter().any(|tag| matches(tag))) {
            return Err(Problem::new(412, "the contact has changed since the tag in If-Match"));
        }
        Ok(self.if_none_match.iter().flatten().any(|tag| matches(tag.trim_start_matches("W/"))))
    }
}

impl<S: Sync> FromRequestParts<S> for Conditions {
    type Rejection = Infallible;

    async fn from_request_parts(head: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let tags = |name: HeaderName| {
            let lines = head.headers.get_all(&name).iter();
            let tags = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b','));
            let mut tags: Vec<String> =
                tags.map(|tag| String::from_utf8_lossy(tag).trim().into()).collect();
            // A star stands alone. Among others it is a piece of a tag that has commas.
            if tags.len() > 1 {
                tags.retain(|tag| tag != "*");
            }
            head.headers.contains_key(name).then_some(tags)
        };
        Ok(Self { if_match: tags(IF_MATCH), if_none_match: tags(IF_NONE_MATCH) })
    }
}
