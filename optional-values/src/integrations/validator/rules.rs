//! Validator's rules run on a value; unspecified and null pass.
//!
//! They must: validator serializes a field that fails and unwraps the result, so a rule that failed
//! on `Unspecified` would panic. That is why `required` is left unimplemented.

use alloc::borrow::Cow;

use super::library::{
    AsRegex, Validate, ValidateContains, ValidateEmail, ValidateLength, ValidateRange,
    ValidateRegex, ValidateUrl, ValidationErrors,
};
use crate::OptionalValue;

impl<T: ValidateEmail> ValidateEmail for OptionalValue<T> {
    fn as_email_string(&self) -> Option<Cow<'_, str>> {
        self.value()?.as_email_string()
    }
}

impl<T: ValidateUrl> ValidateUrl for OptionalValue<T> {
    fn as_url_string(&self) -> Option<Cow<'_, str>> {
        self.value()?.as_url_string()
    }
}

impl<T: ValidateLength<u64>> ValidateLength<u64> for OptionalValue<T> {
    fn length(&self) -> Option<u64> {
        self.value()?.length()
    }
}

impl<T: ValidateRange<T>> ValidateRange<T> for OptionalValue<T> {
    fn greater_than(&self, max: T) -> Option<bool> {
        self.value()?.greater_than(max)
    }

    fn less_than(&self, min: T) -> Option<bool> {
        self.value()?.less_than(min)
    }
}

impl<T: ValidateContains> ValidateContains for OptionalValue<T> {
    fn validate_contains(&self, needle: &str) -> bool {
        self.value().is_none_or(|value| value.validate_contains(needle))
    }
}

impl<T: ValidateRegex> ValidateRegex for OptionalValue<T> {
    fn validate_regex(&self, regex: impl AsRegex) -> bool {
        self.value().is_none_or(|value| value.validate_regex(regex))
    }
}

/// The bound is on `&T`, because validator implements `Validate` for references to maps, and not
/// for the maps.
impl<T> Validate for OptionalValue<T>
where
    for<'a> &'a T: Validate,
{
    fn validate(&self) -> Result<(), ValidationErrors> {
        self.value().map_or(Ok(()), |value| Validate::validate(&value))
    }
}
