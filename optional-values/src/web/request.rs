//! What the frameworks share about receiving a body.

use alloc::format;
use core::future::poll_fn;
use core::task::{Context, Poll};

use super::Problem;

const JSON: &str = "application/json";
const MERGE_PATCH: &str = "application/merge-patch+json";

/// How much of a refused body is read and thrown away.
const DISCARD_LIMIT: usize = 16 * 1024 * 1024;

pub(super) fn check_content_type(
    is_patch: bool,
    content_type: Option<&[u8]>,
) -> Result<(), Problem> {
    let accepted: &[&str] = if is_patch { &[JSON, MERGE_PATCH] } else { &[JSON] };
    let media_type = content_type
        .and_then(|value| value.split(|&byte| byte == b';').next())
        .unwrap_or_default()
        .trim_ascii();
    if accepted.iter().any(|accepted| accepted.as_bytes().eq_ignore_ascii_case(media_type)) {
        return Ok(());
    }
    let problem = Problem::new(415, format!("Content-Type must be {}", accepted.join(" or ")));
    Err(if is_patch {
        problem.with_header("accept-patch", "application/merge-patch+json, application/json")
    } else {
        problem
    })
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
