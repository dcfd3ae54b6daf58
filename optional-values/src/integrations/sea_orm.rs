//! An `OptionalValue` fills a nullable column of an active model.

use sea_orm::sea_query::Nullable;
use sea_orm::{ActiveValue, IntoActiveValue, Value};

use crate::OptionalValue;

impl<T: Into<Value> + Nullable> IntoActiveValue<Option<T>> for OptionalValue<T> {
    fn into_active_value(self) -> ActiveValue<Option<T>> {
        self.into_specified().map_or(ActiveValue::NotSet, ActiveValue::Set)
    }
}

#[cfg(feature = "derive")]
pub use self::warnings::{IsActiveModel, IsNotActiveModel};

/// The active model cannot be named, so this probe is a trait, and is told apart by one `&`.
#[cfg(feature = "derive")]
mod warnings {
    use sea_orm::{ActiveModelTrait, IntoActiveModel};

    use crate::fields::probe::Field;

    pub trait IsActiveModel<A> {
        #[deprecated(
            note = "SeaORM takes this `None` for `NotSet`, so a null would not clear the column; \
                    make the field an `OptionalValue`"
        )]
        fn null_is_not_set(&self) {}

        #[deprecated(note = "SeaORM would store this part of a value in place of the whole; add \
                    `#[sea_orm(ignore)]`, and store it by applying the patch to the model")]
        fn part_is_set(&self) {}
    }

    impl<F: IntoActiveModel<A>, A: ActiveModelTrait> IsActiveModel<A> for &Field<F> {}

    pub trait IsNotActiveModel {
        fn null_is_not_set(&self) {}
        fn part_is_set(&self) {}
    }

    impl<F> IsNotActiveModel for Field<F> {}
}
