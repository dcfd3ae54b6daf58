//! How each type of field holds the three states. Each row of the table of fields, in the docs of
//! `#[derive(OptionalFields)]`, has a type here.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]
#![allow(clippy::return_self_not_must_use, clippy::new_without_default)]

use core::marker::PhantomData;

use crate::{OptionalValue, Presence};

/// The states that a field allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Optional,
    NotNull,
    Required,
    /// Both `NotNull` and `Required`, which only a generated patch can be.
    RequiredValue,
    /// Only for reading and writing: a null that is sent is taken as absent.
    IgnoresNull,
}

impl Rule {
    #[inline]
    pub(crate) const fn is_required(self) -> bool {
        matches!(self, Self::Required | Self::RequiredValue)
    }

    #[inline]
    pub(crate) const fn refuses_null(self) -> bool {
        matches!(self, Self::NotNull | Self::RequiredValue)
    }
}

/// `OptionalValue` and `Option`.
#[diagnostic::on_unimplemented(
    message = "this attribute needs an `OptionalValue` or an `Option`, not `{Self}`",
    label = "wrap this type in `OptionalValue<..>`, or remove the attribute"
)]
pub trait Nullable: Sized {
    type Inner;
    const HAS_THREE_STATES: bool = false;

    /// Whether this is `Unspecified` or `None`.
    fn is_blank(&self) -> bool;
    fn inner(&self) -> Option<&Self::Inner>;
    fn states(&self, rule: Rule) -> OptionalValue<&Self::Inner>;
    fn into_states(self, rule: Rule) -> OptionalValue<Self::Inner>;
    fn from_states(states: OptionalValue<Self::Inner>) -> Self;
}

impl<T> Nullable for OptionalValue<T> {
    type Inner = T;
    const HAS_THREE_STATES: bool = true;

    #[inline]
    fn is_blank(&self) -> bool {
        self.is_unspecified()
    }

    #[inline]
    fn inner(&self) -> Option<&T> {
        self.value()
    }

    #[inline]
    fn states(&self, _: Rule) -> OptionalValue<&T> {
        self.as_ref()
    }

    #[inline]
    fn into_states(self, _: Rule) -> Self {
        self
    }

    #[inline]
    fn from_states(states: Self) -> Self {
        states
    }
}

impl<T> Nullable for Option<T> {
    type Inner = T;

    #[inline]
    fn is_blank(&self) -> bool {
        self.is_none()
    }

    #[inline]
    fn inner(&self) -> Option<&T> {
        self.as_ref()
    }

    #[inline]
    fn states(&self, rule: Rule) -> OptionalValue<&T> {
        self.as_ref().into_states(rule)
    }

    #[inline]
    fn into_states(self, rule: Rule) -> OptionalValue<T> {
        match rule {
            Rule::Required => OptionalValue::null_if_none(self),
            _ => OptionalValue::unspecified_if_none(self),
        }
    }

    #[inline]
    fn from_states(states: OptionalValue<T>) -> Self {
        states.into_value()
    }
}

/// One way to see the three states in a field of type `F`. It is not a trait on `F` itself, because
/// `Option<Option<T>>` needs several views.
pub trait Lens<F> {
    type Value;
    /// The view for reading and writing.
    type Wire: Lens<F>;
    /// Whether this view would take a null for unspecified, if serde's own `Option` had read it.
    const LOSES_NULL: bool = false;

    fn is_blank(field: &F) -> bool;
    fn value(field: &F) -> Option<&Self::Value>;
    fn states(field: &F, rule: Rule) -> OptionalValue<&Self::Value>;
    fn into_states(field: F, rule: Rule) -> OptionalValue<Self::Value>;
    fn from_states(states: OptionalValue<Self::Value>) -> F;
}

/// The view of a type with one wrapper, such as `OptionalValue<T>` or `Option<T>`.
pub struct Single;

impl<F: Nullable> Lens<F> for Single {
    type Value = F::Inner;
    type Wire = Self;

    #[inline]
    fn is_blank(field: &F) -> bool {
        field.is_blank()
    }

    #[inline]
    fn value(field: &F) -> Option<&F::Inner> {
        field.inner()
    }

    #[inline]
    fn states(field: &F, rule: Rule) -> OptionalValue<&F::Inner> {
        field.states(rule)
    }

    #[inline]
    fn into_states(field: F, rule: Rule) -> OptionalValue<F::Inner> {
        field.into_states(rule)
    }

    #[inline]
    fn from_states(states: OptionalValue<F::Inner>) -> F {
        F::from_states(states)
    }
}

/// The view of an `Option<Option<T>>`: `None` is absent, and `Some(None)` is null.
pub struct Double;

impl<T> Lens<Option<Option<T>>> for Double {
    type Value = T;
    type Wire = DoubleOnWire;

    fn is_blank(field: &Option<Option<T>>) -> bool {
        field.is_none()
    }

    fn value(field: &Option<Option<T>>) -> Option<&T> {
        field.as_ref()?.as_ref()
    }

    fn states(field: &Option<Option<T>>, _: Rule) -> OptionalValue<&T> {
        OptionalValue::from_specified(field.as_ref().map(Option::as_ref))
    }

    fn into_states(field: Option<Option<T>>, _: Rule) -> OptionalValue<T> {
        OptionalValue::from_specified(field)
    }

    fn from_states(states: OptionalValue<T>) -> Option<Option<T>> {
        states.into_specified()
    }
}

/// Like [`Double`], but a value keeps its inner `Some`. Data that users have stored in postcard or
/// RON has both layers.
pub struct DoubleOnWire;

impl<T> Lens<Option<Option<T>>> for DoubleOnWire {
    type Value = Option<T>;
    type Wire = Self;
    const LOSES_NULL: bool = true;

    fn is_blank(field: &Option<Option<T>>) -> bool {
        field.is_none()
    }

    fn value(field: &Option<Option<T>>) -> Option<&Option<T>> {
        field.as_ref().filter(|inner| inner.is_some())
    }

    fn states(field: &Option<Option<T>>, _: Rule) -> OptionalValue<&Option<T>> {
        OptionalValue::from_specified(field.as_ref().map(|_| Self::value(field)))
    }

    fn into_states(field: Option<Option<T>>, rule: Rule) -> OptionalValue<Option<T>> {
        Double::into_states(field, rule).map(Some)
    }

    fn from_states(states: OptionalValue<Option<T>>) -> Option<Option<T>> {
        states.into_specified().map(Option::flatten)
    }
}

/// A field that can be null or absent.
pub struct Wrapped<F, L = Single>(pub(crate) Rule, PhantomData<fn(F, L) -> F>);

impl<F, L: Lens<F>> Wrapped<F, L> {
    #[inline]
    pub fn new(rule: Rule) -> Self {
        Self(rule, PhantomData)
    }

    #[inline]
    pub fn wire(self) -> Wrapped<F, L::Wire> {
        Wrapped::new(self.0)
    }

    #[inline]
    pub fn under(self, rule: Rule) -> Self {
        Self::new(rule)
    }

    /// The view for a `#[patch(with)]` converter, which gets everything inside the outermost
    /// wrapper.
    #[inline]
    pub fn single(self) -> Wrapped<F> {
        Wrapped(self.0, PhantomData)
    }

    #[inline]
    pub fn presence(self, field: &F) -> Presence {
        self.states(field).presence()
    }

    #[inline]
    pub fn states(self, field: &F) -> OptionalValue<&L::Value> {
        L::states(field, self.0)
    }

    #[inline]
    pub fn into_states(self, field: F) -> OptionalValue<L::Value> {
        L::into_states(field, self.0)
    }
}

/// The kind of a generated patch's field.
#[inline]
pub fn generated<T>(rule: Rule) -> Wrapped<OptionalValue<T>> {
    Wrapped::new(rule)
}

/// A field that is neither an `Option` nor an `OptionalValue`. It always counts as a value, unless
/// its type is a newtype around an `OptionalValue`.
pub struct Plain<F>(pub(super) fn(&F) -> Presence);

impl<F> Plain<F> {
    #[inline]
    pub fn new() -> Self {
        Self(|_| Presence::Value)
    }

    #[inline]
    pub fn wire(self) -> Self {
        self
    }

    /// Ignores the rule. A separate compile error says that the attribute does not fit this type.
    pub fn under(self, _: Rule) -> Self {
        self
    }

    #[inline]
    pub fn single(self) -> Self {
        self
    }

    #[inline]
    pub fn presence(self, field: &F) -> Presence {
        self.0(field)
    }

    /// A newtype that holds null still counts as a value here, so that it is assigned as it is.
    #[inline]
    pub fn states(self, field: &F) -> OptionalValue<&F> {
        OptionalValue::unspecified_if_none(self.0(field).is_specified().then_some(field))
    }

    #[inline]
    pub fn into_states(self, field: F) -> OptionalValue<F> {
        OptionalValue::unspecified_if_none(self.0(&field).is_specified().then_some(field))
    }
}
