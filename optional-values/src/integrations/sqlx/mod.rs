//! From a patch to the `SET` clause of an `UPDATE`.
#![allow(missing_docs, clippy::must_use_candidate, clippy::missing_errors_doc)]

mod probes;
mod rules;

pub use self::probes::{PlainColumn, Store, refuse_partial_column};
pub use self::rules::{Unmodelled, deeper, or_reset, rule};

#[cfg(feature = "sqlx")]
#[path = "."]
pub mod v0_9 {
    mod assignments;
    mod dialect;
    mod merge;
    mod update;

    pub use sqlx as library;
    use sqlx::{Database, Encode, QueryBuilder, Type};

    pub use self::assignments::{Assignments, Binds, json, json_or_sql_null};
    pub use self::merge::JsonColumn;
    pub use self::update::{SqlUpdate, push_set_for};

    /// What sqlx asks of a value.
    pub trait Bindable<'q, DB: Database>: Encode<'q, DB> + Type<DB> {}

    impl<'q, DB: Database, T: Encode<'q, DB> + Type<DB>> Bindable<'q, DB> for T {}
}

#[cfg(feature = "sqlx-0_8")]
#[path = "."]
pub mod v0_8 {
    mod assignments;
    mod dialect;
    mod merge;
    mod update;

    /// In sqlx 0.8, a builder has the lifetime of the values that are bound to it.
    type QueryBuilder<DB> = library::QueryBuilder<'static, DB>;

    pub use sqlx_0_8 as library;
    use sqlx_0_8::{Database, Encode, Type};

    pub use self::assignments::{Assignments, Binds, json, json_or_sql_null};
    pub use self::merge::JsonColumn;
    pub use self::update::{SqlUpdate, push_set_for};

    /// What sqlx asks of a value.
    pub trait Bindable<'q, DB: Database>: for<'a> Encode<'a, DB> + Type<DB> + 'static {}

    impl<DB: Database, T: for<'a> Encode<'a, DB> + Type<DB> + 'static> Bindable<'_, DB> for T {}
}
