//! Refusing a body that has not been read to its end.

use core::future::poll_fn;
use core::task::{Context, Poll};

use super::Problem;

/// How much of a refused body is read and thrown away.
const DISCARD_LIMIT: usize = 16 * 1024 * 1024;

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
