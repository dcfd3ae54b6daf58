//! Recognising a missing key.
//!
//! For a key that is absent, serde's derive calls the field's `Deserialize` with a stand-in, which
//! answers every request but one for an option with `Error::missing_field`.

use alloc::string::ToString;

use serde::de;

/// Whether `D` is serde's stand-in. This folds to a constant, and saves building an error.
///
/// Neither serde nor the compiler promises the name. If it changes, [`is_missing_field`] gives the
/// same answer more slowly.
#[inline]
pub(crate) fn is_stand_in<D>() -> bool {
    core::any::type_name::<D>()
        .starts_with("serde::private::de::missing_field::MissingFieldDeserializer<")
}

/// Whether `error` reads as `E::missing_field` does. Each format words that in its own way.
#[cold]
pub(crate) fn is_missing_field<E: de::Error>(error: &E) -> bool {
    const MARKER: &str = "optional_values_marker";

    let template = E::missing_field(MARKER).to_string();
    let Some((before, after)) = template.split_once(MARKER) else {
        return false;
    };
    error.to_string().strip_prefix(before).is_some_and(|rest| rest.ends_with(after))
}
