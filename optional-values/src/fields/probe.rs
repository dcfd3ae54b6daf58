//! Asking a field's type what it is.
//!
//! A macro sees only how a type is spelled, so it would miss an alias. Instead it writes
//! `<Field<Type>>::item`. Where `Type` meets the bounds of an inherent impl, that impl answers;
//! otherwise the compiler falls back to the trait that has an item of the same name.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use core::marker::PhantomData;

use super::partial::Partial;
use super::shape::Shape;
use crate::OptionalValue;

pub struct Field<F: ?Sized>(pub(crate) PhantomData<F>);

/// The answer "yes" as a type, so that a trait bound can refuse it with a message of our own.
pub struct Is<F: ?Sized>(pub(crate) PhantomData<F>);

/// The answer "no" as a type.
pub struct IsNot;

/// The states that a field allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Optional,
    NotNull,
    Required,
}

/// `OptionalValue` and `Option`.
#[diagnostic::on_unimplemented(
    message = "this attribute needs an `OptionalValue` or an `Option`, not `{Self}`",
    label = "wrap this type in `OptionalValue<..>`, or remove the attribute"
)]
pub trait Nullable: Sized {
    type Inner;

    /// `Unspecified` or `None`.
    fn is_blank(&self) -> bool;
    fn inner(&self) -> Option<&Self::Inner>;
    fn states(&self, rule: Rule) -> OptionalValue<&Self::Inner>;
    fn into_states(self, rule: Rule) -> OptionalValue<Self::Inner>;
    fn from_states(states: OptionalValue<Self::Inner>) -> Self;
}

impl<T> Nullable for OptionalValue<T> {
    type Inner = T;

    #[inline(always)]
    fn is_blank(&self) -> bool {
        self.is_unspecified()
    }

    #[inline(always)]
    fn inner(&self) -> Option<&T> {
        self.value()
    }

    #[inline(always)]
    fn states(&self, _: Rule) -> OptionalValue<&T> {
        self.as_ref()
    }

    #[inline(always)]
    fn into_states(self, _: Rule) -> Self {
        self
    }

    #[inline(always)]
    fn from_states(states: Self) -> Self {
        states
    }
}

impl<T> Nullable for Option<T> {
    type Inner = T;

    #[inline(always)]
    fn is_blank(&self) -> bool {
        self.is_none()
    }

    #[inline(always)]
    fn inner(&self) -> Option<&T> {
        self.as_ref()
    }

    #[inline(always)]
    fn states(&self, rule: Rule) -> OptionalValue<&T> {
        self.as_ref().into_states(rule)
    }

    #[inline(always)]
    fn into_states(self, rule: Rule) -> OptionalValue<T> {
        match rule {
            Rule::Required => OptionalValue::null_if_none(self),
            Rule::Optional | Rule::NotNull => OptionalValue::unspecified_if_none(self),
        }
    }

    #[inline(always)]
    fn from_states(states: OptionalValue<T>) -> Self {
        states.into_value()
    }
}

impl<F: Nullable> Field<F> {
    pub const NULLABLE: Is<F> = Is(PhantomData);

    #[inline(always)]
    pub fn states(field: &F, rule: Rule) -> OptionalValue<&F::Inner> {
        field.states(rule)
    }

    #[inline(always)]
    pub fn into_states(field: F, rule: Rule) -> OptionalValue<F::Inner> {
        field.into_states(rule)
    }
}

/// Any other type is always a value.
pub trait PlainField<F> {
    const NULLABLE: IsNot = IsNot;

    #[inline(always)]
    fn states(field: &F, _: Rule) -> OptionalValue<&F> {
        OptionalValue::Value(field)
    }

    #[inline(always)]
    fn into_states(field: F, _: Rule) -> OptionalValue<F> {
        OptionalValue::Value(field)
    }
}

impl<F> PlainField<F> for Field<F> {}

impl<F: Partial> Field<F> {
    pub const SHAPE: Shape = F::SHAPE;
}

pub trait WholeField {
    const SHAPE: Shape = Shape::Leaf;
}

impl<F> WholeField for Field<F> {}
