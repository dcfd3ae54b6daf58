//! Another library's attributes. Each is honoured, known to be harmless, or warned about.

use syn::Attribute;

use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// It has its meaning here too, on a DTO and on a generated patch.
    Honoured,
    /// It is honoured, but checks a whole value. So it cannot go on a `nested` patch, which holds
    /// only a part.
    OfValue,
    /// It is honoured on a DTO. It cannot go on a patch, because it is about absence, which there
    /// means "leave it alone".
    OfAbsence,
    /// It changes nothing that we do.
    Harmless,
    /// It cannot be honoured. The text says why.
    Warned(&'static str),
}

/// The names in each class, separated by spaces.
pub(super) struct Table(pub(super) &'static [(Class, &'static str)]);

pub(super) struct Library {
    pub(super) namespace: &'static str,
    pub(super) on_struct: Table,
    pub(super) on_field: Table,
}

/// The class of an attribute that would make a schema describe other keys than the ones that are
/// read.
pub(super) const NOT_THE_WIRE: Class = Class::Warned(
    "could make the schema differ from what is really read, or be ignored; say it in \
     `#[serde(..)]` or `#[optional(..)]` instead",
);

impl Table {
    /// The class of an entry. `None` for an attribute that the library added after this table was
    /// written.
    pub(super) fn class(&self, entry: &Entry) -> Option<Class> {
        let row = self
            .0
            .iter()
            .find(|(_, names)| names.split_whitespace().any(|name| name == entry.name));
        row.map(|&(class, _)| class)
    }

    pub(super) fn check(&self, entries: &[Entry], errors: &mut Diagnostics) {
        for entry @ Entry { name, span, .. } in entries {
            match self.class(entry) {
                Some(Class::Warned(problem)) => errors.warn(*span, format_args!("`{name}` {problem}")),
                Some(_) => {}
                None => errors.warn(
                    *span,
                    format_args!(
                        "`{name}` is unknown to this crate, and may not have its effect; remove it, \
                         or check the result and add `#[allow(deprecated)]` to the struct"
                    ),
                ),
            }
        }
    }
}

impl Library {
    /// The entries of a struct, checked.
    pub(super) fn of_struct(&self, attrs: &[Attribute], errors: &mut Diagnostics) -> Vec<Entry> {
        let entries = attr::entries(attrs, self.namespace);
        self.on_struct.check(&entries, errors);
        entries
    }

    /// The entries of a field, checked.
    pub(super) fn of_field(&self, attrs: &[Attribute], errors: &mut Diagnostics) -> Vec<Entry> {
        let entries = attr::entries(attrs, self.namespace);
        self.on_field.check(&entries, errors);
        entries
    }
}
