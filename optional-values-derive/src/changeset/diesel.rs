//! `#[changeset(diesel)]`, for Diesel 2.
//!
//! Diesel's derive goes on a hidden copy of the changeset, whose fields are converted already. On
//! the changeset itself, it could not apply `serialize_as` to the value of a nullable column.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Generics, Meta, Type, parse_quote};

use super::row::{Row, RowField};
use crate::attr::{self, Entry};
use crate::gather::Gather;
use crate::{emit, types};

/// `impl AsChangeset`, for the changeset and for a reference to it.
pub(super) fn as_changeset(row: &Row<'_>, generics: &Generics) -> TokenStream {
    let on_model = attr::entries(&row.input.attrs, "diesel");
    let mut options = passed_on(&on_model, &row.options.attributes);
    if attr::find(&options, "table_name").is_none() {
        let table = default_table(&row.input.ident);
        options.extend(attr::split(quote!(table_name = #table)));
    }
    let written = row.columns.iter().filter(|column| column.is_stored()).into_vec();
    let (stored, conversions): (Vec<_>, Vec<_>) =
        written.iter().map(|column| converted(row, column, &on_model)).unzip();
    let (idents, attributes): (Vec<_>, Vec<_>) =
        written.iter().map(|column| (&column.ident, field_attribute(column))).unzip();
    let (marker, mark) = row
        .marker(&stored.iter().into_vec())
        .map(|ty| (quote!(#[diesel(skip_update)] __model: #ty), quote!(__model: __ov::PhantomData)))
        .unzip();

    let (name, vis, allowed) = (&row.name, &row.input.vis, emit::allowed(&row.input.attrs));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = row.without_self(where_clause);
    let as_changeset = quote!(diesel::query_builder::AsChangeset);
    let converted = quote!(<__Converted #arguments as #as_changeset>);
    let body = |fields: TokenStream| {
        quote! {
            type Target = #converted::Target;
            type Changeset = #converted::Changeset;

            fn as_changeset(self) -> #converted::Changeset {
                #converted::as_changeset(__Converted { #fields #mark })
            }
        }
    };
    let by_value = body(quote!(#(#idents: self.#idents #conversions,)*));
    let by_reference =
        body(quote!(#(#idents: ::core::clone::Clone::clone(&self.#idents) #conversions,)*));
    // With `for`, a bound may be false: the changeset of an embedded struct need not be `Clone`.
    let held = written.iter().map(|column| column.changed_type(&row.krate));
    let cloning =
        emit::bounded(generics, held.map(|ty| quote!(for<'__any> #ty: ::core::clone::Clone)));
    let cloning = row.without_self(&cloning.where_clause);
    quote! {
        #[derive(#as_changeset)]
        #[diesel(#(#options),*)]
        #allowed
        #vis struct __Converted #generics #where_clause {
            #(#attributes #idents: ::core::option::Option<#stored>,)*
            #marker
        }

        #[automatically_derived]
        impl #parameters #as_changeset for #name #arguments #where_clause { #by_value }

        #[automatically_derived]
        impl #parameters #as_changeset for &#name #arguments #cloning { #by_reference }
    }
}

/// The entries of a model or a field for Diesel's derive, and those from `attribute(..)`.
///
/// Under `treat_none_as_null`, Diesel would clear every column that has not changed.
fn passed_on(entries: &[Entry], attributes: &[Meta]) -> Vec<Entry> {
    let all = entries.iter().cloned().chain(attr::entries_in(attributes, "diesel"));
    all.filter(|entry| !entry.is(&["treat_none_as_null", "serialize_as"])).into_vec()
}

fn field_attribute(column: &RowField<'_>) -> Option<TokenStream> {
    let mut options = passed_on(&column.diesel, &column.options.attributes);
    if let (Some(name), None) = (&column.options.column, attr::find(&options, "column_name")) {
        options.extend(attr::split(quote!(column_name = #name)));
    }
    emit::attribute("diesel", &options)
}

/// The type in which a field is stored, and the method call that converts its changeset's field.
fn converted(row: &Row<'_>, column: &RowField<'_>, on_model: &[Entry]) -> (Type, TokenStream) {
    let Some(stored) = column.diesel("serialize_as").and_then(Entry::code::<Type>) else {
        return (column.changed_type(&row.krate), quote!());
    };
    let into = quote_spanned!(column.span()=> ::core::convert::Into::<#stored>::into);
    // As in Diesel, the value inside an `Option` is converted, unless `None` is said to be a value.
    let setting = |name| column.diesel(name).or(attr::find(on_model, name)).map(Entry::is_on);
    let converts_none = setting("treat_none_as_null") == Some(true)
        || setting("treat_none_as_default_value") == Some(false)
        || types::is_named(&stored, &["Option"]);
    if types::is_named(&column.ty, &["Option"]) && !converts_none {
        (parse_quote!(::core::option::Option<#stored>), quote!(.map(|value| value.map(#into))))
    } else {
        (stored, quote!(.map(#into)))
    }
}

/// Diesel's name for the table of a model that names none: `user_roles` for `UserRole`.
fn default_table(model: &syn::Ident) -> syn::Ident {
    let name = attr::case::snake(&model.unraw().to_string());
    format_ident!("{name}s", span = model.span())
}
