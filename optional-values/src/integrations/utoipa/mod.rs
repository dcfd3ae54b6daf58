//! What `#[optional(utoipa)]` expands to.
//!
//! `OptionalValue` has no `ToSchema` on purpose. Utoipa's own derive would show the wrapper, and
//! cannot see `not_null` or `required`.

mod finish;

use alloc::vec::Vec;
use core::cell::RefCell;
use core::marker::PhantomData;

pub use utoipa;
use utoipa::PartialSchema;
use utoipa::openapi::{RefOr, Schema};

pub use self::finish::{Member, Place, finish};
use crate::fields::probe::{Field, Second};

pub type AnySchema = RefOr<Schema>;

impl<F: PartialSchema> Field<F> {
    /// `None` if this schema is being built further up.
    pub fn schema(&self) -> Option<AnySchema> {
        let mut schema = None;
        unless_within::<PhantomData<F>>(|| schema = Some(F::schema()));
        schema
    }
}

impl<F> Second<F> {
    pub fn schema(&self) -> Option<AnySchema> {
        None
    }
}

/// Collects the components of `T`, unless that is already going on further up. A macro cannot tell
/// from a name whether a type refers to itself.
pub fn unless_within<T>(collect: impl FnOnce()) {
    std::thread_local!(static OPEN: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) });

    struct Close;

    impl Drop for Close {
        fn drop(&mut self) {
            OPEN.with_borrow_mut(Vec::pop);
        }
    }

    let name = core::any::type_name::<T>();
    if !OPEN.with_borrow(|open| open.contains(&name)) {
        OPEN.with_borrow_mut(|open| open.push(name));
        let _close = Close;
        collect();
    }
}

super::warn_if!(
    utoipa::ToSchema,
    described_by_utoipa,
    "a derived `ToSchema` cannot see this rule, and would be wrong; replace that derive with \
     `#[optional(utoipa)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the \
     struct"
);
super::warn_if!(
    utoipa::IntoParams,
    described_as_parameters,
    "`IntoParams` cannot see this rule, and would call the parameter optional; add `#[param(required = true)]`"
);
