//! Compile-time questions: could this type be merged, and is it a patch?

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use core::marker::PhantomData;

use super::{Nested, Replace};
use crate::fields::partial::Partial;
use crate::fields::probe::{Field, Is, IsNot, SecondChoice};
use crate::fields::shape::Shape;
use crate::{OptionalValue, Patch, Patchable};

/// A type that a client may expect to be merged. Replacing it by accident would erase the members
/// that were not sent.
pub trait Mergeable {}

impl<K, V> Mergeable for BTreeMap<K, V> {}
#[cfg(feature = "std")]
impl<K, V, S> Mergeable for std::collections::HashMap<K, V, S> {}
#[cfg(feature = "json")]
impl Mergeable for serde_json::Value {}
#[cfg(feature = "json")]
impl<K, V> Mergeable for serde_json::Map<K, V> {}
impl<T: Mergeable> Mergeable for Option<T> {}
impl<T: Mergeable> Mergeable for OptionalValue<T> {}
impl<T: Mergeable> Mergeable for Box<T> {}
impl<T: Mergeable> Mergeable for Rc<T> {}
#[cfg(target_has_atomic = "ptr")]
impl<T: Mergeable> Mergeable for alloc::sync::Arc<T> {}

impl<F: Mergeable> Field<F> {
    pub const MERGEABLE: Is<F> = Is(PhantomData);

    /// The same question as a method, for a type that the macro cannot name.
    pub fn mergeable(&self) -> Is<F> {
        Self::MERGEABLE
    }
}

impl<F> SecondChoice<F> {
    pub fn mergeable(&self) -> IsNot {
        IsNot
    }
}

impl<F: Patch> Field<F> {
    pub const STRATEGY: Nested = Nested;
    pub const IS_PATCH: bool = true;
}

impl<F: Patchable> Field<F> {
    pub const PATCHABLE: bool = true;
    pub const PATCH_SHAPE: Shape = <F::Patch as Partial>::SHAPE;
    pub const KEEP: Keep<F> = F::Patch::__keep;
}

type Keep<T> = fn(&mut T, &mut T) -> &'static [&'static str];

pub trait UnmergedField<F: ?Sized>: Sized {
    const KEEP: Keep<F> = |_, _| &[];
    const MERGEABLE: IsNot = IsNot;
    const STRATEGY: Replace = Replace;
    const IS_PATCH: bool = false;
    const PATCHABLE: bool = false;
    const PATCH_SHAPE: Shape = Shape::Leaf;
}

impl<F: ?Sized> UnmergedField<F> for Field<F> {}

/// What a patch holds for a map's value `V`: its patch if it has one, or else a new `V`.
pub type MapEntry<V, const PATCHABLE: bool> = <V as Choose<PATCHABLE>>::Entry;

/// Whether a type is `Patchable`. It is a macro call so that any derive on the patch can parse it,
/// even without syn's feature `full`.
#[doc(hidden)]
#[macro_export]
macro_rules! __is_patchable {
    ($value:ty) => {{
        use $crate::__private::UnmergedField as _;
        <$crate::__private::Field<$value>>::PATCHABLE
    }};
}
pub use __is_patchable as is_patchable;

/// `Patchable::Patch`, in a spelling that mentions the patches that it may contain. The standard
/// derives add a bound for each `T::Patch` that they see, and this makes them see those.
pub trait PatchWith<Contained> {
    type Patch;
}

impl<T: Patchable, Contained> PatchWith<Contained> for T {
    type Patch = T::Patch;
}

/// Any type, in a spelling that mentions `Contained`, for the same reason as [`PatchWith`].
pub trait Mentioning<Contained> {
    type Itself;
}

impl<T, Contained> Mentioning<Contained> for T {
    type Itself = T;
}

pub trait Choose<const PATCHABLE: bool> {
    type Entry;
}

impl<V: Patchable> Choose<true> for V {
    type Entry = V::Patch;
}

impl<V> Choose<false> for V {
    type Entry = V;
}

#[diagnostic::on_unimplemented(
    message = "a patch could either merge into this field or replace it, so you must choose",
    label = "add `#[patch(nested)]` to merge into it, or `#[patch(replace)]` to replace it whole"
)]
pub trait Unambiguous {}
impl Unambiguous for IsNot {}
pub fn refuse_unmarked(_: impl Unambiguous) {}

#[diagnostic::on_unimplemented(
    message = "the values of this map would be replaced, though they could be merged",
    label = "write `#[patch(nested, replace_values)]`, or give the map values that can be patched"
)]
pub trait UnambiguousEntry {}
impl UnambiguousEntry for IsNot {}
pub fn refuse_unmarked_entry(_: impl UnambiguousEntry) {}

pub const fn require_patchable<T: Patchable>() -> usize {
    0
}

pub const fn require_patch<P>() -> usize
where
    super::Nested: super::Strategy<P>,
{
    0
}
