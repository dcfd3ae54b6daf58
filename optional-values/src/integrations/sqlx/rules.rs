//! What a field may hold in an `UPDATE`, whatever the version of sqlx.

use alloc::boxed::Box;
use alloc::string::String;

use serde_json::{Map, Value};

use crate::OptionalValue::{self, Null};
use crate::fields::kind::Rule;
use crate::fields::probe::Field;
use crate::patch::engine::Slot;

/// The rule for a field of a hand-written patch: it refuses null if the target's field cannot be
/// null.
pub fn rule(own: Rule, target_refuses_null: bool) -> Rule {
    if target_refuses_null { Rule::NotNull } else { own }
}

/// For `#[patch(reset)]`.
pub fn or_reset<T, F: Slot<T>>(
    value: OptionalValue<T>,
    _: Field<F>,
    default: impl FnOnce() -> F,
) -> OptionalValue<T> {
    if value.is_null() { Null.overridden_by(default().into_contents()) } else { value }
}

/// A value that a database can merge by itself, because it has no required members to check.
#[diagnostic::on_unimplemented(
    message = "the database cannot merge a `{Self}`, as it cannot check its required members",
    label = "`#[sql(merge)]` is for free-form JSON and maps of scalars; write `#[sql(flatten)]`, \
             or `#[sql(skip)]` and apply it in a transaction"
)]
pub trait Unmodelled<const IS_PATCH: bool> {
    /// How many levels of objects are merged. `None` for any number.
    const DEPTH: Option<usize>;
}

#[diagnostic::do_not_recommend]
impl<T> Unmodelled<false> for T {
    const DEPTH: Option<usize> = Some(0);
}

impl Unmodelled<true> for Value {
    const DEPTH: Option<usize> = None;
}

impl Unmodelled<true> for Map<String, Value> {
    const DEPTH: Option<usize> = None;
}

impl<T: Unmodelled<true>> Unmodelled<true> for Box<T> {
    const DEPTH: Option<usize> = T::DEPTH;
}

pub const fn deeper(depth: Option<usize>, levels: usize) -> Option<usize> {
    match depth {
        Some(depth) => Some(depth + levels),
        None => None,
    }
}
