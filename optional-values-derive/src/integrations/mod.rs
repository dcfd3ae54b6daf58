//! What we know about other libraries: one file for each.

pub(crate) mod forward;
mod garde;
mod mirror;
mod schemars;
pub(crate) mod sqlx;
mod utoipa;
pub(crate) mod validator;

use proc_macro2::TokenStream;

use crate::emit;
use crate::model::{Field, Struct};

/// The impls that a DTO's options ask for.
pub(crate) fn expand(input: &Struct<'_>) -> TokenStream {
    let options = &input.optional;
    let mut items = TokenStream::new();
    items.extend(options.schemars.map(|_| schemars::expand(input)));
    items.extend(options.utoipa.map(|_| utoipa::expand(input)));

    let mut checks = TokenStream::new();
    if !items.is_empty() {
        checks.extend(mirror::on_the_wire(input).map(emit::confirm_spelling));
    }
    checks.extend(schemars::refuse_their_derive(input));
    checks.extend(utoipa::refuse_their_derive(input));
    items.extend(emit::assertions(input, input.generics, &checks));
    items
}

/// A statement to run once the struct is in `__place`.
pub(crate) fn after_reading(field: &Field<'_>) -> Option<TokenStream> {
    validator::require_reportable(field)
}
