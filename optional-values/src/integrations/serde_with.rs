//! `#[serde_as(as = "OptionalValue<As>")]` converts the value, and keeps the state.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_with::de::DeserializeAsWrap;
use serde_with::ser::SerializeAsWrap;
use serde_with::{DeserializeAs, SerializeAs};

use crate::OptionalValue;

impl<T, As: SerializeAs<T>> SerializeAs<OptionalValue<T>> for OptionalValue<As> {
    fn serialize_as<S: Serializer>(
        source: &OptionalValue<T>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        source.as_ref().map(SerializeAsWrap::<T, As>::new).serialize(serializer)
    }
}

impl<'de, T, As: DeserializeAs<'de, T>> DeserializeAs<'de, OptionalValue<T>> for OptionalValue<As> {
    fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<OptionalValue<T>, D::Error> {
        Ok(OptionalValue::<DeserializeAsWrap<T, As>>::deserialize(deserializer)?
            .map(DeserializeAsWrap::into_inner))
    }
}
