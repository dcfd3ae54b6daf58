//! Diesel 2's attributes, read as its own derives read them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitStr, Meta, Path};

use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::Input;
use crate::types;

/// The entries of each `#[diesel(..)]` in `attrs`, and then in `more`. They are in reverse order, so that
/// `attr::find` gives the last, which is the one that Diesel follows.
pub(crate) fn entries(attrs: &[Attribute], more: &[Meta]) -> Vec<Entry> {
    let metas = attrs.iter().map(|attr| &attr.meta).chain(more);
    let mut entries =
        metas.flat_map(|meta| attr::split(modern_form(meta).unwrap_or_default())).into_vec();
    entries.reverse();
    entries
}

/// What one of Diesel's attributes says, as it is written inside `#[diesel(..)]`. Diesel 1 had an attribute
/// for each setting, such as `#[table_name = "users"]`, and Diesel 2 still reads those.
fn modern_form(meta: &Meta) -> Option<TokenStream> {
    let name = meta.path().get_ident()?;
    match meta {
        Meta::List(list) if name == "diesel" => Some(list.tokens.clone()),
        Meta::List(_) if name == "primary_key" => Some(quote!(#meta)),
        Meta::NameValue(_) if name == "column_name" => Some(quote!(#meta)),
        Meta::NameValue(_) if name == "table_name" => {
            let table: syn::Path = attr::split(quote!(#meta)).first()?.code()?;
            Some(quote!(#name = #table))
        }
        Meta::List(list) if name == "changeset_options" => {
            let is_on: syn::LitBool = attr::split(list.tokens.clone()).first()?.code()?;
            Some(quote!(treat_none_as_null = #is_on))
        }
        _ => None,
    }
}

/// What a field's `column_name` says.
pub(crate) fn column_name(on_field: &[Entry]) -> Option<String> {
    let value = attr::find(on_field, "column_name")?.value();
    let quoted = syn::parse2::<LitStr>(value.clone()).map(|text| text.value());
    quoted.or_else(|_| syn::parse2::<Ident>(value).map(|name| name.unraw().to_string())).ok()
}

/// Whether Diesel takes `column` for a part of the primary key, which it never writes.
pub(crate) fn is_key(on_struct: &[Entry], column: &str) -> bool {
    match attr::find(on_struct, "primary_key") {
        Some(key) => types::mentions(&key.arguments(), &|word| word.unraw() == column),
        None => column == "id",
    }
}

/// Diesel's `AsChangeset` cannot store an `OptionalValue`, unless it is told to convert or embed the
/// field. Takes that derive off a generated patch, so that ours is the only error.
pub(crate) fn refuse_on_patch(input: &mut Input<'_>, errors: &mut Diagnostics) {
    let converts = |word: &Ident| word == "serialize_as" || word == "embed";
    if input.fields.iter().flat_map(|field| field.attrs).any(|it| types::mentions(it, &converts)) {
        return;
    }
    let is_diesels = |derive: &mut Path| types::mentions(derive, &|word| word == "AsChangeset");
    for derive in input.patch.derives.extract_if(.., is_diesels) {
        errors.at(
            derive.span(),
            "Diesel cannot store a generated patch; give the model `#[derive(Changeset)]` and \
             `#[changeset(diesel)]`, apply the patch to a `Tracked` model, and store its `changeset()`",
        );
    }
}
