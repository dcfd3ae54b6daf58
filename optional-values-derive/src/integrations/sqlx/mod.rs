//! Sqlx 0.9 and 0.8. The attributes of its `FromRow` reach a generated patch with or without the feature.

#[cfg(feature = "sqlx")]
mod column;
#[cfg(feature = "sqlx")]
pub(crate) mod expand;

use super::library::{Class, Library, Table};

pub(super) const LIBRARY: Library = Library {
    namespace: "sqlx",
    on_struct: Table(&[
        (Class::Honoured, "rename_all"),
        (Class::Harmless, "default transparent type_name no_pg_array"),
    ]),
    on_field: Table(&[
        (Class::Honoured, "rename json flatten skip try_from"),
        (Class::Harmless, "default"),
    ]),
};
