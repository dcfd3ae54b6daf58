//! Validator's rules run on a value; unspecified and null pass.
//!
//! They must: validator serializes a field that fails and unwraps the result, so a rule that failed
//! on `Unspecified` would panic. That is why `required` is left unimplemented.

use alloc::borrow::Cow;
use core::ops::Deref;

use validator::{
    AsRegex, Validate, ValidateContains, ValidateCreditCard, ValidateDoesNotContain, ValidateEmail,
    ValidateIp, ValidateLength, ValidateNonControlCharacter, ValidateRange, ValidateRegex,
    ValidateUrl, ValidationErrors,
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

/// The bound is on the reference because validator has maps only that way.
impl<T> Validate for OptionalValue<T>
where
    for<'a> &'a T: Validate,
{
    fn validate(&self) -> Result<(), ValidationErrors> {
        self.value().map_or(Ok(()), |value| Validate::validate(&value))
    }
}

/// These traits have blanket impls, which rule ours out; the one for `does_not_contain` would fail
/// on `Unspecified`. Validator's derive makes method calls, and an inherent method comes first.
macro_rules! inherent_rules {
    ($($rule:ident::$method:ident($($name:ident: $type:ty)?))*) => {$(
        impl<T: $rule> OptionalValue<T> {
            #[doc(hidden)]
            pub fn $method(&self $(, $name: $type)?) -> bool {
                self.value().is_none_or(|value| value.$method($($name)?))
            }
        }
    )*};
}

inherent_rules! {
    ValidateDoesNotContain::validate_does_not_contain(needle: &str)
    ValidateNonControlCharacter::validate_non_control_character()
    ValidateCreditCard::validate_credit_card()
    ValidateIp::validate_ip()
    ValidateIp::validate_ipv4()
    ValidateIp::validate_ipv6()
}

/// For a recursive DTO: validator has no impl for a box.
#[cfg(not(doc))]
impl<T: Validate> OptionalValue<alloc::boxed::Box<T>> {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), ValidationErrors> {
        self.value().map_or(Ok(()), |value| T::validate(value))
    }
}

/// `#[validate(nested)]` expands to `field.validate()`, which an inherent `validate(rule)` would
/// capture. Behind `Deref`, ours is found only when validator's does not apply.
impl<T: 'static> Deref for OptionalValue<T> {
    type Target = dyn CustomRule<T>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

/// Holds `validate` for an `OptionalValue`.
#[allow(unreachable_pub, reason = "reachable through `Deref` only")]
pub trait CustomRule<T> {
    fn subject(&self) -> Option<&T>;
}

impl<T> CustomRule<T> for OptionalValue<T> {
    fn subject(&self) -> Option<&T> {
        self.value()
    }
}

impl<T> dyn CustomRule<T> {
    /// Documented on `OptionalValue`.
    #[allow(clippy::missing_errors_doc)]
    pub fn validate<E>(&self, rule: impl FnOnce(&T) -> Result<(), E>) -> Result<(), E> {
        self.subject().map_or(Ok(()), rule)
    }
}
