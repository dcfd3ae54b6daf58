//! An `OptionalValue` fills a nullable column of an active model.

use sea_orm::sea_query::Nullable;
use sea_orm::{ActiveValue, IntoActiveValue, Value};

use crate::OptionalValue;

impl<T: Into<Value> + Nullable> IntoActiveValue<Option<T>> for OptionalValue<T> {
    fn into_active_value(self) -> ActiveValue<Option<T>> {
        self.into_specified().map_or(ActiveValue::NotSet, ActiveValue::Set)
    }
}
