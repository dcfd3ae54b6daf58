//! From the failures of a validator, under Rust names, to errors under the names that were sent.

mod hidden;
mod walk;

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::DeserializeOwned;
use serde_json::Value;

use self::hidden::Hidden;
use self::walk::Walk;
use crate::json::collect::salvage::{self, Survey};
use crate::json::errors::Findings;
use crate::wire::wording;
use crate::{Error, ErrorKind, Errors, OptionalFields, json, path};

/// A rule that has failed.
pub(super) struct Failure {
    pub(super) path: Vec<Step>,
    pub(super) message: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    /// A field in Rust, or a map's key.
    Name(String),
    /// In a list or a tuple, or a map's key.
    Position(usize),
    /// In a list, or in the order of a map, which the body does not have.
    #[cfg_attr(not(feature = "validator"), expect(dead_code))]
    Item(usize),
}

/// Reads a body, and runs `rules` on as much of it as can be read.
pub(super) fn read<T: DeserializeOwned + OptionalFields>(
    body: &[u8],
    rules: impl FnOnce(&T) -> Vec<Failure>,
) -> Result<T, Errors> {
    let mut found = Findings::default();
    let (failures, survey) = match json::read_all(body).map_err(Errors::each_once) {
        Ok(value) => match rules(&value) {
            none if none.is_empty() => return Ok(value),
            failures => (
                failures,
                salvage::read::<T>(body, &[]).map_or_else(Survey::default, |read| read.1),
            ),
        },
        Err(errors) if errors.is_truncated() => return Err(errors),
        Err(errors) => {
            found.list.extend(errors.iter().cloned());
            let Some((value, survey)) = salvage::read(body, &found.list) else {
                return Err(errors);
            };
            (rules(&value), survey)
        }
    };
    let document = json::read::<Value>(body).unwrap_or_default();
    let hidden = Hidden::in_body(&document, T::__SHAPE, &survey);
    let removed: Vec<String> = found
        .list
        .iter()
        .map(|error| error.path().into())
        .chain(survey.dropped.iter().cloned())
        .collect();
    for Failure { path, message } in failures {
        let end = Walk::new(&document, T::__FOR_RULES, &survey).along(&path);
        // A rule may have failed only because a member was taken away.
        if removed.iter().any(|gone| overlap(gone, &end.path)) {
            continue;
        }
        let message = if hidden.is_quoted(&message, &end) {
            "breaks a rule".into()
        } else {
            wording::shortened(&message)
        };
        found.push(Error::new(ErrorKind::Rule, message).under_path(&end.path));
        if found.is_full {
            break;
        }
    }
    let first = found.list[0].clone();
    Err(found.finish_with(first))
}

/// Whether one of two paths lies within the other.
fn overlap(first: &str, second: &str) -> bool {
    path::is_within(first, second) || path::is_within(second, first)
}
