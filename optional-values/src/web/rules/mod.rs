//! From the failures of a validator, under Rust names, to errors under the names that were sent.

mod hidden;
mod walk;

use alloc::vec::Vec;
use core::ops::ControlFlow;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::hidden::Hidden;
use self::walk::Walk;
use crate::fields::partial::Partial;
use crate::json::collect::salvage;
use crate::json::collect::survey::Survey;
use crate::json::errors::Findings;
use crate::wire::wording;
use crate::{Error, ErrorKind, Errors, OptionalFields, Patchable, json, path};

/// What a validator returns when rules have failed.
pub(super) trait Report {
    /// Calls `visit` with the path and the message of each failure, until that breaks. The paths
    /// are lent, because a body can have far more failures than are reported.
    fn for_each(&self, visit: &mut Visit<'_>) -> ControlFlow<()>;
}

pub(super) type Visit<'v> = dyn FnMut(&[PathStep<'_>], &str) -> ControlFlow<()> + 'v;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PathStep<'a> {
    /// A field in Rust, or a map's key.
    Name(&'a str),
    /// A position in a list or a tuple, or a numeric key of a map.
    Position(usize),
    /// A position in a list, or in a map's own order, which may differ from the order in the body.
    #[cfg_attr(not(any(feature = "validator", feature = "validator-0_20-lean")), expect(dead_code))]
    Item(usize),
}

/// Takes the place of a rule's message that must not be shown.
const BREAKS_A_RULE: &str = "breaks a rule";

/// Reads a body, and runs `rules` on as much of it as can be read.
pub(super) fn read<T: DeserializeOwned + OptionalFields, R: Report>(
    body: &[u8],
    rules: impl FnOnce(&T) -> Result<(), R>,
) -> Result<T, Errors> {
    let (report, survey, bad_members) = match json::read_all(body).map_err(Errors::each_once) {
        Ok(value) => match rules(&value) {
            Ok(()) => return Ok(value),
            Err(report) => (report, salvage::read::<T>(body, &[]).1, Vec::new()),
        },
        Err(errors) if errors.is_truncated() => return Err(errors),
        Err(errors) => {
            let bad_members: Vec<_> = errors.iter().cloned().collect();
            let (value, survey) = salvage::read(body, &bad_members);
            match value.as_ref().map(rules) {
                Some(Err(report)) => (report, survey, bad_members),
                _ => return Err(errors),
            }
        }
    };
    let document = json::read::<Value>(body).unwrap_or_default();
    let hidden = Hidden::in_body(&document, T::__SHAPE, &survey);
    let mut found = Findings { list: bad_members.clone(), is_full: false };
    let _ = report.for_each(&mut |path, message| {
        let end = Walk::new(&document, T::__FOR_RULES, &survey).along(path);
        // Skip a rule that may have failed only because a bad member was left out of the value.
        let is_near = |error: &Error| overlap(error.path(), &end.path);
        if !bad_members.is_empty() && (end.lacks_something() || bad_members.iter().any(is_near)) {
            return ControlFlow::Continue(());
        }
        add(&mut found, &end, if hidden.is_quoted(message, &end) { BREAKS_A_RULE } else { message })
    });
    Err(errors_of(found))
}

/// The failures of a model's rules, under the wire names of its patch.
#[cold]
pub(super) fn of_model<M: Patchable + Serialize>(model: &M, report: &impl Report) -> Errors {
    let (document, survey) = (json::to_value(model).unwrap_or_default(), Survey::default());
    let mut found = Findings::default();
    let _ = report.for_each(&mut |path, message| {
        let end = Walk::new(&document, <M::Patch as Partial>::SHAPE, &survey).along(path);
        let message =
            if hidden::may_be_stored_secret(&end, path) { BREAKS_A_RULE } else { message };
        add(&mut found, &end, message)
    });
    errors_of(found)
}

/// Adds a failure, and breaks if there is no room for more.
fn add(found: &mut Findings, end: &Walk<'_>, message: &str) -> ControlFlow<()> {
    found.push(Error::new(ErrorKind::Rule, wording::shortened(message)).under_path(&end.path));
    if found.is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn errors_of(found: Findings) -> Errors {
    // A validator can fail with an empty report.
    found.finish().unwrap_or_else(|| Error::new(ErrorKind::Rule, BREAKS_A_RULE).into())
}

/// Whether one of two paths lies within the other.
fn overlap(first: &str, second: &str) -> bool {
    path::is_within(first, second) || path::is_within(second, first)
}
