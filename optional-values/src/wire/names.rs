//! What serde tells in no other way than by the name of a type.
//!
//! Neither the compiler nor another crate promises a name, so each answer has a test that fails if
//! it changes.
#![cfg_attr(not(feature = "derive"), allow(dead_code))]

use core::any::type_name;

/// `TypeId` would need both to be `'static`. This folds to a constant.
#[inline]
pub(crate) fn is_same<A, B>() -> bool {
    type_name::<A>() == type_name::<B>()
}

/// Whether the format with the error type `E` is known to have a null. Others, such as TOML, leave a
/// member out to say `None`. The binary ones are here because serde's buffers pass for text.
pub(crate) fn has_null<E>() -> bool {
    const FORMATS: [&str; 9] =
        ["json", "yaml", "yml", "norway", "saphyr", "rmp", "cbor", "ciborium", "bson"];

    let krate = type_name::<E>().split("::").next().unwrap_or_default();
    krate == env!("CARGO_CRATE_NAME") || FORMATS.iter().any(|word| krate.contains(word))
}
