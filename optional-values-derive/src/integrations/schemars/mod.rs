//! Schemars 1 and 0.8. Its attributes reach a generated patch with or without the feature.

#[cfg(feature = "schemars")]
pub(super) mod expand;

use super::library::{Class, Library, NOT_THE_WIRE, Table};

pub(super) const LIBRARY: Library = Library {
    namespace: "schemars",
    on_struct: Table(&[
        (
            Class::Honoured,
            "title description example extend transform crate rename inline bound with schema_with",
        ),
        (Class::Harmless, "_unstable_ref_variants rename_all_fields"),
        (
            NOT_THE_WIRE,
            "rename_all deny_unknown_fields tag content untagged default transparent remote \
             from try_from into",
        ),
    ]),
    on_field: Table(&[
        (
            Class::Honoured,
            "title description example extend transform with schema_with serialize_with bound skip \
             skip_serializing skip_deserializing",
        ),
        (Class::OfValue, "length range pattern regex contains inner email url ip ipv4 ipv6"),
        (Class::OfAbsence, "required default skip_serializing_if"),
        (NOT_THE_WIRE, "rename flatten"),
    ]),
};
