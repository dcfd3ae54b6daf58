//! `serde_with` 3. Its attribute macros rewrite a struct into serde's attributes, which we honour.
//! They can do so only if they stand above the derive.

use super::library::{Class, Library, Table};
use crate::diagnostics::Diagnostics;
use crate::model::{Field, Input};
use crate::types;

const LIBRARY: Library = Library {
    namespace: "serde_as",
    on_struct: Table(&[]),
    on_field: Table(&[
        (Class::Honoured, "as r#as serialize_as deserialize_as"),
        (Class::Harmless, "no_default"),
    ]),
};

/// `skip_serializing_none` is harmless in either place: a `None` is left out anyway.
const MACROS: [&str; 2] = ["serde_as", "apply"];

pub(crate) fn check(input: &Input<'_>, errors: &mut Diagnostics) {
    for attribute in input.attrs {
        let path = &attribute.path().segments;
        let is_theirs = |name: &&&str| {
            path.last().is_some_and(|last| last.ident == name)
                && (**name != "apply" || path[0].ident == "serde_with")
        };
        if let Some(name) = MACROS.iter().find(is_theirs) {
            errors.warn(
                path[0].ident.span(),
                format_args!(
                    "`{name}` has no effect on a derive that comes before it; move it above the \
                 `derive`"
                ),
            );
        }
    }
    for field in input.sound_fields() {
        LIBRARY.of_field(field.attrs, errors);
    }
}

/// Whether the field's codec turns an error into `None`, where the runtime cannot see that happen.
pub(crate) fn hides_errors(field: &Field<'_>) -> bool {
    field.patch.hides_errors.is_some()
        || types::mentions(&field.serde.with.read, &|word| word == "DefaultOnError")
}
