//! From the bytes of a body to a type.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::Display;

use serde::de::{DeserializeOwned, IgnoredAny};

use super::monitor::Monitor;
use super::{Errors, collect, decode, mismatch, structure};
use crate::wire::watch::{Watch, Watched};
use crate::{Error, ErrorKind, path};

/// Parses a JSON body as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
///
/// It is stricter than `serde_json::from_slice`: a key that appears twice is refused in any object,
/// and so is nesting beyond 127 levels, even under a key that `T` ignores. A good body takes one
/// pass; paths are found only after a failure.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, json};
///
/// #[derive(Debug, OptionalFields)]
/// struct Update {
///     tags: OptionalValue<Vec<String>>,
/// }
///
/// assert!(json::read::<Update>(b"\xEF\xBB\xBF{\"tags\":null}")?.tags.is_null());
/// assert_eq!(json::read::<Update>(br#"{"tags":["a",2]}"#).unwrap_err().path(), "tags.1");
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// If the body is empty, in another encoding, malformed or followed by more text, or does not fit
/// `T`. The error has the field's path. Serde buffers what lies under `flatten` or in an untagged
/// or internally tagged enum, and hides the keys inside. There the path runs only through
/// types that derive `OptionalFields`.
pub fn read<T: DeserializeOwned>(body: &[u8]) -> Result<T, Error> {
    read_or(body, |_, error| error)
}

/// [`read`], with every error at once.
///
/// It goes on after a bad member of a DTO, a list or a map, at any depth, and stops at 50 errors.
/// A struct under serde's own derive, a tuple, and whatever is in an untagged or internally tagged
/// enum give only their first. So does a body that is not well-formed.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, json};
///
/// #[derive(Debug, OptionalFields)]
/// #[serde(deny_unknown_fields)]
/// struct Update {
///     email: OptionalValue<String>,
///     scores: OptionalValue<Vec<u8>>,
/// }
///
/// let errors = json::read_all::<Update>(br#"{"emial":null,"scores":[300,1,"x"]}"#).unwrap_err();
/// assert!(errors.iter().map(|error| error.path()).eq(["emial", "scores.0", "scores.2"]));
/// assert!(errors.first().message().contains("did you mean `email`"));
/// ```
///
/// # Errors
///
/// When `read` fails. The list has an error with the same path and kind as that one.
pub fn read_all<T: DeserializeOwned>(body: &[u8]) -> Result<T, Errors> {
    read_or(body, |text, first| collect::errors::<T>(text).finish_with(first))
}

/// Reads the body in one pass. If that fails or leaves doubts, reads it again to find out why. For
/// a well-formed body that does not fit `T`, `explain` gets the text and the first error.
#[inline]
fn read_or<T: DeserializeOwned, E: From<Error>>(
    body: &[u8],
    explain: fn(&str, Error) -> E,
) -> Result<T, E> {
    let text = decode::text(body)?;
    if let Some(value) = in_one_pass(&text) {
        return Ok(value);
    }
    if in_one_pass::<IgnoredAny>(&text).is_none() {
        structure::check(&text)?;
    }
    with_care(&text, |parser| serde_path_to_error::deserialize(parser))
        .map_err(|first| explain(&text, first))
}

/// `None` unless the body is certainly good.
#[inline]
fn in_one_pass<T: DeserializeOwned>(text: &str) -> Option<T> {
    let (mut parser, monitor) = (Parser::from_str(text), Monitor::<false>::default());
    let value = T::deserialize(Watched(&mut parser, &monitor)).ok();
    value.filter(|_| parser.end().is_ok() && !monitor.has_doubts())
}

/// [`read`], and the paths of the keys that `T` ignored.
///
/// A misspelt key is otherwise just an absent field. Keys are not listed for a struct that has a
/// `flatten` field, nor inside an untagged or internally tagged enum.
///
/// ```
/// use optional_values::{OptionalFields, OptionalValue, json};
///
/// #[derive(OptionalFields)]
/// struct Update {
///     email: OptionalValue<String>,
/// }
///
/// let (update, unknown) = json::read_with_unknown::<Update>(br#"{"Email":null}"#)?;
/// assert!(update.is_empty());
/// assert_eq!(unknown, ["Email"]);
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// # Errors
///
/// As [`read`], or if the paths longer than 256 bytes total more than 16 MiB.
pub fn read_with_unknown<T: DeserializeOwned>(body: &[u8]) -> Result<(T, Vec<String>), Error> {
    let text = decode::text(body)?;
    structure::check(&text)?;
    let (mut unknown, mut budget) = (Ok(Vec::new()), path::Budget::default());
    let mut record = |ignored: serde_ignored::Path<'_>| {
        if let Ok(paths) = &mut unknown {
            let mut path = ignored_path(&ignored);
            path.shrink_to_fit();
            match budget.spend(path.len()) {
                Ok(()) => paths.push(path),
                Err(error) => unknown = Err(error),
            }
        }
    };
    let value = with_care(&text, |parser| {
        serde_path_to_error::deserialize(serde_ignored::Deserializer::new(parser, &mut record))
    })?;
    Ok((value, unknown?))
}

/// Whether `D` is one of the readers that find the path of an error for this module.
#[cfg(feature = "derive")]
pub(crate) fn is_own_reader<'de, D: serde::Deserializer<'de>>() -> bool {
    use crate::wire::{channel::Failure, names};

    names::mentions::<D, Monitor<true>>() || names::is_same::<D::Error, Failure>()
}

type Parser<'a> = serde_json::Deserializer<serde_json::de::StrRead<'a>>;

/// Sets a flag if the outermost value fails.
#[derive(Clone, Copy)]
struct Outermost<'a>(&'a Cell<bool>);

impl Watch<'_> for Outermost<'_> {
    fn failed(self, _: &dyn Display) {
        self.0.set(true);
    }
}

/// Runs `read` on a well-formed body, and finds the path of its error.
fn with_care<'de, T: DeserializeOwned>(
    text: &'de str,
    read: impl FnOnce(
        Watched<Watched<&mut Parser<'de>, &Monitor<true>>, Outermost<'_>>,
    ) -> Result<T, serde_path_to_error::Error<serde_json::Error>>,
) -> Result<T, Error> {
    let (mut parser, monitor, gave_up) =
        (Parser::from_str(text), Monitor::default(), Cell::new(false));
    let value =
        read(Watched(Watched(&mut parser, &monitor), Outermost(&gave_up))).map_err(|error| {
            // `serde_path_to_error` keeps the path of the first failure, even if a type swallowed
            // that one.
            let collected = monitor.has_recovered().then(|| collect::errors::<T>(text).list);
            let first = collected.into_iter().flatten().next();
            first.unwrap_or_else(|| mismatch::tracked(&error, text))
        })?;
    // If a type goes on after an error inside a list or an object, the parser may take the rest of
    // that list or object for members of its parent.
    if !gave_up.get() && (monitor.is_stuck() || monitor.has_doubts() && parser.end().is_err()) {
        let problem = "a list or an object does not fit its type, and cannot be skipped";
        return Err(Error::new(ErrorKind::InvalidValue, problem));
    }
    Ok(value)
}

fn ignored_path(ignored: &serde_ignored::Path<'_>) -> String {
    use serde_ignored::Path;

    match ignored {
        Path::Root => String::new(),
        Path::Seq { parent, index } => {
            let mut path = ignored_path(parent);
            path::push_index(&mut path, *index);
            path
        }
        Path::Map { parent, key } => {
            let mut path = ignored_path(parent);
            path::push_key(&mut path, key);
            path
        }
        Path::Some { parent }
        | Path::NewtypeStruct { parent }
        | Path::NewtypeVariant { parent } => ignored_path(parent),
    }
}
