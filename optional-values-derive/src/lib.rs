//! The derive macros of `optional-values`. Depend on that crate, which re-exports them.
//!
//! Each derive is the same pipeline: `attr` reads the attributes, `model` gathers them, `valid`
//! checks them, and the derive's own module expands. Expansion cannot fail, and runs after errors
//! too, so that the rest of the user's program still type-checks.
#![forbid(unsafe_code)]

mod attr;
mod emit;
mod errors;
mod fields;
mod integrations;
mod model;
mod patch;
mod patchable;
mod types;
mod valid;

use proc_macro::TokenStream;

use crate::errors::Errors;
use crate::model::Struct;

#[doc = include_str!("fields/reference.md")]
#[proc_macro_derive(OptionalFields, attributes(optional, serde, patch, schemars, schema))]
pub fn derive_optional_fields(input: TokenStream) -> TokenStream {
    run(input, "OptionalFields", fields::derive)
}

#[doc = include_str!("patch.md")]
#[proc_macro_derive(Patch, attributes(patch, optional, serde))]
pub fn derive_patch(input: TokenStream) -> TokenStream {
    run(input, "Patch", patch::derive)
}

#[doc = include_str!("patchable/reference.md")]
#[proc_macro_derive(Patchable, attributes(patch, optional, serde, schemars, schema, sql))]
pub fn derive_patchable(input: TokenStream) -> TokenStream {
    run(input, "Patchable", patchable::derive)
}

#[doc = include_str!("integrations/sqlx.md")]
#[proc_macro_derive(SqlUpdate, attributes(sql, patch, optional, serde))]
pub fn derive_sql_update(input: TokenStream) -> TokenStream {
    run(input, "SqlUpdate", integrations::sqlx::derive)
}

/// Does nothing but make `#[serde(..)]` legal on a schema's mirror, for utoipa to read.
#[doc(hidden)]
#[proc_macro_derive(AllowSerdeAttributes, attributes(serde))]
pub fn allow_serde_attributes(_: TokenStream) -> TokenStream {
    TokenStream::new()
}

fn run(
    input: TokenStream,
    name: &str,
    derive: fn(&mut Struct<'_>, &mut Errors) -> proc_macro2::TokenStream,
) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = Errors::default();
    let mut model = Struct::parse(&input, name, &mut errors);
    valid::any_struct(&mut model, &mut errors);
    let expansion = derive(&mut model, &mut errors);
    let mut output = errors.into_tokens();
    output.extend(expansion);
    output.into()
}
