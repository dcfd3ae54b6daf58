//! What `#[optional(schemars)]` and `#[optional(schemars_0_8)]` expand to.
//!
//! `OptionalValue` has no `JsonSchema` on purpose. Schemars' own derive cannot see `not_null` or
//! `required`, so it must fail to compile rather than describe the field wrongly.
//!
//! The two versions differ in their schema type and in most of their trait's methods, so each has a
//! file of its own.

#[cfg(feature = "schemars-0_8")]
pub mod v0_8;
#[cfg(feature = "schemars")]
pub mod v1;

use alloc::borrow::Cow;
use alloc::format;
use core::marker::PhantomData;

/// A `T`, with null added, removed or left as it is. Unlike `Option`, it leaves open whether the
/// key is required.
pub struct Nullability<T, const ADDS_NULL: bool, const REMOVES_NULL: bool>(PhantomData<T>);

impl<T, const ADDS_NULL: bool, const REMOVES_NULL: bool> Nullability<T, ADDS_NULL, REMOVES_NULL> {
    /// The `schema_id` of this type, given that of `T`.
    fn id(inner: &str) -> Cow<'static, str> {
        format!("optional_values::Member<{inner}, {ADDS_NULL}, {REMOVES_NULL}>").into()
    }
}

impl<T, const ADDS_NULL: bool, const REMOVES_NULL: bool> Default
    for Nullability<T, ADDS_NULL, REMOVES_NULL>
{
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// The content of an internally tagged variant. Schemars would describe a map there by a reference,
/// and the tag would then have to match the map's value type.
pub struct BesideTag<T>(PhantomData<T>);

/// As a `skip_serializing_if`, this keeps a `default` out of the schema.
pub fn always<T>(_: &T) -> bool {
    true
}

impl<F> crate::fields::probe::ThirdChoice<F> {
    pub fn described_by_schemars(&self) {}
}
