//! Utoipa 6 and 5. Its attributes reach a generated patch with or without the feature.

#[cfg(feature = "utoipa")]
pub(super) mod expand;

use super::library::{Class, Library, NOT_THE_WIRE, Table};

pub(super) const LIBRARY: Library = Library {
    namespace: "schema",
    on_struct: Table(&[
        (
            Class::Honoured,
            "example examples xml title max_properties min_properties as default deprecated \
             description bound no_recursion",
        ),
        (NOT_THE_WIRE, "rename_all"),
    ]),
    on_field: Table(&[
        (
            Class::Honoured,
            "example examples value_type schema_with write_only read_only xml inline deprecated \
             ignore no_recursion extensions additional_properties",
        ),
        (
            Class::OfValue,
            "format multiple_of maximum minimum exclusive_maximum exclusive_minimum max_length \
             min_length pattern max_items min_items \
             content_encoding content_media_type",
        ),
        (Class::OfAbsence, "required default nullable"),
        (NOT_THE_WIRE, "rename"),
    ]),
};
