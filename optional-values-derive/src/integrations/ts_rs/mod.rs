//! ts-rs 12. Its attributes reach a generated patch with or without the feature.

#[cfg(feature = "ts-rs")]
pub(super) mod expand;

use super::library::{Class, Library, NOT_THE_WIRE, Table};

pub(super) const LIBRARY: Library = Library {
    namespace: "ts",
    on_struct: Table(&[
        (Class::Honoured, "crate as type rename export export_to concrete bound"),
        (Class::Harmless, "optional_fields"),
        (NOT_THE_WIRE, "rename_all rename_all_fields tag content untagged repr"),
    ]),
    on_field: Table(&[
        (Class::Honoured, "as type inline skip"),
        // We work this out from the field's own type and attributes.
        (Class::Harmless, "optional"),
        (NOT_THE_WIRE, "rename flatten"),
    ]),
};
