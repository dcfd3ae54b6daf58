//! What we know about other libraries: one file for each, with a table of its attributes.

pub(crate) mod diesel;
pub(crate) mod forward;
mod garde;
mod library;
#[cfg(any(feature = "schemars", feature = "ts-rs", feature = "utoipa"))]
mod mirror;
pub(crate) mod orms;
mod schemars;
pub(crate) mod serde_with;
pub(crate) mod sqlx;
#[cfg(any(feature = "ts-rs", feature = "utoipa"))]
mod stand_ins;
mod ts_rs;
mod utoipa;
mod validator;

use proc_macro2::TokenStream;

use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::{attr, emit};

/// Which major version of a library the code is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Newest,
    Earlier,
}

impl Version {
    /// The versions whose options the user has written.
    fn chosen(newest: attr::Flag, earlier: attr::Flag) -> impl Iterator<Item = Self> {
        newest.map(|_| Self::Newest).into_iter().chain(earlier.map(|_| Self::Earlier))
    }
}

/// The impls that a DTO's options ask for. The first stream goes inside the derive's `const _`
/// scope, and the second beside it.
pub(crate) fn for_dto(input: &Input<'_>, errors: &mut Diagnostics) -> (TokenStream, TokenStream) {
    let [mut items, mut beside, mut warnings] = [(); 3].map(|()| TokenStream::new());
    #[cfg(feature = "schemars")]
    {
        for version in Version::chosen(input.optional.schemars, input.optional.schemars_0_8) {
            items.extend(schemars::expand::expand(input, version, errors));
        }
        warnings.extend(schemars::expand::warnings(input));
    }
    #[cfg(feature = "utoipa")]
    {
        for version in Version::chosen(input.optional.utoipa, input.optional.utoipa_5) {
            items.extend(utoipa::expand::expand(input, version, errors));
        }
        warnings.extend(utoipa::expand::warnings(input));
    }
    #[cfg(feature = "ts-rs")]
    {
        let (ts, export) = input.optional.ts.map(|_| ts_rs::expand::expand(input, errors)).unzip();
        items.extend(ts);
        beside.extend(export);
        warnings.extend(ts_rs::expand::warnings(input));
    }
    warnings.extend(orms::warnings(input));

    let mut checks = input.sound_fields().filter_map(validator::refuse_must_match).into_stream();
    if !items.is_empty() {
        checks.extend(input.on_the_wire().map(emit::confirm_spelling).into_vec());
    }
    items.extend(emit::assertions(input, input.generics, &checks));
    beside.extend(emit::warnings(input, &warnings));
    serde_with::check(input, errors);
    (items, beside)
}

/// A statement to run once the struct is in `__place`.
pub(crate) fn after_reading(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    validator::require_reportable(input, field)
}

/// Whether rules may run inside the field.
pub(crate) fn has_rules(input: &Input<'_>, field: &Field<'_>) -> bool {
    garde::dives(field) || validator::dives(input, field)
}

pub(crate) fn is_validated(field: &Field<'_>) -> bool {
    [garde::LIBRARY, validator::LIBRARY]
        .iter()
        .any(|library| attr::named(field.attrs, library.namespace).next().is_some())
}
