//! Writing one assignment after another.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::dialect::Dialect;
use super::library::error::BoxDynError;
use super::library::types::Json;
use super::library::{Arguments, Database};
use super::{Bindable, QueryBuilder, SqlUpdate};
use crate::OptionalValue::{self, Null, Unspecified, Value};
use crate::fields::probe::{Field, Outliner};
use crate::json::losses::require_finite;
use crate::patch::engine::Member;
use crate::wire::outline::Outline;
use crate::{Error, ErrorKind};

/// Says that a patch can bind a `T`. The bound is on the patch and not on `T`, because only then does
/// the compiler show this message for a call of `push_set`.
#[diagnostic::on_unimplemented(
    message = "sqlx cannot bind a column of `{Self}`",
    label = "sqlx cannot bind `{T}` for this database",
    note = "the feature `sqlx` and `optional_values::SqlUpdate` are for sqlx 0.9; the feature \
            `sqlx-0_8` and `optional_values::compat::sqlx_0_8::SqlUpdate` are for sqlx 0.8",
    note = "a column's type must implement sqlx's `Encode` and `Type`; derive `sqlx::Type` for it, \
            or mark the field `#[sql(json)]`, `#[sql(bind = Type)]` or `#[sql(skip)]`"
)]
pub trait Binds<'q, T, DB: Database> {
    /// Sqlx panics when it binds a value that it cannot encode, such as a number out of range.
    fn try_encoding(value: &T) -> Result<(), BoxDynError>;

    fn bind(query: &mut QueryBuilder<DB>, value: T) -> &mut QueryBuilder<DB>;
}

#[diagnostic::do_not_recommend]
impl<'q, P, T: Bindable<'q, DB>, DB: Database> Binds<'q, T, DB> for P {
    fn try_encoding(value: &T) -> Result<(), BoxDynError> {
        DB::Arguments::default().add(value)
    }

    fn bind(query: &mut QueryBuilder<DB>, value: T) -> &mut QueryBuilder<DB> {
        query.push_bind(value)
    }
}

pub struct Assignments<DB: Database> {
    pub(super) query: QueryBuilder<DB>,
    /// What goes before a column's name where its old value is read.
    qualifier: String,
    is_empty: bool,
    prefix: String,
    /// We are inside a value that is replaced whole, so an absent member clears its column.
    pub(super) is_whole: bool,
    /// We are only listing the columns into `patched` and `guarded`, and write no SQL.
    is_listing: bool,
    patched: Vec<String>,
    /// The columns of `read_only` and `skip` members.
    guarded: Vec<String>,
}

impl<DB: Database> Assignments<DB> {
    fn new(query: QueryBuilder<DB>, table: Option<&str>) -> Self {
        let qualifier = table.map(|table| Dialect::of::<DB>().quoted(table) + ".");
        Self {
            query,
            qualifier: qualifier.unwrap_or_default(),
            is_empty: true,
            prefix: String::new(),
            is_whole: false,
            is_listing: false,
            patched: Vec::new(),
            guarded: Vec::new(),
        }
    }

    pub(super) fn push<P: SqlUpdate<DB>>(
        patch: P,
        query: QueryBuilder<DB>,
        table: Option<&str>,
    ) -> Result<Option<QueryBuilder<DB>>, Error> {
        // List the columns first. The derive cannot check for duplicates, as it does not see the
        // columns of flattened fields.
        let mut this = Self { is_listing: true, ..Self::new(query, table) };
        P::__clear(&mut this)?;
        this.is_listing = false;
        patch.__assign(&mut this)?;
        Ok((!this.is_empty).then_some(this.query))
    }

    /// Writes `column = `, and returns how to name its old value. `None` if columns are only being listed.
    pub(super) fn begin(
        &mut self,
        member: Member<()>,
        column: &str,
    ) -> Result<Option<String>, Error> {
        let (dialect, name) = (Dialect::of::<DB>(), [&self.prefix, column].concat());
        if self.is_listing {
            if dialect.count(&name, &self.patched) > 0 {
                let problem = format!("another field has the column `{name}` too");
                return Err(member.locate(Error::new(ErrorKind::Conflict, problem)));
            }
            self.patched.push(name);
            return Ok(None);
        }
        let (lead, quoted) =
            (if mem::take(&mut self.is_empty) { " SET " } else { ", " }, dialect.quoted(&name));
        let qualified = [&*self.qualifier, &quoted].concat();
        // MySQL can update several tables at once. The others allow no table's name here.
        let assigned = if dialect == Dialect::MySql { &qualified } else { &quoted };
        self.query.push(lead).push(assigned).push(" = ");
        Ok(Some(qualified))
    }

    pub fn clear_untyped(&mut self, member: Member<()>, column: &str) -> Result<(), Error> {
        if self.begin(member, column)?.is_some() {
            self.query.push("NULL");
        }
        Ok(())
    }

    /// Clears the column of a `read_only` or `skip` field when its parent is cleared. The column
    /// stays if another field uses it too, as can happen with an id.
    pub fn clear_guarded(&mut self, member: Member<()>, column: &str) -> Result<(), Error> {
        let (dialect, name) = (Dialect::of::<DB>(), [&self.prefix, column].concat());
        if self.is_listing {
            self.guarded.push(name);
        } else if dialect.count(&name, &self.patched) + dialect.count(&name, &self.guarded) == 1 {
            self.clear_untyped(member, column)?;
        }
        Ok(())
    }

    /// Refuses to clear the parent of a `read_only` or `skip` field that is flattened, since its
    /// columns are not known.
    pub fn clear_unknown(&self, member: Member<()>) -> Result<(), Error> {
        let problem = "cannot be cleared with its owner, as its columns are not known";
        if self.is_listing {
            Ok(())
        } else {
            Err(member.locate(Error::new(ErrorKind::Unwritable, problem)))
        }
    }

    /// Checks the field's rule. Returns `None` if there is nothing to write, and `Some(None)` for
    /// NULL.
    pub(super) fn allowed<T>(
        &self,
        member: Member<()>,
        value: OptionalValue<T>,
    ) -> Result<Option<Option<T>>, Error> {
        match value {
            Null if member.rule.refuses_null() => Err(member.locate(Error::null_not_allowed())),
            Unspecified if self.is_whole => Ok(Some(None)),
            value => Ok(value.into_specified()),
        }
    }

    pub fn column<'q, P: Binds<'q, Option<B>, DB>, T, B>(
        &mut self,
        member: Member<()>,
        column: &str,
        value: OptionalValue<T>,
        encode: fn(Option<T>) -> Option<B>,
    ) -> Result<(), Error> {
        let Some(value) = self.allowed(member, value)?.map(encode) else {
            return Ok(());
        };
        P::try_encoding(&value)
            .map_err(|error| member.locate(Error::new(ErrorKind::Unwritable, error)))?;
        self.begin(member, column)?;
        P::bind(&mut self.query, value);
        Ok(())
    }

    pub fn clear_column<'q, P: Binds<'q, Option<B>, DB>, B>(
        &mut self,
        member: Member<()>,
        column: &str,
    ) -> Result<(), Error> {
        if self.begin(member, column)?.is_some() {
            P::bind(&mut self.query, None);
        }
        Ok(())
    }

    pub fn columns<P: SqlUpdate<DB>>(
        &mut self,
        member: Member<()>,
        prefix: &str,
        is_whole: bool,
        patch: OptionalValue<P>,
    ) -> Result<(), Error> {
        match self.allowed(member, patch)? {
            None => Ok(()),
            Some(None) => self.clear_columns::<P>(member, prefix),
            Some(Some(patch)) => self.inside(member, prefix, is_whole, |this| patch.__assign(this)),
        }
    }

    /// For columns that `FromRow` reads as another type: a patch may only leave them alone.
    pub fn unconverted<P: SqlUpdate<DB>>(
        &self,
        member: Member<()>,
        patch: OptionalValue<P>,
    ) -> Result<(), Error> {
        let mut trial = Self { is_whole: self.is_whole, ..Self::new(QueryBuilder::new(""), None) };
        trial.columns(member, "", false, patch)?;
        let problem = "cannot be stored, as its columns are read as another type";
        if trial.is_empty {
            Ok(())
        } else {
            Err(member.locate(Error::new(ErrorKind::Unwritable, problem)))
        }
    }

    pub fn clear_columns<P: SqlUpdate<DB>>(
        &mut self,
        member: Member<()>,
        prefix: &str,
    ) -> Result<(), Error> {
        self.inside(member, prefix, false, P::__clear)
    }

    fn inside(
        &mut self,
        member: Member<()>,
        prefix: &str,
        is_whole: bool,
        assign: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let outer = (self.prefix.len(), self.is_whole);
        self.prefix.push_str(prefix);
        self.is_whole |= is_whole;
        let result = assign(self);
        self.prefix.truncate(outer.0);
        self.is_whole = outer.1;
        result.map_err(|error| member.locate(error))
    }

    /// An `UPDATE` cannot compare, so it refuses an `immutable` field whatever its value.
    pub fn immutable<T>(
        &self,
        member: Member<()>,
        value: OptionalValue<T>,
    ) -> Result<OptionalValue<T>, Error> {
        if value.is_specified() && !self.is_whole {
            Err(member.locate(Error::immutable()))
        } else {
            Ok(value)
        }
    }

    /// Refuses a float that would be stored as null. Only PostgreSQL has a NaN.
    pub fn storable<T>(
        &self,
        member: Member<()>,
        value: OptionalValue<T>,
        outliner: Outliner<T>,
        is_json: bool,
    ) -> Result<OptionalValue<T>, Error> {
        let dialect = Dialect::of::<DB>();
        if let Value(value) = &value
            && (is_json || dialect != Dialect::Postgres)
            && let Some(outline) = outliner(value)
        {
            let is_infinity = matches!(&outline, Outline::NonFinite(float) if float != "NaN");
            if is_json || !is_infinity || dialect == Dialect::MySql {
                require_finite(&outline).map_err(|error| member.locate(error))?;
            }
        }
        Ok(value)
    }
}

impl<T> Field<Json<T>> {
    pub const IS_JSON: bool = true;

    /// What the column holds, seen through `Json`.
    pub fn stored(&self) -> Field<T> {
        Field::ASK
    }
}

pub fn json_or_sql_null<T>(value: Option<T>) -> Option<Json<T>> {
    value.map(Json)
}

#[allow(clippy::unnecessary_wraps, reason = "it stands in for the function above")]
pub fn json<T>(value: Option<T>) -> Option<Json<Option<T>>> {
    Some(Json(value))
}
