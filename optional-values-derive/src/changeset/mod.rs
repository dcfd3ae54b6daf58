//! `#[derive(Changeset)]`. It shares nothing with the patch derives but the attribute reader.

mod diesel;
mod row;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Generics, Meta, Type};

use self::row::{Row, RowField};
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::{attr, emit, types};

pub(crate) fn derive(input: &DeriveInput, errors: &mut Diagnostics) -> TokenStream {
    let row = Row::parse(input, errors);
    warn_of_serde(&row, errors);
    let (krate, name) = (&row.krate, &row.name);
    let embedded =
        row.generic_columns().into_iter().filter(|column| column.diesel("embed").is_some());
    let generics = emit::bounded(
        &input.generics,
        embedded.map(|RowField { ty, .. }| quote!(#ty: #krate::Changeset)),
    );
    let marker = row.marker(&row.columns.iter().map(|column| &column.ty).into_vec());

    let declaration = declare(&row, &generics, marker.as_ref());
    let comparison = compare(&row, &generics, marker.is_some());
    let columns = row.options.values.as_ref().map(|values| list_columns(&row, values));
    let diesel = row.options.diesel.map(|_| diesel::as_changeset(&row, &generics));
    // A change to a field that is never written leaves nothing to write.
    let written = row.stored().map(|column| &column.ident);
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = row.without_self(where_clause);
    quote! {
        #declaration

        const _: () = {
            use #krate::__private::prelude::*;

            impl #parameters #name #arguments #where_clause {
                /// Returns `true` if there is nothing to write.
                #[must_use]
                pub fn is_empty(&self) -> __ov::bool {
                    true #(&& self.#written.is_none())*
                }

                #columns
            }

            #comparison
            #diesel
        };
    }
}

/// Warns if the changeset has a derive of serde's, unless each field has serde attributes that may mend it.
fn warn_of_serde(row: &Row<'_>, errors: &mut Diagnostics) {
    let is_serdes = |derive: &&syn::Path| {
        types::mentions(derive, &|word| word == "Serialize" || word == "Deserialize")
    };
    let is_bare =
        |column: &RowField<'_>| attr::entries_in(&column.options.attributes, "serde").is_empty();
    if let Some(derive) = row.options.derives.iter().find(is_serdes)
        && row.columns.iter().any(is_bare)
    {
        errors.warn(
            derive.span(),
            "serde's derives write an unchanged field as null, and read a cleared one back as \
             unchanged; write `derive(optional_values::OptionalFields)` in place of both",
        );
    }
}

/// The fields of a model that Diesel takes for its primary key, and leaves out of an update.
pub(crate) fn diesel_keys(input: &DeriveInput) -> Vec<syn::Ident> {
    let row = Row::parse(input, &mut Diagnostics::default());
    let keys = row
        .columns
        .iter()
        .filter(|column| !column.is_stored && column.diesel("skip_update").is_none());
    keys.filter_map(|column| column.field.ident.clone()).into_vec()
}

fn declare(row: &Row<'_>, generics: &Generics, marker: Option<&TokenStream>) -> TokenStream {
    let Row { input: DeriveInput { attrs, vis, ident, .. }, name, options, .. } = row;
    // Diesel's attributes are left out here. They go to the hidden struct that has Diesel's derive.
    let kept = |attributes: &[Meta]| {
        let kept = attributes
            .iter()
            .filter(|meta| options.diesel.is_none() || !meta.path().is_ident("diesel"));
        quote!(#(#[#kept])*)
    };
    let fields = row.columns.iter().map(|column @ RowField { field, ident, .. }| {
        let (allowed, attributes) = (emit::allowed(&field.attrs), kept(&column.options.attributes));
        let (vis, ty) = (&field.vis, column.changed_type(&row.krate));
        let doc = format!("The new `{ident}`, if it has changed.");
        quote!(#[doc = #doc] #allowed #attributes #vis #ident: ::core::option::Option<#ty>)
    });
    let marker = marker.map(|ty| quote!(#[doc(hidden)] #vis __model: #ty,));
    let (allowed, attributes, derives) =
        (emit::allowed(attrs), kept(&options.attributes), &options.derives);
    let doc = format!("The fields of a `{ident}` that have changed.");
    let where_clause = row.without_self(&generics.where_clause);
    quote! {
        #[doc = #doc]
        #allowed
        #[derive(#(#derives),*)]
        #attributes
        #vis struct #name #generics #where_clause { #(#fields,)* #marker }
    }
}

/// `between`, and the trait through which `Tracked` calls it.
fn compare(row: &Row<'_>, generics: &Generics, has_marker: bool) -> TokenStream {
    let (name, model) = (&row.name, row.model());
    let is_packed = attr::has(&row.input.attrs, "repr", "packed");
    let fields = row.columns.iter().map(|column @ RowField { ident, ty, .. }| {
        let [old, new] =
            [quote!(__old), quote!(__new)].map(|side| emit::borrow(side, ident, is_packed));
        match column.diesel("embed") {
            Some(_) => quote_spanned!(column.span()=> #ident: __ov::embedded(#old, #new)),
            None => {
                quote_spanned!(column.span()=> #ident: <#ty as __ov::Compared>::changed(#old, #new))
            }
        }
    });
    let marker = has_marker.then(|| quote!(__model: __ov::PhantomData));
    let compared =
        row.generic_columns().into_iter().filter(|column| column.diesel("embed").is_none());
    let generics =
        emit::bounded(generics, compared.map(|RowField { ty, .. }| quote!(#ty: __ov::Compared)));
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = row.without_self(where_clause);
    quote! {
        impl #parameters #name #arguments #where_clause {
            /// Holds a copy of each field of the new model that is not equal to that of the old one.
            #[must_use]
            pub fn between(__old: &#model, __new: &#model) -> Self {
                Self { #(#fields,)* #marker }
            }
        }

        #[automatically_derived]
        impl #parameters _ov::Changeset for #model #where_clause {
            type Changeset = #name #arguments;

            fn __between(__old: &Self, __new: &Self) -> #name #arguments {
                #name::between(__old, __new)
            }

            fn __is_empty(__changeset: &#name #arguments) -> __ov::bool {
                __changeset.is_empty()
            }
        }
    }
}

fn list_columns(row: &Row<'_>, values: &Type) -> TokenStream {
    let traits = match types::ungroup(values) {
        Type::TraitObject(object) => Some(&object.bounds),
        _ => None,
    };
    let generic = row.generic_columns();
    let bounds =
        generic.iter().filter_map(|RowField { ty, .. }| traits.map(|traits| quote!(#ty: #traits)));
    let pushes = row.stored().map(|column @ RowField { ident, name, .. }| {
        quote_spanned! {column.span()=>
            if let __ov::Some(__value) = &self.#ident {
                __columns.push((#name, __value));
            }
        }
    });
    quote! {
        /// The name and the new value of each column that has changed, in the order of the fields.
        #[must_use]
        pub fn columns(&self) -> __ov::Vec<(&'static __ov::str, &(#values))> where #(#bounds,)* {
            let mut __columns = __ov::Vec::<(&'static __ov::str, &(#values))>::new();
            #(#pushes)*
            __columns
        }
    }
}
