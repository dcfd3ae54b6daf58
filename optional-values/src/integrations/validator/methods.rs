//! Rules that cannot be trait impls. Validator's derive makes method calls, so a method will do.
//!
//! Three methods are called `validate`: that of each version of validator, which
//! `#[validate(nested)]` calls, and our own `validate(rule)`. A type can have only one inherent
//! method of a name. So they stand along a chain of `Deref`s, where the compiler takes the first one
//! whose bounds hold.

use core::ops::Deref;

#[cfg(feature = "validator")]
use validator as newest;
#[cfg(not(feature = "validator"))]
use validator_0_20 as newest;

use crate::OptionalValue;

/// These traits have blanket impls, which rule ours out; the one for `does_not_contain` would fail
/// on `Unspecified`. The two versions implement them for the same types, so one set serves both.
macro_rules! inherent_rules {
    ($($rule:ident::$method:ident($($name:ident: $type:ty)?))*) => {$(
        impl<T: newest::$rule> OptionalValue<T> {
            #[doc(hidden)]
            pub fn $method(&self $(, $name: $type)?) -> bool {
                self.value().is_none_or(|value| value.$method($($name)?))
            }
        }
    )*};
}

inherent_rules! {
    ValidateDoesNotContain::validate_does_not_contain(needle: &str)
    ValidateIp::validate_ip()
    ValidateIp::validate_ipv4()
    ValidateIp::validate_ipv6()
}

// Validator 0.20 has these two only under features of its own. Without our method, they do not compile.
#[cfg(any(feature = "validator", feature = "validator-0_20"))]
inherent_rules! {
    ValidateNonControlCharacter::validate_non_control_character()
    ValidateCreditCard::validate_credit_card()
}

/// For a recursive DTO, since validator has no impl for a box.
#[cfg(all(feature = "validator", not(doc)))]
impl<T: validator::Validate> OptionalValue<alloc::boxed::Box<T>> {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), validator::ValidationErrors> {
        self.value().map_or(Ok(()), |value| T::validate(value))
    }
}

/// The same for validator 0.20.
#[cfg(feature = "validator-0_20-lean")]
impl<T: validator_0_20::Validate> dyn EarlierRules<alloc::boxed::Box<T>> {
    #[allow(clippy::missing_errors_doc)]
    pub fn validate(&self) -> Result<(), validator_0_20::ValidationErrors> {
        self.subject().map_or(Ok(()), |value| T::validate(value))
    }
}

impl<T: 'static> Deref for OptionalValue<T> {
    type Target = dyn EarlierRules<T>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

impl<T: 'static> Deref for dyn EarlierRules<T> {
    type Target = dyn CustomRule<T>;

    fn deref(&self) -> &Self::Target {
        self
    }
}

/// Holds the `validate` of validator 0.20.
#[allow(unreachable_pub, reason = "reachable through `Deref` only")]
pub trait EarlierRules<T>: CustomRule<T> {}

impl<T> EarlierRules<T> for OptionalValue<T> {}

/// Holds our own `validate(rule)`.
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
