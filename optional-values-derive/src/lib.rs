//! The derive macros of `optional-values`. Depend on that crate, which re-exports them.
//!
//! Each derive is the same pipeline: `attr` reads the attributes, `model` gathers them, `valid`
//! checks them, and the derive's own module expands. Expansion cannot fail, and runs after errors
//! too, so that the rest of the user's program still type-checks.
#![forbid(unsafe_code)]
#![cfg_attr(
    not(all(
        feature = "schemars",
        feature = "sea-orm",
        feature = "sqlx",
        feature = "ts-rs",
        feature = "utoipa"
    )),
    allow(dead_code, reason = "some attributes and helpers serve one integration alone")
)]

mod attr;
mod changeset;
mod diagnostics;
mod emit;
mod fields;
mod gather;
mod guards;
mod integrations;
mod model;
mod patch;
mod patchable;
mod strategy;
mod types;
mod valid;

use proc_macro::TokenStream;

use crate::diagnostics::Diagnostics;
use crate::model::{Derive, Input};

#[doc = include_str!("fields/reference.md")]
#[proc_macro_derive(OptionalFields, attributes(optional, serde, patch, schemars, schema, ts))]
pub fn derive_optional_fields(input: TokenStream) -> TokenStream {
    run(input, Derive::OptionalFields, fields::derive)
}

#[doc = include_str!("patch/reference.md")]
#[proc_macro_derive(Patch, attributes(patch, optional, serde))]
pub fn derive_patch(input: TokenStream) -> TokenStream {
    run(input, Derive::Patch, patch::derive)
}

#[doc = include_str!("patchable/reference.md")]
#[proc_macro_derive(Patchable, attributes(patch, optional, serde, schemars, schema, sql, ts))]
pub fn derive_patchable(input: TokenStream) -> TokenStream {
    run(input, Derive::Patchable, patchable::derive)
}

#[doc = include_str!("changeset/reference.md")]
#[proc_macro_derive(
    Changeset,
    attributes(changeset, diesel, table_name, column_name, primary_key, changeset_options)
)]
pub fn derive_changeset(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = Diagnostics::default();
    let expansion = changeset::derive(&input, &mut errors);
    let mut output = errors.into_tokens(!model::allows_deprecated(&input.attrs));
    output.extend(expansion);
    output.into()
}

#[cfg(feature = "sqlx")]
#[doc = include_str!("integrations/sqlx/reference.md")]
#[proc_macro_derive(SqlUpdate, attributes(sql, sqlx, patch, optional, serde))]
pub fn derive_sql_update(input: TokenStream) -> TokenStream {
    run(input, Derive::SqlUpdate, |input, errors| {
        integrations::sqlx::expand::derive(input, &quote::quote!(v0_9), errors)
    })
}

/// The derive `SqlUpdate`, for sqlx 0.8. It takes the same attributes.
#[cfg(feature = "sqlx")]
#[proc_macro_derive(SqlUpdate0_8, attributes(sql, sqlx, patch, optional, serde))]
pub fn derive_sql_update_0_8(input: TokenStream) -> TokenStream {
    run(input, Derive::SqlUpdate, |input, errors| {
        integrations::sqlx::expand::derive(input, &quote::quote!(v0_8), errors)
    })
}

/// The derive that `Patchable` puts on the patch that it declares. It does the work of
/// `OptionalFields` and `Patch`. It also makes the other libraries' attributes legal there, so that
/// they reach those derives under whatever name they were imported.
#[doc(hidden)]
#[proc_macro_derive(
    GeneratedPatch,
    attributes(
        optional,
        serde,
        patch,
        schemars,
        schema,
        ts,
        sql,
        sqlx,
        garde,
        validate,
        absent_fields
    )
)]
pub fn derive_generated_patch(input: TokenStream) -> TokenStream {
    run(input, Derive::GeneratedPatch, |input, errors| {
        let mut items = patch::derive(input, errors);
        items.extend(fields::derive(input, errors));
        items
    })
}

/// Does nothing but make `#[serde(..)]` legal on a schema's mirror, for utoipa to read.
#[cfg(feature = "utoipa")]
#[doc(hidden)]
#[proc_macro_derive(AllowSerdeAttributes, attributes(serde))]
pub fn allow_serde_attributes(_: TokenStream) -> TokenStream {
    TokenStream::new()
}

fn run(
    input: TokenStream,
    derive: Derive,
    expand: fn(&mut Input<'_>, &mut Diagnostics) -> proc_macro2::TokenStream,
) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let absent = model::absent_fields(&input);
    let mut errors = Diagnostics::default();
    let mut model = Input::parse(&input, &absent, derive, &mut errors);
    valid::any_struct(&mut model, &mut errors);
    if derive == Derive::Patchable && attr::has(&input.attrs, "changeset", "diesel") {
        patchable::warn_of_keys(&model, &changeset::diesel_keys(&input), &mut errors);
    }
    let expansion = expand(&mut model, &mut errors);
    let mut output = errors.into_tokens(!model.is_quiet);
    output.extend(expansion);
    output.into()
}
