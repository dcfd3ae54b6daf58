//! `#[changeset(diesel)]`, for Diesel 2.
//!
//! Diesel's derive goes on a hidden copy of the changeset, whose fields are converted already. On
//! the changeset itself, it could not apply `serialize_as` to the value of a nullable column.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Generics, Type, parse_quote};

use super::row::{Row, RowField};
use crate::attr::{self, Entry};
use crate::gather::Gather;
use crate::{emit, types};

/// `impl AsChangeset`, for the changeset and for a reference to it.
pub(super) fn as_changeset(row: &Row<'_>, generics: &Generics) -> TokenStream {
    let mut options = passed_on(&row.diesel);
    if attr::find(&options, "table_name").is_none() {
        let table = default_table(&row.input.ident);
        options.extend(attr::split(quote!(table_name = #table)));
    }
    let written = row.stored().into_vec();
    let (stored, conversions): (Vec<_>, Vec<_>) =
        written.iter().map(|column| converted(row, column)).unzip();
    let (idents, attributes): (Vec<_>, Vec<_>) = written
        .iter()
        .zip(&stored)
        .map(|(column, ty)| (&column.ident, field_attribute(column, ty)))
        .unzip();
    // The real key is not among the fields. The marker takes its place, so that Diesel leaves it out.
    let (marker, mark) = row
        .marker(&stored.iter().into_vec())
        .map(|ty| (quote!(__model: #ty), quote!(__model: __ov::PhantomData)))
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
    let may_not_clone = |column: &&&RowField<'_>| {
        column.diesel("embed").is_some() || types::is_generic(&column.ty, generics)
    };
    let held = written.iter().filter(may_not_clone).map(|column| column.changed_type(&row.krate));
    let cloning =
        emit::bounded(generics, held.map(|ty| quote!(for<'__any> #ty: ::core::clone::Clone)));
    let cloning = row.without_self(&cloning.where_clause);
    quote! {
        #[derive(#as_changeset)]
        #[diesel(#(#options,)* primary_key(__model))]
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

/// The entries of a model or a field that Diesel's derive gets as they are.
///
/// Under `treat_none_as_null`, Diesel would clear every column that has not changed.
fn passed_on(entries: &[Entry]) -> Vec<Entry> {
    let ours = ["treat_none_as_null", "serialize_as", "primary_key", "column_name"];
    entries.iter().filter(|entry| !entry.is(&ours)).cloned().into_vec()
}

fn field_attribute(column: &RowField<'_>, stored: &Type) -> TokenStream {
    let (options, name) =
        (passed_on(&column.diesel), syn::LitStr::new(&column.name, column.ident.span()));
    // This converts nothing, but tells Diesel not to borrow the value, which may not be an expression by reference.
    let owned = column.diesel("serialize_as").map(|_| quote!(serialize_as = __ov::Same<#stored>));
    quote!(#[diesel(#(#options,)* column_name = #name, #owned)])
}

/// The type in which a field is stored, and the method call that converts its changeset's field.
fn converted(row: &Row<'_>, column: &RowField<'_>) -> (Type, TokenStream) {
    let Some(stored) = column.diesel("serialize_as").and_then(Entry::code::<Type>) else {
        return (column.changed_type(&row.krate), quote!());
    };
    let (ty, setting) = (&column.ty, |name| {
        column.diesel(name).or(attr::find(&row.diesel, name)).map(Entry::is_on)
    });
    // As in Diesel, the value inside an `Option` is converted, unless `None` is said to be a value.
    let is_whole = !types::is_named(ty, &["Option"])
        || setting("treat_none_as_null") == Some(true)
        || types::is_named(&stored, &["Option"]);
    let is_whole = match setting("treat_none_as_default_value") {
        // Diesel's `Insertable` then converts the whole `Option`, but its `AsChangeset` does not. Take what exists.
        Some(false) if !is_whole && !types::is_generic(ty, &row.input.generics) => {
            let (ty, stored) = (types::made_static(ty), types::made_static(&stored));
            quote!({ <__ov::Field<(#ty, #stored)>>::CONVERTS_WHOLE })
        }
        Some(false) => quote!(true),
        _ => quote!(#is_whole),
    };
    let conversion = quote_spanned!(column.span()=> <#ty as __ov::StoredAs<#stored, #is_whole>>);
    (parse_quote!(#conversion::Stored), quote!(.map(#conversion::convert)))
}

/// Diesel's name for the table of a model that names none: `user_roles` for `UserRole`.
fn default_table(model: &syn::Ident) -> syn::Ident {
    let name = attr::case::snake(&model.unraw().to_string());
    format_ident!("{name}s", span = model.span())
}
