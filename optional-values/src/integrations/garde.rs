//! Garde's rules run on a value; unspecified and null pass, as `None` does.

use garde::error::NoKey;
use garde::rules::{
    alphanumeric, ascii, contains, inner, ip, length, pattern, prefix, range, required, suffix,
};

use crate::OptionalValue;

/// Implements rules by passing a value on to its own impl. For absent and null, the answer is
/// `$pass`.
macro_rules! rules {
    ($($rule:path { $method:ident($($name:ident: $type:ty),*) -> $output:ty = $pass:expr })*) => {$(
        impl<T: $rule> $rule for OptionalValue<T> {
            fn $method(&self $(, $name: $type)*) -> $output {
                self.value().map_or($pass, |value| value.$method($($name),*))
            }
        }
    )*};
}

rules! {
    alphanumeric::Alphanumeric { validate_alphanumeric() -> bool = true }
    ascii::Ascii { validate_ascii() -> bool = true }
    contains::Contains { validate_contains(needle: &str) -> bool = true }
    prefix::Prefix { validate_prefix(prefix: &str) -> bool = true }
    suffix::Suffix { validate_suffix(suffix: &str) -> bool = true }
    length::simple::Simple { validate_length(min: usize, max: usize) -> garde::Result = Ok(()) }
    length::bytes::Bytes { validate_num_bytes(min: usize, max: usize) -> garde::Result = Ok(()) }
    length::chars::Chars { validate_num_chars(min: usize, max: usize) -> garde::Result = Ok(()) }
    length::utf16::Utf16CodeUnits { validate_num_code_units(min: usize, max: usize) -> garde::Result = Ok(()) }
}

// Garde has these rules only under features of its own. Without our impl, such a rule does not compile.
#[cfg(feature = "garde-email")]
rules! { garde::rules::email::Email { validate_email() -> Result<(), garde::i18n::InvalidEmail> = Ok(()) } }

#[cfg(feature = "garde-url")]
rules! { garde::rules::url::Url { validate_url() -> Result<(), garde::i18n::InvalidUrl> = Ok(()) } }

#[cfg(feature = "garde")]
rules! {
    garde::rules::credit_card::CreditCard { validate_credit_card() -> Result<(), garde::i18n::InvalidCreditCard> = Ok(()) }
    garde::rules::phone_number::PhoneNumber { validate_phone_number() -> Result<(), garde::i18n::InvalidPhoneNumber> = Ok(()) }
    length::graphemes::Graphemes { validate_num_graphemes(min: usize, max: usize) -> garde::Result = Ok(()) }
}

impl<T: ip::Ip> ip::Ip for OptionalValue<T> {
    type Error = T::Error;

    fn validate_ip(&self, kind: ip::IpKind) -> Result<(), T::Error> {
        self.value().map_or(Ok(()), |value| value.validate_ip(kind))
    }
}

impl<T: pattern::Pattern> pattern::Pattern for OptionalValue<T> {
    fn validate_pattern<M: pattern::Matcher>(&self, matcher: &M) -> bool {
        self.value().is_none_or(|value| value.validate_pattern(matcher))
    }
}

impl<T: range::Bounds> range::Bounds for OptionalValue<T> {
    type Size = T::Size;

    const MIN: T::Size = T::MIN;
    const MAX: T::Size = T::MAX;

    fn validate_bounds(&self, lower: T::Size, upper: T::Size) -> Result<(), range::OutOfBounds> {
        self.value().map_or(Ok(()), |value| value.validate_bounds(lower, upper))
    }
}

/// The one rule that is about presence: it asks for a value.
impl<T> required::Required for OptionalValue<T> {
    fn is_set(&self) -> bool {
        self.is_value()
    }
}

impl<T> inner::Inner<T> for OptionalValue<T> {
    type Key = NoKey;

    fn validate_inner<F: FnMut(&T, &NoKey)>(&self, mut rules: F) {
        if let Self::Value(value) = self {
            rules(value, &NoKey::default());
        }
    }
}

impl<T: garde::Validate> garde::Validate for OptionalValue<T> {
    type Context = T::Context;

    fn validate_into(
        &self,
        context: &T::Context,
        parent: &mut dyn FnMut() -> garde::Path,
        report: &mut garde::Report,
    ) {
        if let Self::Value(value) = self {
            value.validate_into(context, parent, report);
        }
    }
}
