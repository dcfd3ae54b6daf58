//! Warnings that depend on a field's type. Each is a deprecated method, which a probe selects only
//! for the types that deserve the warning.

use core::ops::Deref;

use serde::Deserialize;

use super::Mergeable;
use crate::Patch;
use crate::fields::partial::Partial;
use crate::fields::probe::{Field, LastChoice, SecondChoice, ThirdChoice};
use crate::fields::read::ReadFields;

/// A map type of another crate. We recognise it by its iterator, which gives a reference to the key
/// and one to the value, where a list of pairs gives one reference.
pub trait OtherMap {}

impl<M: IntoIterator<Item = (K, V)>, K, V> OtherMap for M where
    for<'a> &'a M: IntoIterator<Item = (&'a K, &'a V)>
{
}

macro_rules! replaced_unmarked {
    ($($tier:ident: [$($bound:tt)*] $note:literal)*) => {$(
        impl<F: $($bound)*> $tier<F> {
            #[deprecated(note = $note)]
            pub fn replaced_unmarked(&self) {}
        }
    )*};
}

replaced_unmarked! {
    Field: [Partial]
        "a patch replaces this DTO whole, and so erases the members that are not sent; derive \
         `Patchable` for it and add `#[patch(nested)]`, or add `#[patch(replace)]`"
    SecondChoice: [OtherMap]
        "a patch replaces this map whole, and so erases the keys that are not sent; add \
         `#[patch(nested)]` (for an `IndexMap`, with the feature `indexmap`) or \
         `#[patch(replace)]`"
    ThirdChoice: [Deref<Target: OtherMap>]
        "a patch replaces the map in this type whole, and so erases the keys that are not sent; \
         derive `Patchable` for it and add `#[patch(nested)]`, or add `#[patch(replace)]`"
}

impl<F> LastChoice<F> {
    pub fn replaced_unmarked(&self) {}
}

/// The answer for a type that needs no warning: it is merged, or it is an error already.
pub struct Settled;

impl Settled {
    #[expect(clippy::unused_self, reason = "it is called as the others are")]
    pub fn replaced_unmarked(&self) {}
}

impl<F: Mergeable> Field<F> {
    pub fn unless_mergeable(&self) -> Settled {
        Settled
    }
}

impl<F: Patch> SecondChoice<F> {
    pub fn unless_mergeable(&self) -> Settled {
        Settled
    }
}

/// The answer for a wrapper around free-form JSON, such as sqlx's `Json<Value>`.
#[cfg(feature = "json")]
pub struct WrapsJson;

#[cfg(feature = "json")]
impl WrapsJson {
    #[deprecated(
        note = "a patch replaces the JSON in this type whole, and so erases the keys that are not \
                sent; make the field a bare `serde_json::Value` and add `#[patch(nested)]`, or add \
                `#[patch(replace)]`"
    )]
    pub fn replaced_unmarked(&self) {}
}

#[cfg(feature = "json")]
impl<F: Deref<Target = serde_json::Value>> ThirdChoice<F> {
    pub fn unless_mergeable(&self) -> WrapsJson {
        WrapsJson
    }
}

impl<F> LastChoice<F> {
    pub fn unless_mergeable(&self) -> Field<F> {
        Field::ASK
    }
}

impl<F: ReadFields<'static>> Field<F> {
    pub fn read_by_serde(&self) {}
}

impl<F: Deserialize<'static>> SecondChoice<F> {
    #[deprecated(
        note = "serde's own derive does not keep absent and null apart for this field, so a request \
         could clear it by mistake, or fail to clear it; derive `OptionalFields` in place of \
         `Deserialize`"
    )]
    pub fn read_by_serde(&self) {}
}

impl<F> ThirdChoice<F> {
    pub fn read_by_serde(&self) {}
}

impl<T> Field<Option<Option<T>>> {
    #[deprecated(
        note = "in a model, a null sets this `Option<Option<T>>` to `None`, and never to `Some(None)`; \
         write `OptionalValue<T>` to keep three states, or `Option<T>` for two"
    )]
    pub fn doubled_in_a_model(&self) {}
}

impl<F> SecondChoice<F> {
    pub fn doubled_in_a_model(&self) {}
}

impl<F: Partial> Field<F> {
    pub fn only_for_dtos(&self) {}
}

impl<F> SecondChoice<F> {
    #[deprecated(
        note = "this has no effect, because the model does not derive `OptionalFields`; to give it \
                to the generated patch, move it into `#[patch(attribute(optional(..)))]`"
    )]
    pub fn only_for_dtos(&self) {}
}
