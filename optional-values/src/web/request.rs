//! What the frameworks share about receiving a body.

use alloc::format;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::{Context, Poll};

use super::Problem;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";

/// How much of a refused body is read and thrown away.
const DISCARD_LIMIT: usize = 16 * 1024 * 1024;

/// The content type in lower case, without its parameters.
pub(super) fn media_type(content_type: Option<&[u8]>) -> Vec<u8> {
    let first = content_type.and_then(|value| value.split(|&byte| byte == b';').next());
    first.unwrap_or_default().trim_ascii().to_ascii_lowercase()
}

/// Patch formats that are JSON too, but whose bodies mean something else than a merge patch does.
const OTHER_PATCHES: [&[u8]; 2] =
    [b"application/json-patch+json", b"application/strategic-merge-patch+json"];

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

pub(super) fn too_large() -> Problem {
    Problem::new(413, "the body is over the size limit")
}

/// Reads the rest of a body before it is refused. `next` gives the size of each piece.
///
/// A connection is closed if its body goes unread. A client that is still sending may then lose the
/// answer, or the next request that it sends there.
pub(super) async fn refuse<E>(
    problem: Problem,
    mut next: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<usize, E>>>,
) -> Problem {
    let mut discarded = 0;
    while discarded <= DISCARD_LIMIT {
        match poll_fn(&mut next).await {
            Some(Ok(size)) => discarded += size,
            Some(Err(_)) => break,
            None => return problem,
        }
    }
    problem.with_header("connection", "close")
}
