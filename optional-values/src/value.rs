//! The three-state type.

use alloc::string::String;
use core::mem;
use core::ops::Deref;

use self::OptionalValue::{Null, Unspecified, Value};
use crate::Presence;

/// A field that is unspecified, null or a value.
///
/// In a PATCH body the three mean "leave it alone", "clear it" and "set it".
///
/// ```
/// use optional_values::OptionalValue;
///
/// #[derive(serde::Deserialize)]
/// struct Update {
///     email: OptionalValue<String>,
/// }
///
/// let read = |body| serde_json::from_str::<Update>(body).map(|update| update.email);
/// assert_eq!(read("{}")?, OptionalValue::Unspecified);
/// assert_eq!(read(r#"{"email":null}"#)?, OptionalValue::Null);
/// assert_eq!(read(r#"{"email":"a@b.c"}"#)?, "a@b.c".into());
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// # Writing
///
/// Only `Null` is ever written as null. These are errors instead:
///
/// - `Unspecified` where it cannot be left out: in a list, at the top level, or in a struct that
///   neither derives `OptionalFields` nor skips it;
/// - a `Value` that the format would write as null, such as `Value(None)`, or a non-finite float
///   in a human-readable format, where reading one is an error too;
/// - `Null` in a format that refuses null, such as TOML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum OptionalValue<T> {
    /// The key is absent.
    #[default]
    Unspecified,
    /// The key is present and null.
    Null,
    /// The key is present with a value.
    Value(T),
}

impl<T> OptionalValue<T> {
    /// Returns `true` if the key is absent.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert!(Unspecified::<u8>.is_unspecified());
    /// assert!(!Null::<u8>.is_unspecified());
    /// ```
    #[must_use]
    pub const fn is_unspecified(&self) -> bool {
        matches!(self, Unspecified)
    }

    /// Returns `true` for null or a value.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert!(Null::<u8>.is_specified());
    /// assert!(!Unspecified::<u8>.is_specified());
    /// ```
    #[must_use]
    pub const fn is_specified(&self) -> bool {
        !self.is_unspecified()
    }

    /// Returns `true` for null.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert!(Null::<u8>.is_null());
    /// assert!(!Unspecified::<u8>.is_null());
    /// ```
    #[must_use]
    pub const fn is_null(&self) -> bool {
        matches!(self, Null)
    }

    /// Returns `true` for a value.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert!(Value(1).is_value());
    /// assert!(!Null::<u8>.is_value());
    /// ```
    #[must_use]
    pub const fn is_value(&self) -> bool {
        matches!(self, Value(_))
    }

    /// Returns the state without the value.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Null::<u8>.presence(), optional_values::Presence::Null);
    /// ```
    #[must_use]
    pub const fn presence(&self) -> Presence {
        match self {
            Unspecified => Presence::Unspecified,
            Null => Presence::Null,
            Value(_) => Presence::Value,
        }
    }

    /// Borrows the value. Unspecified and null both give `None`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(1).value(), Some(&1));
    /// assert_eq!(Null::<u8>.value(), None);
    /// ```
    #[must_use]
    pub const fn value(&self) -> Option<&T> {
        match self {
            Value(value) => Some(value),
            Unspecified | Null => None,
        }
    }

    /// Returns the value. Unspecified and null both give `None`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(1).into_value(), Some(1));
    /// assert_eq!(Null::<u8>.into_value(), None);
    /// ```
    #[must_use]
    pub fn into_value(self) -> Option<T> {
        self.into_specified().flatten()
    }

    /// Borrows what was specified: `None` if nothing was, `Some(None)` for null.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Null::<u8>.specified(), Some(None));
    /// assert_eq!(Value(1).specified(), Some(Some(&1)));
    /// ```
    #[must_use]
    pub fn specified(&self) -> Option<Option<&T>> {
        self.as_ref().into_specified()
    }

    /// Returns what was specified: `None` if nothing was, `Some(None)` for null.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Unspecified::<u8>.into_specified(), None);
    /// assert_eq!(Null::<u8>.into_specified(), Some(None));
    /// ```
    #[must_use]
    pub fn into_specified(self) -> Option<Option<T>> {
        match self {
            Unspecified => None,
            Null => Some(None),
            Value(value) => Some(Some(value)),
        }
    }

    /// The inverse of [`into_specified`](Self::into_specified).
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(OptionalValue::<u8>::from_specified(Some(None)), Null);
    /// ```
    #[must_use]
    pub fn from_specified(specified: Option<Option<T>>) -> Self {
        specified.map_or(Unspecified, Self::null_if_none)
    }

    /// Returns the value, or `None` for null.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Null::<u8>.unwrap_specified(), None);
    /// ```
    ///
    /// # Panics
    ///
    /// If nothing was specified.
    #[must_use]
    #[track_caller]
    pub fn unwrap_specified(self) -> Option<T> {
        self.into_specified().expect("called `unwrap_specified` on `Unspecified`")
    }

    /// Returns what was specified, or else `fallback`. Null stays `None`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Unspecified.specified_or(Some(1)), Some(1));
    /// assert_eq!(Null.specified_or(Some(1)), None);
    /// ```
    #[must_use]
    pub fn specified_or(self, fallback: Option<T>) -> Option<T> {
        self.into_specified().unwrap_or(fallback)
    }

    /// Converts an `Option` whose `None` means "clear it".
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(OptionalValue::<u8>::null_if_none(None), Null);
    /// ```
    #[must_use]
    pub fn null_if_none(option: Option<T>) -> Self {
        option.map_or(Null, Value)
    }

    /// Converts an `Option` whose `None` means "leave it alone".
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(OptionalValue::<u8>::unspecified_if_none(None), Unspecified);
    /// ```
    #[must_use]
    pub fn unspecified_if_none(option: Option<T>) -> Self {
        option.map_or(Unspecified, Value)
    }

    /// Sets `target`, clears it, or leaves it alone.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let mut age = Some(30);
    /// Unspecified.assign_to(&mut age);
    /// assert_eq!(age, Some(30));
    /// Null.assign_to(&mut age);
    /// assert_eq!(age, None);
    /// ```
    pub fn assign_to(self, target: &mut Option<T>) {
        if let Some(specified) = self.into_specified() {
            *target = specified;
        }
    }

    /// Returns `later` if it is specified, or else `self`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(1).overridden_by(Null), Null);
    /// assert_eq!(Value(1).overridden_by(Unspecified), Value(1));
    /// ```
    #[must_use]
    pub fn overridden_by(self, later: Self) -> Self {
        if later.is_specified() { later } else { self }
    }

    /// Returns what must be assigned to `old` to get `new`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(OptionalValue::diff(&Some(1), &Some(1)), Unspecified);
    /// assert_eq!(OptionalValue::diff(&Some(1), &None), Null);
    /// ```
    #[must_use]
    #[allow(clippy::ref_option, reason = "it compares two fields in place")]
    pub fn diff(old: &Option<T>, new: &Option<T>) -> Self
    where
        T: Clone + PartialEq,
    {
        if old == new { Unspecified } else { Self::null_if_none(new.clone()) }
    }

    /// Runs `rule` on a value. Unspecified and null pass.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let adult = |age: &u8| if *age >= 18 { Ok(()) } else { Err("too young") };
    /// assert!(Null::<u8>.validate_value(adult).is_ok());
    /// assert!(Value(17).validate_value(adult).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// Whatever `rule` returns.
    pub fn validate_value<E>(&self, rule: impl FnOnce(&T) -> Result<(), E>) -> Result<(), E> {
        self.value().map_or(Ok(()), rule)
    }

    /// Another name for [`validate_value`](Self::validate_value), which is the one to use: with the
    /// `validator` feature, this one needs a `T` that is `'static` and not itself `Validate`.
    ///
    /// # Errors
    ///
    /// Whatever `rule` returns.
    // With the `validator` feature this lives in `integrations::validator`, which says why.
    #[cfg(any(doc, not(any(feature = "validator", feature = "validator-0_20-lean"))))]
    #[cfg_attr(docsrs, doc(auto_cfg = false))]
    pub fn validate<E>(&self, rule: impl FnOnce(&T) -> Result<(), E>) -> Result<(), E> {
        self.validate_value(rule)
    }

    /// Runs `rule` on a value, or on `None` for null. Unspecified passes.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let kept = |age: Option<&u8>| age.map(drop).ok_or("cannot be cleared");
    /// assert!(Unspecified.validate_specified(kept).is_ok());
    /// assert!(Null.validate_specified(kept).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// Whatever `rule` returns.
    pub fn validate_specified<E>(
        &self,
        rule: impl FnOnce(Option<&T>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.specified().map_or(Ok(()), rule)
    }

    /// Borrows the value, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(1).as_ref(), Value(&1));
    /// ```
    #[must_use]
    pub const fn as_ref(&self) -> OptionalValue<&T> {
        match self {
            Unspecified => Unspecified,
            Null => Null,
            Value(value) => Value(value),
        }
    }

    /// Borrows the value mutably, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let mut age = Value(1);
    /// if let Value(age) = age.as_mut() {
    ///     *age += 1;
    /// }
    /// assert_eq!(age, Value(2));
    /// ```
    #[must_use]
    pub const fn as_mut(&mut self) -> OptionalValue<&mut T> {
        match self {
            Unspecified => Unspecified,
            Null => Null,
            Value(value) => Value(value),
        }
    }

    /// Borrows what the value dereferences to, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(String::from("a")).as_deref(), Value("a"));
    /// ```
    #[must_use]
    pub fn as_deref(&self) -> OptionalValue<&T::Target>
    where
        T: Deref,
    {
        self.as_ref().map(Deref::deref)
    }

    /// Converts the value, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value("abc").map(str::len), Value(3));
    /// assert_eq!(Null.map(str::len), Null);
    /// ```
    #[must_use]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> OptionalValue<U> {
        self.and_then(|value| Value(convert(value)))
    }

    /// Lets `next` decide what a value becomes. Unspecified and null stay.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let blank_clears = |text: &'static str| if text.is_empty() { Null } else { Value(text) };
    /// assert_eq!(Value("").and_then(blank_clears), Null);
    /// ```
    #[must_use]
    pub fn and_then<U>(self, next: impl FnOnce(T) -> OptionalValue<U>) -> OptionalValue<U> {
        match self {
            Unspecified => Unspecified,
            Null => Null,
            Value(value) => next(value),
        }
    }

    /// Moves the contents out, leaving `Unspecified`.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let mut age = Value(1);
    /// assert_eq!(age.take(), Value(1));
    /// assert_eq!(age, Unspecified);
    /// ```
    #[allow(clippy::return_self_not_must_use, reason = "also called to reset a field")]
    pub const fn take(&mut self) -> Self {
        mem::replace(self, Unspecified)
    }

    /// Stores `value` and returns the old contents.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// let mut age = Null;
    /// assert_eq!(age.replace(1), Null);
    /// assert_eq!(age, Value(1));
    /// ```
    #[allow(clippy::return_self_not_must_use, reason = "also called to set a field")]
    pub const fn replace(&mut self, value: T) -> Self {
        mem::replace(self, Value(value))
    }
}

impl<T> OptionalValue<&T> {
    /// Clones the borrowed value, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(&vec![1]).cloned(), Value(vec![1]));
    /// ```
    #[must_use]
    pub fn cloned(self) -> OptionalValue<T>
    where
        T: Clone,
    {
        self.map(T::clone)
    }

    /// Copies the borrowed value, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value(&1).copied(), Value(1));
    /// ```
    #[must_use]
    pub fn copied(self) -> OptionalValue<T>
    where
        T: Copy,
    {
        self.map(|value| *value)
    }
}

impl<T, E> OptionalValue<Result<T, E>> {
    /// Moves an error outside, keeping the state.
    ///
    /// ```
    /// # use optional_values::OptionalValue::{self, *};
    /// assert_eq!(Value("7").map(str::parse::<u8>).transpose(), Ok(Value(7)));
    /// assert_eq!(Null.map(str::parse::<u8>).transpose(), Ok(Null));
    /// ```
    ///
    /// # Errors
    ///
    /// If the value is an error.
    pub fn transpose(self) -> Result<OptionalValue<T>, E> {
        match self {
            Unspecified => Ok(Unspecified),
            Null => Ok(Null),
            Value(result) => result.map(Value),
        }
    }
}

impl<T> From<T> for OptionalValue<T> {
    fn from(value: T) -> Self {
        Value(value)
    }
}

impl From<&str> for OptionalValue<String> {
    fn from(text: &str) -> Self {
        Value(text.into())
    }
}

impl<T> From<OptionalValue<T>> for Option<Option<T>> {
    fn from(value: OptionalValue<T>) -> Self {
        value.into_specified()
    }
}
