//! What we know about other libraries: one file for each, with a table of its attributes.

pub(crate) mod forward;
mod garde;
mod library;
mod mirror;
mod schemars;
mod sea_orm;
pub(crate) mod serde_with;
pub(crate) mod sqlx;
mod stand_ins;
mod ts_rs;
mod utoipa;
mod validator;

use proc_macro2::TokenStream;

use crate::diagnostics::Diagnostics;
use crate::emit;
use crate::model::{Field, Struct};

/// The impls that a DTO's options ask for, and what goes beside their scope.
pub(crate) fn for_dto(input: &Struct<'_>, errors: &mut Diagnostics) -> (TokenStream, TokenStream) {
    let options = &input.optional;
    let mut items = TokenStream::new();
    items.extend(options.schemars.map(|_| schemars::expand(input, errors)));
    items.extend(options.utoipa.map(|_| utoipa::expand(input, errors)));
    let (ts, export) = options.ts.map(|_| ts_rs::expand(input, errors)).unzip();
    items.extend(ts);

    let mut checks: TokenStream =
        input.sound_fields().filter_map(validator::refuse_must_match).collect();
    if !items.is_empty() {
        checks.extend(mirror::on_the_wire(input).map(emit::confirm_spelling));
    }
    items.extend(emit::assertions(input, input.generics, &checks));

    serde_with::check(input, errors);
    let warnings = [schemars::warnings, utoipa::warnings, ts_rs::warnings, sea_orm::warnings]
        .map(|warnings| warnings(input));
    (
        items,
        emit::warnings(input, &warnings.into_iter().collect()).into_iter().chain(export).collect(),
    )
}

/// The impls that a patch has for other libraries.
pub(crate) fn for_patch(input: &Struct<'_>) -> Option<TokenStream> {
    sqlx::unmodelled_newtype(input)
}

/// A statement to run once the struct is in `__place`.
pub(crate) fn after_reading(input: &Struct<'_>, field: &Field<'_>) -> Option<TokenStream> {
    validator::require_reportable(input, field)
}

/// Whether rules may run inside the field.
pub(crate) fn has_rules(input: &Struct<'_>, field: &Field<'_>) -> bool {
    garde::dives(field) || validator::dives(input, field)
}
