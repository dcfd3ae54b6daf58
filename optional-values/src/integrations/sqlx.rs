//! From a patch to the `SET` clause of an `UPDATE`.

use alloc::format;
use alloc::string::String;
use core::marker::PhantomData;

pub use sqlx::Database;
pub use sqlx::types::Json;
use sqlx::{Arguments, Encode, QueryBuilder, Type};

use crate::fields::partial::Partial;
use crate::fields::probe::{Field, Is, IsNot, Rule};
use crate::patch::engine::Member;
use crate::{Error, ErrorKind, OptionalValue};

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
    /// If a `not_null` field is null, a converter refuses a value, or the driver cannot encode
    /// one. The error has the field's path.
    fn push_set(self, query: QueryBuilder<DB>) -> Result<Option<QueryBuilder<DB>>, Error> {
        let mut assignments = Assignments { query, is_empty: true };
        self.__assign(&mut assignments, "")?;
        Ok((!assignments.is_empty).then_some(assignments.query))
    }

    #[doc(hidden)]
    fn __assign(self, assignments: &mut Assignments<DB>, prefix: &str) -> Result<(), Error>;

    /// Sets every column to NULL.
    #[doc(hidden)]
    fn __clear(assignments: &mut Assignments<DB>, prefix: &str);
}

#[diagnostic::on_unimplemented(
    note = "a column's type implements sqlx's `Encode` and `Type`; or mark the field \
         `#[sql(json)]`, `#[sql(bind = Type)]` or `#[sql(skip)]`"
)]
pub trait Bindable<DB: Database>: for<'q> Encode<'q, DB> + Type<DB> {}

impl<DB: Database, T: for<'q> Encode<'q, DB> + Type<DB>> Bindable<DB> for T {}

pub struct Assignments<DB: Database> {
    query: QueryBuilder<DB>,
    is_empty: bool,
}

impl<DB: Database> Assignments<DB> {
    pub fn column<T, S>(
        &mut self,
        member: &Member<S>,
        prefix: &str,
        column: &str,
        value: OptionalValue<T>,
    ) -> Result<(), Error>
    where
        Option<T>: Bindable<DB>,
    {
        let Some(value) = allowed(member, value)?.into_specified() else {
            return Ok(());
        };
        // `push_bind` panics on a value that it cannot encode, such as a number out of range.
        DB::Arguments::default()
            .add(&value)
            .map_err(|error| member.locate(Error::new(ErrorKind::Unwritable, error)))?;
        self.push(prefix, column, value);
        Ok(())
    }

    pub fn columns<P: SqlUpdate<DB>, S>(
        &mut self,
        member: &Member<S>,
        outer: &str,
        prefix: &str,
        patch: OptionalValue<P>,
    ) -> Result<(), Error> {
        match allowed(member, patch)? {
            OptionalValue::Unspecified => {}
            OptionalValue::Null => self.clear_columns::<P>(outer, prefix),
            OptionalValue::Value(patch) => patch
                .__assign(self, &[outer, prefix].concat())
                .map_err(|error| member.locate(error))?,
        }
        Ok(())
    }

    pub fn clear_column<T>(&mut self, prefix: &str, column: &str)
    where
        Option<T>: Bindable<DB>,
    {
        self.push(prefix, column, None::<T>);
    }

    pub fn clear_columns<P: SqlUpdate<DB>>(&mut self, outer: &str, prefix: &str) {
        P::__clear(self, &[outer, prefix].concat());
    }

    fn push(&mut self, prefix: &str, column: &str, value: impl Bindable<DB>) {
        let lead = if core::mem::take(&mut self.is_empty) { " SET " } else { ", " };
        let column = quoted(DB::NAME, &[prefix, column].concat());
        self.query.push(lead).push(column).push(" = ").push_bind(value);
    }
}

fn allowed<T, S>(member: &Member<S>, value: OptionalValue<T>) -> Result<OptionalValue<T>, Error> {
    if member.rule == Rule::NotNull && value.is_null() {
        return Err(member.locate(Error::null_not_allowed()));
    }
    Ok(value)
}

fn quoted(database: &str, name: &str) -> String {
    let quote = if database == "MySQL" { "`" } else { "\"" };
    format!("{quote}{}{quote}", name.replace(quote, &quote.repeat(2)))
}

impl<T> Field<Json<T>> {
    pub const STORED: Field<T> = Field(PhantomData);
}

impl<F: Partial> Field<F> {
    pub fn partial(self) -> Is<F> {
        Is(PhantomData)
    }
}

pub trait PlainColumn<F>: Sized {
    /// What the column holds, seen through `Json`.
    const STORED: Field<F> = Field(PhantomData);

    fn partial(self) -> IsNot {
        IsNot
    }
}

impl<F> PlainColumn<F> for Field<F> {}

#[diagnostic::on_unimplemented(
    message = "this field could hold a part of a value, and would overwrite the whole column",
    label = "add `#[patch(replace)]` if that is meant; otherwise `#[sql(flatten)]` or \
         `#[sql(skip)]`"
)]
pub trait WholeColumn {}
impl WholeColumn for (IsNot, IsNot) {}
pub fn refuse_partial_column(_: impl WholeColumn) {}

#[test]
fn a_quote_in_a_name_is_doubled() {
    assert_eq!(quoted("PostgreSQL", "a\"b`"), "\"a\"\"b`\"");
    assert_eq!(quoted("MySQL", "a\"b`"), "`a\"b```");
}
