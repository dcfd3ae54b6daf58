//! What `#[optional(utoipa)]` and `#[optional(utoipa_5)]` expand to.
//!
//! `OptionalValue` has no `ToSchema` on purpose. Utoipa's own derive would show the wrapper, and
//! cannot see `not_null` or `required`.

use alloc::vec::Vec;
use core::cell::RefCell;

/// The values of `readOnly` and `writeOnly`.
type Marks = (Option<bool>, Option<bool>);

#[cfg(feature = "utoipa")]
#[path = "."]
pub mod v6 {
    mod finish;

    pub use utoipa as library;
    use utoipa::openapi::{RefOr, Schema};

    pub use self::finish::{AnySchema, Position, PropertyFix, SchemaOf, finish};

    /// Tells whether the schema has fields for the marks.
    fn set_marks(schema: &mut AnySchema, marks: super::Marks) -> bool {
        match schema {
            RefOr::Ref(it) => (it.read_only, it.write_only) = marks,
            RefOr::T(Schema::Object(it)) => (it.read_only, it.write_only) = marks,
            RefOr::T(Schema::OneOf(it)) => (it.read_only, it.write_only) = marks,
            RefOr::T(_) => return false,
        }
        true
    }

    crate::integrations::warn_if!(
        Field: library::ToSchema,
        described_by_utoipa,
        "a derived `ToSchema` cannot see this rule, and would be wrong; replace that derive with \
         `#[optional(utoipa)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the \
         struct"
    );
    crate::integrations::warn_if!(
        Field: library::IntoParams,
        described_as_parameters,
        "`IntoParams` cannot see this rule, and would call the parameter optional; add `#[param(required = true)]`"
    );
}

#[cfg(feature = "utoipa-5")]
#[path = "."]
pub mod v5 {
    mod finish;

    pub use utoipa_5 as library;
    use utoipa_5::openapi::{RefOr, Schema, schema::AllOfBuilder};

    pub use self::finish::{AnySchema, Position, PropertyFix, SchemaOf, finish};

    /// Tells whether the schema has fields for the marks. A reference has no extensions either, so
    /// it is put into an `allOf`, which has.
    fn set_marks(schema: &mut AnySchema, marks: super::Marks) -> bool {
        match schema {
            RefOr::Ref(_) => *schema = AllOfBuilder::new().item(schema.clone()).into(),
            RefOr::T(Schema::Object(it)) => (it.read_only, it.write_only) = marks,
            RefOr::T(_) => {}
        }
        matches!(schema, RefOr::T(Schema::Object(_)))
    }

    crate::integrations::warn_if!(
        SecondChoice: library::ToSchema,
        described_by_utoipa,
        "a derived `ToSchema` cannot see this rule, and would be wrong; replace that derive with \
         `#[optional(utoipa_5)]`. If the impl is written by hand, add `#[allow(deprecated)]` to the \
         struct"
    );
    crate::integrations::warn_if!(
        SecondChoice: library::IntoParams,
        described_as_parameters,
        "`IntoParams` cannot see this rule, and would call the parameter optional; add `#[param(required = true)]`"
    );
}

impl<F> crate::fields::probe::ThirdChoice<F> {
    pub fn described_by_utoipa(&self) {}

    pub fn described_as_parameters(&self) {}
}

/// Runs `collect`, unless we are already inside a call for `T`. This ends the recursion of a type
/// that contains itself, which a macro cannot see from the type's name.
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
