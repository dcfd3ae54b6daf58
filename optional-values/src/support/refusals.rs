//! Compile errors that depend on a field's type, with messages of our own.

use core::marker::PhantomData;

use super::{Field, Nullable};
use crate::OptionalValue;

/// The answer "yes" as a type, so that a trait bound can refuse it with a message of our own.
pub struct Is<F: ?Sized>(pub(crate) PhantomData<F>);

/// The answer "no" as a type.
pub struct IsNot;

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

#[diagnostic::on_unimplemented(
    message = "`must_match` on an `OptionalValue` would panic when the key is absent",
    label = "compare the two fields in a `#[validate(schema(function = ..))]` on the struct instead"
)]
pub trait Comparable {}
impl Comparable for IsNot {}
pub fn refuse_must_match(_: impl Comparable) {}

#[diagnostic::on_unimplemented(
    message = "the schema's own derive cannot see this rule, so the schema would be wrong",
    label = "remove that derive, and add `#[optional(schemars)]` or `#[optional(utoipa)]` \
         to the struct"
)]
pub trait SeesRules {}
impl SeesRules for IsNot {}
pub fn refuse_foreign_schema(_: impl SeesRules) {}

impl<T> Field<OptionalValue<T>> {
    pub const THREE_STATE: Is<T> = Is(PhantomData);
}

pub trait AnswerNo {
    const THREE_STATE: IsNot = IsNot;
    const HAS_JSON_SCHEMA: IsNot = IsNot;
    const HAS_TO_SCHEMA: IsNot = IsNot;
}

impl<F> AnswerNo for Field<F> {}

/// Stands in for code that a reported error has left without meaning.
pub fn broken<T>() -> T {
    unreachable!("the derive reported an error, so this was never built")
}
