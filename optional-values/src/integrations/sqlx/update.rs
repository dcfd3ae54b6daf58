//! The trait that the derive implements.

use super::library::Database;
use super::{Assignments, QueryBuilder};
use crate::Error;

/// A patch that can be written to a row. Only the derive of the same name implements it.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, SqlUpdate};
/// use sqlx::{Postgres, QueryBuilder};
///
/// #[derive(OptionalFields, SqlUpdate)]
/// struct UpdateContact {
///     last_name: OptionalValue<String>,
///     parent: OptionalValue<i64>,
/// }
///
/// let update: UpdateContact = serde_json::from_str(r#"{"parent":null}"#)?;
/// let query = QueryBuilder::<Postgres>::new("UPDATE contacts");
/// let mut query = update.push_set(query)?.expect("a field is specified");
/// query.push(" WHERE id = ").push_bind(7);
/// assert_eq!(query.sql().as_str(), r#"UPDATE contacts SET "parent" = $1 WHERE id = $2"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait SqlUpdate<DB: Database>: Sized {
    /// Appends ` SET` and an assignment for each specified field. With none there is no statement
    /// to run, and the builder does not come back.
    ///
    /// # Errors
    ///
    /// If a field is null that cannot be, an `immutable` one is sent, a converter refuses a value, the
    /// database would not store one as it is, a merge is beyond its limits, or two fields have one
    /// column. The error has the field's path.
    fn push_set(self, query: QueryBuilder<DB>) -> Result<Option<QueryBuilder<DB>>, Error> {
        Assignments::push(self, query, None)
    }

    #[doc(hidden)]
    fn __assign(self, assignments: &mut Assignments<DB>) -> Result<(), Error>;

    /// Sets every column to NULL.
    #[doc(hidden)]
    fn __clear(assignments: &mut Assignments<DB>) -> Result<(), Error>;
}

/// [`SqlUpdate::push_set`], for a statement in which a column's name alone is ambiguous, such as an
/// upsert on PostgreSQL or SQLite, or an `UPDATE` with a `JOIN` on MySQL. The columns are those of
/// `table`: one name or alias, which is quoted.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, SqlUpdate, push_set_for};
/// use sqlx::{Postgres, QueryBuilder};
///
/// #[derive(OptionalFields, SqlUpdate)]
/// struct Update {
///     #[patch(nested)]
///     #[sql(merge)]
///     prefs: OptionalValue<serde_json::Value>,
/// }
///
/// let update: Update = serde_json::from_str(r#"{"prefs":{"theme":"dark"}}"#)?;
/// let upsert = "INSERT INTO users (id) VALUES (7) ON CONFLICT (id) DO UPDATE";
/// let query = push_set_for("users", update, QueryBuilder::<Postgres>::new(upsert))?;
/// assert!(query.unwrap().sql().as_str().contains(r#""users"."prefs""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`SqlUpdate::push_set`].
pub fn push_set_for<DB: Database>(
    table: &str,
    patch: impl SqlUpdate<DB>,
    query: QueryBuilder<DB>,
) -> Result<Option<QueryBuilder<DB>>, Error> {
    Assignments::push(patch, query, Some(table))
}
