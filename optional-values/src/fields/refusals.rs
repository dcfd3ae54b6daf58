//! Compile errors that depend on a field's type, with messages of our own.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use super::kind::Nullable;
use super::probe::IsNot;

#[diagnostic::on_unimplemented(
    message = "the derive must name the type inside `{F}`, and an alias hides it",
    label = "write `OptionalValue<..>` or `Option<..>` here"
)]
pub trait SpelledOut<F> {}
impl<F> SpelledOut<F> for IsNot {}
pub fn refuse_alias<F>(_: impl SpelledOut<F>) {}

#[diagnostic::on_unimplemented(
    message = "`flatten` on `{F}` cannot tell absent from invalid",
    label = "flatten the inner type itself, and make its fields optional"
)]
pub trait Flattenable<F> {}
impl<F> Flattenable<F> for IsNot {}
pub fn refuse_flattened_option<F>(_: impl Flattenable<F>) {}

pub fn require_nullable<F: Nullable>() {}

/// Takes the place of code that cannot be generated, after the derive has reported an error.
pub fn broken<T>() -> T {
    unreachable!("the derive reported an error, so this was never built")
}
