//! What `#[optional(ts)]` expands to.
//!
//! `OptionalValue` has no `TS` on purpose. Under ts-rs's own derive it would be a required
//! `T | null`, which pushes clients into sending null.

use alloc::format;
use alloc::string::String;
use core::marker::PhantomData;
pub use std::path::PathBuf;

pub use ts_rs;
use ts_rs::{Config, TS, TypeVisitor};

/// The type `T` without null, for a field that refuses null. It is needed because free-form JSON
/// includes null, and a type parameter may.
pub struct NotNull<T, const IS_PARAMETER: bool>(PhantomData<T>);

impl<T: TS, const IS_PARAMETER: bool> NotNull<T, IS_PARAMETER> {
    fn without_null(config: &Config, text: String) -> String {
        if IS_PARAMETER || T::name(config) == "JsonValue" {
            format!("NonNullable<{text}>")
        } else {
            text
        }
    }
}

impl<T: TS, const IS_PARAMETER: bool> TS for NotNull<T, IS_PARAMETER> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &Config) -> String {
        Self::without_null(config, T::name(config))
    }

    fn inline(config: &Config) -> String {
        Self::without_null(config, T::inline(config))
    }

    fn visit_dependencies(visitor: &mut impl TypeVisitor)
    where
        Self: 'static,
    {
        T::visit_dependencies(visitor);
    }

    fn visit_generics(visitor: &mut impl TypeVisitor)
    where
        Self: 'static,
    {
        T::visit_generics(visitor);
        visitor.visit::<T>();
    }
}

/// The items of `TS`, each handed on to a mirror.
#[doc(hidden)]
#[macro_export]
macro_rules! __described_by {
    ($mirror:ty) => {
        type WithoutGenerics = <$mirror as $crate::__private::ts_rs::ts_rs::TS>::WithoutGenerics;
        type OptionInnerType = Self;

        $crate::__described_by!($mirror, text: ident name decl decl_concrete inline inline_flattened);
        $crate::__described_by!($mirror, visits: visit_dependencies visit_generics);

        fn docs() -> ::core::option::Option<$crate::__private::String> {
            <$mirror as $crate::__private::ts_rs::ts_rs::TS>::docs()
        }

        fn output_path() -> ::core::option::Option<$crate::__private::ts_rs::PathBuf> {
            <$mirror as $crate::__private::ts_rs::ts_rs::TS>::output_path()
        }
    };
    ($mirror:ty, text: $($method:ident)*) => {$(
        fn $method(config: &$crate::__private::ts_rs::ts_rs::Config) -> $crate::__private::String {
            <$mirror as $crate::__private::ts_rs::ts_rs::TS>::$method(config)
        }
    )*};
    ($mirror:ty, visits: $($method:ident)*) => {$(
        fn $method(visitor: &mut impl $crate::__private::ts_rs::ts_rs::TypeVisitor)
        where
            Self: 'static,
        {
            <$mirror as $crate::__private::ts_rs::ts_rs::TS>::$method(visitor);
        }
    )*};
}
pub use __described_by as described_by;

/// The body of the test that `#[ts(export)]` adds.
#[allow(clippy::missing_panics_doc)]
pub fn export<T: TS + 'static>() {
    T::export_all(&Config::from_env()).expect("could not export the type");
}

super::warn_if!(
    Field: TS,
    described_by_ts_rs,
    "a derived `TS` cannot see this rule, and would be wrong; replace that derive with \
     `#[optional(ts)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the struct"
);

impl<F> crate::fields::probe::ThirdChoice<F> {
    pub fn described_by_ts_rs(&self) {}
}
