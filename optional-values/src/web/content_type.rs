//! Which content types a body may have.

use alloc::format;
use alloc::vec::Vec;

use super::Problem;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";

/// Patch formats that are JSON too, but whose bodies mean something else than a merge patch does.
const OTHER_PATCHES: [&[u8]; 2] =
    [b"application/json-patch+json", b"application/strategic-merge-patch+json"];

/// Checks the content type of a request, as our extractors for axum do.
///
/// It accepts `application/json`, and any `application/…+json`. The exceptions are the types that
/// would be misread: a JSON Patch, a strategic merge patch, and a merge patch outside a PATCH request.
///
/// ```
/// use optional_values::web::check_content_type;
///
/// assert!(check_content_type("PATCH", Some("application/merge-patch+json")).is_ok());
/// assert_eq!(check_content_type("PATCH", Some("text/plain")).unwrap_err().status(), 415);
/// ```
///
/// # Errors
///
/// A 415. For a PATCH request, it has the header `Accept-Patch`.
pub fn check_content_type(method: &str, content_type: Option<&str>) -> Result<(), Problem> {
    check(method == "PATCH", content_type.map(str::as_bytes))
}

pub(super) fn check(is_patch: bool, content_type: Option<&[u8]>) -> Result<(), Problem> {
    let media_type = media_type(content_type);
    let is_json = media_type
        .strip_prefix(b"application/")
        .is_some_and(|it| it == b"json" || it.ends_with(b"+json"));
    if is_json && !means_otherwise(is_patch, &media_type) {
        Ok(())
    } else {
        Err(unsupported(is_patch))
    }
}

/// The content type in lower case, without its parameters.
pub(super) fn media_type(content_type: Option<&[u8]>) -> Vec<u8> {
    let first = content_type.and_then(|value| value.split(|&byte| byte == b';').next());
    first.unwrap_or_default().trim_ascii().to_ascii_lowercase()
}

/// Whether it is JSON that would be misread: another patch format, or a merge patch outside PATCH.
pub(super) fn means_otherwise(is_patch: bool, media_type: &[u8]) -> bool {
    OTHER_PATCHES.contains(&media_type) || !is_patch && media_type == MERGE_PATCH.as_bytes()
}

pub(super) fn unsupported(is_patch: bool) -> Problem {
    if is_patch {
        Problem::new(415, format!("Content-Type must be {JSON} or {MERGE_PATCH}"))
            .with_header("accept-patch", "application/merge-patch+json, application/json")
    } else {
        Problem::new(415, format!("Content-Type must be {JSON}"))
    }
}
