//! From the bytes of a body to a type.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::{DeserializeOwned, Deserializer};

use super::{decode, errors, structure};
use crate::{Error, path};

/// Parses a JSON body as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
///
/// It is stricter than `serde_json::from_slice`, and reads the text twice to be so: a key that
/// appears twice is refused in any object, and so is nesting beyond 127 levels, even under a key
/// that `T` ignores.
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
    let text = decode::text(body)?;
    structure::check(&text)?;
    typed(&mut serde_json::Deserializer::from_str(&text), &text)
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
/// As [`read`].
pub fn read_with_unknown<T: DeserializeOwned>(body: &[u8]) -> Result<(T, Vec<String>), Error> {
    let text = decode::text(body)?;
    structure::check(&text)?;
    let mut unknown = Vec::new();
    let mut record = |ignored: serde_ignored::Path<'_>| unknown.push(ignored_path(&ignored));
    let mut parser = serde_json::Deserializer::from_str(&text);
    let value = typed(serde_ignored::Deserializer::new(&mut parser, &mut record), &text)?;
    Ok((value, unknown))
}

fn typed<'de, T: DeserializeOwned>(
    parser: impl Deserializer<'de, Error = serde_json::Error>,
    text: &str,
) -> Result<T, Error> {
    serde_path_to_error::deserialize(parser).map_err(|error| errors::mismatch(&error, text))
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
