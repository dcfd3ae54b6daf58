//! The draft that a patch fills in to build a model from nothing.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Model;
use crate::attr::serde::Fallback;
use crate::model::{Field, Struct};
use crate::{emit, types};

/// Where a field comes from when the patch does not have it.
pub(super) enum Absent<'a> {
    Required,
    /// `None` or `Unspecified`, whatever the model's defaults say: a diff relies on that.
    Empty,
    Field(&'a Fallback),
    Struct(&'a Fallback),
}

pub(super) fn when_absent<'a>(input: &'a Struct<'_>, field: &'a Field<'_>) -> Absent<'a> {
    let own = field.patch.default.as_ref();
    if field.patch.skip.is_some() {
        own.map_or(Absent::Required, Absent::Field)
    } else if types::nullable_inner(&field.ty).is_some() {
        Absent::Empty
    } else if let Some(default) = own.or(field.serde.default.as_ref()) {
        Absent::Field(default)
    } else {
        input.serde.default.as_ref().map_or(Absent::Required, Absent::Struct)
    }
}

pub(super) fn bounds(input: &Struct<'_>) -> Vec<TokenStream> {
    let needs_default =
        input.sound_fields().filter_map(|field @ Field { ty, .. }| {
            match when_absent(input, field) {
                Absent::Field(Fallback { function: None, .. })
                    if types::is_generic(ty, input.generics) =>
                {
                    Some(quote!(#ty))
                }
                Absent::Struct(Fallback { function: None, .. })
                    if !input.generics.params.is_empty() =>
                {
                    Some(input.ty())
                }
                _ => None,
            }
        });
    needs_default.map(|ty| quote!(#ty: ::core::default::Default)).collect()
}

pub(super) fn expand(model: &Model<'_>) -> Option<TokenStream> {
    let input = Some(model.input).filter(|input| !input.broken)?;
    let (vis, generics, (_, arguments, where_clause)) =
        (input.vis, input.generics, input.generics.split_for_impl());
    let where_clause = input.without_self(where_clause);
    let parts = input
        .fields
        .iter()
        .map(|Field { vis, ident, ty, .. }| quote!(#vis #ident: __ov::Part<#ty>));
    let empty =
        input.fields.iter().map(|Field { ident, name, .. }| quote!(#ident: __ov::Part::new(#name)));
    let finished = input.fields.iter().map(|field| finished(input, field));
    let build = emit::trait_impl(
        input,
        &model.generics,
        quote!(__ov::Build),
        quote! {
            type Draft = __Draft #arguments;

            fn draft() -> Self::Draft {
                __Draft { #(#empty),* }
            }

            fn finish(__draft: Self::Draft) -> __ov::Result<Self, _ov::Error> {
                __ov::Ok(Self { #(#finished),* })
            }
        },
    );
    Some(quote! {
        #[allow(clippy::all, clippy::pedantic, non_snake_case)]
        #vis struct __Draft #generics #where_clause { #(#parts),* }

        #build
    })
}

fn finished(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
    let ident = field.ident;
    let default = match when_absent(input, field) {
        _ if field.broken => quote!(__ov::broken),
        Absent::Required => return quote!(#ident: __draft.#ident.required()?),
        Absent::Empty => quote!(__ov::Default::default),
        Absent::Field(default) => emit::default_function(default),
        Absent::Struct(default) => {
            let function = emit::default_function(default);
            quote!(|| { let __default: Self = #function(); __default.#ident })
        }
    };
    quote_spanned!(field.span()=> #ident: __draft.#ident.or_else(#default))
}
