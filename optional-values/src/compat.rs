//! The same items, for the earlier major version of a library.
//!
//! Each module has a feature of its own, which can be on together with that of the newer version.
//! The examples on the items' pages are written for the newer version; only the import differs.

/// For SeaORM 1.
#[cfg(feature = "sea-orm-1")]
pub mod sea_orm_1 {
    pub use crate::integrations::sea_orm::v1::active_model_between;
}

/// For sqlx 0.8.
///
/// The builder is a `QueryBuilder<'static, DB>`. So a patch cannot have borrowed fields, and the
/// values that you bind after it must be owned too.
///
/// ```
/// # use sqlx_0_8 as sqlx;
/// use optional_values::compat::sqlx_0_8::SqlUpdate;
/// use optional_values::{OptionalFields, OptionalValue};
///
/// #[derive(OptionalFields, SqlUpdate)]
/// struct UpdateContact {
///     parent: OptionalValue<i64>,
/// }
///
/// fn statement<DB: sqlx::Database>(update: impl SqlUpdate<DB>) -> Option<String> {
///     Some(update.push_set(sqlx::QueryBuilder::new("UPDATE contacts")).ok()??.into_sql())
/// }
/// ```
#[cfg(feature = "sqlx-0_8")]
pub mod sqlx_0_8 {
    pub use optional_values_derive::SqlUpdate0_8 as SqlUpdate;

    pub use crate::integrations::sqlx::v0_8::{SqlUpdate, push_set_for};
}

/// For validator 0.20. Its rules work on an `OptionalValue` without any import.
#[cfg(all(feature = "validator-0_20-lean", feature = "web"))]
pub mod validator_0_20 {
    pub use crate::web::v0_20::validator::{Json, validate_model};
}
