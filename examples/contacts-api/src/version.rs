//! A contact's version, in `ETag` and `If-Match`.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::header::IF_MATCH;
use axum::http::request::Parts;

pub(crate) fn etag(version: i64) -> String {
    format!("\"{version}\"")
}

/// The versions that a request may change. `None` is any: there is no header, or it is `*`.
pub(crate) struct IfMatch(pub(crate) Option<Vec<i64>>);

impl IfMatch {
    pub(crate) fn allows(&self, version: i64) -> bool {
        self.0.as_ref().is_none_or(|versions| versions.contains(&version))
    }
}

impl<S: Sync> FromRequestParts<S> for IfMatch {
    type Rejection = Infallible;

    async fn from_request_parts(head: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let lines = head.headers.get_all(IF_MATCH).iter();
        let lines = lines.map(|line| line.to_str().unwrap_or_default());
        let tags: Vec<_> = lines.flat_map(|line| line.split(',')).map(str::trim).collect();
        // A weak tag never matches, nor does any other that is not ours.
        let version =
            |tag: &&str| tag.trim_matches('"').parse().ok().filter(|&it| etag(it) == *tag);
        let is_any = tags.is_empty() || tags == ["*"];
        Ok(Self((!is_any).then(|| tags.iter().filter_map(version).collect())))
    }
}
