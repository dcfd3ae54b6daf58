//! Types that must compile without a warning, in the least helpful surroundings.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, unused_qualifications, unused_lifetimes, unused_results, trivial_casts)]
#![allow(missing_docs)]

extern crate alloc;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use core::marker::PhantomData;

use tristate::{OptionalFields, OptionalValue, Patch, Patchable};

// Generated code must not rely on the prelude's names.
pub struct Option;
pub struct Some;
pub struct None;
pub struct Result;
pub struct Ok;
pub struct Err;
pub struct Default;
pub struct Iterator;
pub struct Into;
pub struct FnOnce;

#[derive(OptionalFields)]
#[optional(crate = tristate)]
pub struct Empty {}

#[derive(OptionalFields)]
#[optional(crate = "::tristate", setters)]
#[serde(deny_unknown_fields)]
pub struct Keywords {
    pub r#type: OptionalValue<String>,
    pub value: core::option::Option<u8>,
    #[deprecated]
    pub fields: OptionalValue<u8>,
    #[cfg(any())]
    pub absent: Undefined,
    pub next: OptionalValue<Box<Self>>,
}

pub trait Schema {
    type Id;
}

#[derive(OptionalFields)]
#[optional(crate = tristate, setters)]
pub struct Generic<'a, S: Schema, Marker, T = u8, const N: usize = 1>
where
    T: 'a + Copy,
{
    pub id: OptionalValue<S::Id>,
    pub same_id: OptionalValue<<S as Schema>::Id>,
    pub bare: T,
    #[serde(borrow)]
    pub text: OptionalValue<Cow<'a, str>>,
    #[serde(default)]
    pub children: BTreeMap<u8, Self>,
    #[serde(skip)]
    pub marker: PhantomData<[Marker; N]>,
}

#[derive(OptionalFields)]
#[optional(crate = tristate)]
pub struct Flattening<T, V> {
    #[optional(empty_as_null)]
    pub form: OptionalValue<V>,
    #[serde(flatten)]
    pub inner: T,
    #[serde(flatten)]
    pub rest: BTreeMap<String, V>,
}

/// A public struct with a private type in a private field.
#[derive(OptionalFields)]
#[optional(crate = tristate)]
pub struct Opaque {
    private: OptionalValue<Private>,
}

#[derive(OptionalFields)]
#[optional(crate = tristate)]
struct Private {}

#[derive(Patchable)]
#[patch(crate = tristate)]
pub struct EmptyModel {}

#[derive(Clone, PartialEq, OptionalFields, Patchable)]
#[optional(crate = tristate)]
pub struct Leaf {
    pub r#type: OptionalValue<u8>,
}

#[derive(Patchable)]
#[patch(crate = tristate)]
pub struct Model<'a, K, T, U, Skipped, const N: usize>
where
    T: Patchable,
{
    #[serde(borrow)]
    pub text: Cow<'a, str>,
    #[patch(nested)]
    pub by_key: BTreeMap<K, T>,
    #[patch(nested, replace_values)]
    pub replaced: BTreeMap<u8, U>,
    #[patch(nested)]
    pub leaves: BTreeMap<u8, Box<Leaf>>,
    #[patch(nested)]
    pub wrapped: core::option::Option<Wrapper<T>>,
    #[patch(nested)]
    pub flattening: FlatWrapper<Leaf>,
    #[patch(skip, default)]
    pub skipped: Skipped,
    #[patch(nested)]
    pub next: core::option::Option<Box<Self>>,
}

#[derive(Patchable)]
#[patch(crate = tristate)]
pub struct Wrapper<T> {
    #[patch(nested)]
    pub inner: T,
}

#[derive(Patchable)]
#[patch(crate = tristate)]
pub struct FlatWrapper<T> {
    #[patch(nested)]
    #[serde(flatten)]
    pub inner: T,
}

#[derive(Patch)]
#[patch(crate = tristate, target = (u8, T))]
pub struct TuplePatch<T> {
    #[patch(to = 1, replace)]
    pub second: OptionalValue<T>,
}

/// What the model allows, its patch does too.
#[derive(Patchable)]
#[patch(crate = tristate)]
#[allow(non_snake_case)]
pub struct Allowing {
    pub lastName: String,
    #[deprecated]
    pub old: u8,
}

#[derive(OptionalFields)]
#[optional(crate = tristate)]
pub struct Borrowing<'a> {
    pub text: OptionalValue<&'a str>,
}

macro_rules! declare {
    ($name:ident, $field:ident, $ty:ty) => {
        #[derive(OptionalFields, Patchable)]
        #[optional(crate = tristate, setters)]
        pub struct $name {
            #[optional(not_null)]
            pub $field: $ty,
        }
    };
}

declare!(FromMacro, age, OptionalValue<u8>);

#[test]
fn they_work_too() {
    let body = r#"{"form":"","type":null,"next":{"value":1},"other":2}"#;
    let dto: Flattening<Keywords, u8> = serde_json::from_str(body).unwrap();
    assert!(dto.specified_fields().eq(["form", "type", "next", "other"]));
    assert_eq!(serde_json::to_string(&dto).unwrap(), body);
}

#[derive(Patchable)]
#[patch(crate = tristate, ignore_null, attribute(optional(setters(null))))]
#[serde(tag = "type", rename_all_fields = "camelCase")]
pub enum WithStructVariants<T, const N: usize> {
    Graph {
        r#type: u8,
        #[patch(immutable)]
        on_disk: core::option::Option<bool>,
        #[patch(nested, fixed_keys)]
        vectors: BTreeMap<String, T>,
        #[deprecated]
        #[patch(skip, default)]
        old: u8,
    },
    Empty {},
}

#[derive(Patchable)]
#[patch(crate = tristate)]
pub enum OneVariant {
    Only {
        #[patch(read_only, default)]
        id: u8,
        name: String,
    },
}

/// A changeset needs neither `std` nor the crate's own name.
#[derive(tristate::Changeset)]
#[changeset(crate = tristate, values = dyn ::core::fmt::Debug)]
pub struct Stored {
    /// A nullable column.
    pub level: ::core::option::Option<u8>,
}

#[test]
fn a_changeset() {
    let (old, new) = (Stored { level: 1.into() }, Stored { level: 2.into() });
    assert_eq!(StoredChangeset::between(&old, &new).columns().len(), 1);
}
