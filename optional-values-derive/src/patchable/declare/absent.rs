//! `#[absent_fields(..)]`: the hidden attribute that tells a generated patch what its model has
//! besides.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::field::names;
use crate::gather::Gather;
use crate::integrations::forward::Forwarder;
use crate::model::{Field, Input, Style, TAG};
use crate::{attr, types};

/// The attribute, or `None` if the patch has every field of its model.
pub(super) fn attribute(input: &Input<'_>, forwarder: &mut Forwarder<'_>) -> Option<TokenStream> {
    let fields = input.fields.iter().filter_map(|field| absent(input, field, forwarder));
    let entries = fields.chain(own_tag(input)).into_vec();
    (!entries.is_empty()).then(|| quote!(#[absent_fields(#(#entries),*)]))
}

/// An entry of `#[absent_fields]`, for a field that the patch leaves out but must know of.
///
/// The key of a `read_only` field is accepted. The key of a skipped field must stay out of a
/// flattened map. And the column of either is cleared when its parent is.
fn absent(
    input: &Input<'_>,
    field: &Field<'_>,
    forwarder: &mut Forwarder<'_>,
) -> Option<TokenStream> {
    let Field { ident, ty, .. } = Some(field)
        .filter(|field| field.is_skipped() && !field.broken && input.style == Style::Named)?;
    let (mut names, columns) = (names(field), forwarder.columns(field));
    let declaration = if field.patch.read_only.is_some() {
        // A client sends the field back under the name that it was serialized with.
        let name = &field.name;
        let is_taken = input.fields.iter().any(|other| other.keys().any(|key| key == name));
        names.extend((!is_taken).then(|| quote!(alias = #name)));
        let (docs, inherited) = (attr::copied(field.attrs, "doc"), forwarder.schemas(field, false));
        quote!(#docs #inherited #[serde(#(#names),*)] #[patch(read_only)] #ident: #ty)
    } else if field.is_flattened() && field.whole_codec().is_none() {
        quote!(#[serde(flatten)] #[patch(skip)] #ident: #ty)
    } else {
        quote!(#[serde(#(#names),*)] #[patch(skip)] #ident: ())
    };
    let is_marker = types::is_named(ty, &["PhantomData"]) && !attr::has(field.attrs, "sql", "skip");
    let unstored = is_marker.then(|| quote!(#[sql(skip)]));
    Some(quote!(#columns #unstored #declaration))
}

/// An entry of `#[absent_fields]` for a struct's `#[serde(tag)]`. A client sends the tag back with
/// the rest, and it must be neither stored nor refused.
fn own_tag(input: &Input<'_>) -> Option<TokenStream> {
    let minds_unknown =
        input.serde.deny_unknown_fields.is_some() || input.fields.iter().any(Field::is_flattened);
    let tag = input.serde.tag.as_ref().filter(|_| minds_unknown && input.style == Style::Named)?;
    let (ident, krate) = (format_ident!("{TAG}"), input.krate());
    let is_taken = input.fields.iter().any(|field| field.keys().any(|key| *key == tag.value()));
    (!is_taken).then(
        || quote!(#[serde(rename = #tag)] #[patch(read_only)] #ident: #krate::__private::String),
    )
}
