//! Filling an active model: from an `OptionalValue`, or from two versions of a model.

use super::library::sea_query::Nullable;
use super::library::{
    ActiveModelTrait, ActiveValue, EntityTrait, IdenStatic, IntoActiveModel, IntoActiveValue,
    Iterable, ModelTrait, PrimaryKeyToColumn, Value,
};
use crate::{Error, ErrorKind, OptionalValue};

impl<T: Into<Value> + Nullable> IntoActiveValue<Option<T>> for OptionalValue<T> {
    fn into_active_value(self) -> ActiveValue<Option<T>> {
        self.into_specified().map_or(ActiveValue::NotSet, ActiveValue::Set)
    }
}

/// An active model that writes only the columns in which `new` differs from `old`.
///
/// Those columns are `Set`, and the others `Unchanged`. Use it after applying a patch to a model:
/// `into_active_model` marks every column `Unchanged`, so an update with that would write nothing.
///
/// ```
/// # mod user {
/// #     use sea_orm::entity::prelude::*;
/// #     #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
/// #     #[sea_orm(table_name = "users")]
/// #     pub struct Model { #[sea_orm(primary_key)] pub id: i64, pub name: String, pub email: Option<String> }
/// #     #[derive(Debug, EnumIter, DeriveRelation)]
/// #     pub enum Relation {}
/// #     impl ActiveModelBehavior for ActiveModel {}
/// # }
/// use sea_orm::ActiveValue::{Set, Unchanged};
///
/// let old = user::Model { id: 1, name: "Ada".into(), email: Some("ada@example.com".into()) };
/// let new = user::Model { email: None, ..old.clone() };
///
/// let active: user::ActiveModel = optional_values::active_model_between(&old, &new)?;
/// assert_eq!((active.name, active.email), (Unchanged("Ada".into()), Set(None)));
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// [`ErrorKind::Forbidden`] if the primary key differs, because SeaORM would update another row.
/// The error's path is the column's name.
pub fn active_model_between<M: Model>(old: &M, new: &M) -> Result<M::ActiveModel, Error> {
    M::active_model_between(old, new)
}

/// Any model of SeaORM. With SeaORM's own traits as the bounds, the compiler would not show this note.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model of the version of SeaORM that this function is for",
    note = "the feature `sea-orm` and `optional_values::active_model_between` are for SeaORM 2; the \
            feature `sea-orm-1` and `optional_values::compat::sea_orm_1::active_model_between` are \
            for SeaORM 1"
)]
#[allow(unreachable_pub, reason = "it is sealed")]
pub trait Model {
    type ActiveModel;

    fn active_model_between(old: &Self, new: &Self) -> Result<Self::ActiveModel, Error>;
}

#[diagnostic::do_not_recommend]
impl<M, E> Model for M
where
    M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    E: EntityTrait,
{
    type ActiveModel = E::ActiveModel;

    fn active_model_between(old: &M, new: &M) -> Result<E::ActiveModel, Error> {
        let mut active = new.clone().into_active_model();
        for column in E::Column::iter().filter(|&column| old.get(column) != new.get(column)) {
            if E::PrimaryKey::from_column(column).is_some() {
                let problem = "is part of the primary key, and cannot be changed";
                return Err(Error::new(ErrorKind::Forbidden, problem).under_path(column.as_str()));
            }
            active.reset(column);
        }
        Ok(active)
    }
}
