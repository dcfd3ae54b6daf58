//! `Serialize` for `OptionalValue`.

use core::fmt;

use serde::ser::{self, Serialize, Serializer};

pub(crate) use super::non_null::NonNull;
use super::{NEWTYPE, presence_of};
use crate::{OptionalValue, Presence};

impl<T: Serialize> Serialize for OptionalValue<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(NEWTYPE, &Contents(self))
    }
}

struct Contents<'a, T>(&'a OptionalValue<T>);

impl<T: Serialize> Serialize for Contents<'_, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            OptionalValue::Value(value) => {
                serializer.serialize_some(&NonNull::<_>::new(value, Subject::Anonymous))
            }
            OptionalValue::Null => Null(NONE, Subject::Anonymous).serialize(serializer),
            OptionalValue::Unspecified => Err(ser::Error::custom(
                "an unspecified value cannot be written, only left out: derive `OptionalFields` in \
                 place of `Serialize`, or add \
                 `#[serde(skip_serializing_if = \"OptionalValue::is_unspecified\")]` to the field",
            )),
        }
    }
}

/// What an error is about. Only our derive knows the names of fields.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Anonymous,
    #[cfg(feature = "derive")]
    Field(&'static str),
}

impl fmt::Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Anonymous => formatter.write_str("an `OptionalValue`"),
            #[cfg(feature = "derive")]
            Self::Field(name) => write!(formatter, "field `{name}`"),
        }
    }
}

/// A null that the format must not drop. `T` is the value that serializes as null.
pub(crate) struct Null<T>(pub(crate) T, pub(crate) Subject);

/// The usual way to write null.
pub(crate) const NONE: Option<()> = None;

impl<T: Serialize> Serialize for Null<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let human_readable = serializer.is_human_readable();
        match self.0.serialize(serializer) {
            // If TOML gets its own error back, it leaves the key out. With any other error it
            // fails, as we want.
            Err(error) if human_readable => Err(unwritten_null(self.1, &error)),
            result => result,
        }
    }
}

#[cold]
fn unwritten_null<E: ser::Error>(subject: Subject, error: &E) -> E {
    E::custom(format_args!(
        "{subject} is null, which could not be written: {error}; if the format has no null, mark \
         the field `#[optional(empty_as_null)]`, or save the model in place of the patch"
    ))
}

/// The content of an enum variant. If that is null, TOML would leave it out, and the variant's name
/// with it. This makes it an error.
pub(crate) struct Content<'a, T: ?Sized>(pub(crate) &'a T, pub(crate) Subject);

impl<T: ?Sized + Serialize> Serialize for Content<'_, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let human_readable = serializer.is_human_readable();
        match self.0.serialize(serializer) {
            // Ask only after a failure, so that a good value is serialized once.
            Err(error) if human_readable && presence_of(self.0) == Presence::Null => {
                Err(unwritten_null(self.1, &error))
            }
            result => result,
        }
    }
}

/// The same, for the variants of a generated patch, which serde's derive writes.
#[cfg(feature = "derive")]
#[allow(clippy::missing_errors_doc)]
pub fn write_content<T: Serialize, S: Serializer>(content: &T, to: S) -> Result<S::Ok, S::Error> {
    Content(content, Subject::Anonymous).serialize(to)
}
