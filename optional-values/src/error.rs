//! The one error type.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::{self, Display};

/// What went wrong, and at which field. Its message is fit for a 4xx response.
///
/// ```
/// use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
///
/// #[derive(Debug, OptionalFields)]
/// struct Update {
///     #[optional(not_null)]
///     name: OptionalValue<String>,
/// }
///
/// let error = json::read::<Update>(br#"{"name":null}"#).unwrap_err();
/// assert_eq!((error.path(), error.kind()), ("name", ErrorKind::NullNotAllowed));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: String,
    message: String,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The body is neither UTF-8 nor UTF-16.
    Encoding,
    /// The body is empty, or only white space.
    EmptyBody,
    /// The body is not well-formed JSON, or is cut short.
    Syntax,
    /// Text follows the JSON value.
    TrailingText,
    /// A limit on depth or size was reached.
    LimitExceeded,
    /// A value has the wrong type, or is out of range.
    InvalidValue,
    /// A field that cannot be null is null.
    NullNotAllowed,
    /// A required field is absent.
    MissingField,
    /// A key appears twice.
    DuplicateField,
    /// A key is not one that the type accepts.
    UnknownField,
    /// A value could not be serialized, or bound to a query.
    Unwritable,
    /// A converter or a registered function refused a value.
    Conversion,
    /// No merge patch has the effect that was asked for.
    Inexpressible,
    /// A path breaks the path syntax, or leaves a gap in an array.
    InvalidPath,
    /// Two keys or paths claim the same place.
    Conflict,
    /// A mapping's spec is wrong. The path points into the spec.
    InvalidSpec,
    /// A field may not be changed: it is immutable, or not among the paths allowed.
    Forbidden,
    /// A value breaks a rule of garde or validator, or one of the handler's own.
    Rule,
}

impl Error {
    /// The field, as wire names joined by dots; empty at the root.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The cause.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without the path, for responses that list the two apart.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self(Box::new(Details { kind, path: String::new(), message: alloc::format!("{message}") }))
    }

    #[cfg(any(feature = "derive", feature = "json"))]
    #[cold]
    pub(crate) fn would_revive() -> Self {
        Self::new(
            ErrorKind::Inexpressible,
            "is discarded and then merged into; a single patch would bring its old members back",
        )
    }

    #[cfg(feature = "derive")]
    #[cold]
    pub(crate) fn null_not_allowed() -> Self {
        Self::new(ErrorKind::NullNotAllowed, "cannot be null")
    }

    #[cfg(feature = "derive")]
    #[cold]
    pub(crate) fn immutable() -> Self {
        Self::new(ErrorKind::Forbidden, "cannot be changed once it is created")
    }

    /// Moves the error below `key`. Paths are built as errors travel outwards, so that success
    /// costs nothing.
    #[cfg(any(feature = "derive", feature = "json"))]
    #[cold]
    pub(crate) fn under(self, key: &str) -> Self {
        self.under_path(&crate::path::escape_key(key))
    }

    /// Moves the error below a whole path.
    #[cold]
    pub(crate) fn under_path(mut self, parent: &str) -> Self {
        crate::path::prepend(&mut self.0.path, parent);
        self
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path().is_empty() {
            write!(formatter, "{}: ", self.path())?;
        }
        formatter.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.kind())
            .field("path", &self.path())
            .field("message", &self.message())
            .finish()
    }
}

impl core::error::Error for Error {}
