//! What would be lost if a value were sent as JSON, and read again.

use alloc::collections::BTreeMap;
use alloc::string::ToString;

use serde::Serialize;
use serde_json::Value;

use super::merge::new_member;
use crate::wire::inspect::outline;
use crate::wire::outline::Outline;
use crate::{Error, ErrorKind};

/// [`to_value`](super::to_value), where a float that JSON would turn into null is an error.
pub(crate) fn to_lossless_value<T: Serialize>(value: &T) -> Result<Value, Error> {
    let written = super::to_value(value)?;
    outline(value).as_ref().map_or(Ok(()), require_finite)?;
    Ok(written)
}

/// Returns an error at the first NaN or infinity.
pub(crate) fn require_finite(value: &Outline) -> Result<(), Error> {
    match value {
        Outline::NonFinite(float) => Err(Error::new(
            ErrorKind::Unwritable,
            format_args!("holds {float}, which would be read back as null"),
        )),
        Outline::List(items) => items.iter().enumerate().try_for_each(|(index, item)| {
            require_finite(item).map_err(|error| error.under_path(&index.to_string()))
        }),
        _ => value
            .members()
            .try_for_each(|(key, value)| require_finite(value).map_err(|error| error.under(key))),
    }
}

/// Returns an error at the first null entry of `new` that `old` does not have. A merge patch cannot
/// create one, because there null means "remove".
#[inline]
pub(crate) fn require_no_new_null(new: &Outline, old: Option<&Outline>) -> Result<(), Error> {
    let old: BTreeMap<_, _> = old.into_iter().flat_map(Outline::members).collect();
    new.members().try_for_each(|(key, new)| {
        match (new, old.get(key).copied()) {
            (Outline::NullEntry, Some(Outline::NullEntry)) => Ok(()),
            (Outline::NullEntry, _) => new_member(&Value::Null).map(drop),
            (new, old) => require_no_new_null(new, old),
        }
        .map_err(|error| error.under(key))
    })
}
