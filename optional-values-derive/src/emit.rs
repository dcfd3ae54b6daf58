//! Pieces of output that the derives share.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericParam, Generics, parse_quote};

use crate::attr::serde::Fallback;
use crate::model::{Field, Struct};
use crate::types;

/// Puts `items` in a scope of their own, where `_ov` is the runtime crate and `__ov` its hidden
/// module.
pub(crate) fn scope(input: &Struct<'_>, items: impl ToTokens) -> TokenStream {
    let krate = input.krate();
    quote! {
        #[doc(hidden)]
        #[allow(deprecated, unused_imports, unused_qualifications)]
        const _: () = {
            use #krate as _ov;
            use #krate::__private as __ov;
            use #krate::__private::fallbacks::*;

            #items
        };
    }
}

/// `generics` with more predicates.
pub(crate) fn bounded(
    generics: &Generics,
    predicates: impl IntoIterator<Item = TokenStream>,
) -> Generics {
    let mut generics = generics.clone();
    let mut seen = Vec::new();
    for predicate in predicates {
        let text = predicate.to_string();
        if !seen.contains(&text) {
            seen.push(text);
            generics.make_where_clause().predicates.push(parse_quote!(#predicate));
        }
    }
    generics
}

/// A parameter as it is passed on: its name alone.
pub(crate) fn argument(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
        GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
        GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
    }
}

/// `Parameter: bound`, for each parameter that `field` uses.
pub(crate) fn parameter_bounds(
    input: &Struct<'_>,
    field: &Field<'_>,
    bound: &TokenStream,
) -> Vec<TokenStream> {
    types::parameters_in(&field.ty, input.ident, input.generics)
        .iter()
        .map(|parameter| quote!(#parameter: #bound))
        .collect()
}

/// `impl name for Struct { body }`.
pub(crate) fn trait_impl(
    input: &Struct<'_>,
    generics: &Generics,
    name: impl ToTokens,
    body: impl ToTokens,
) -> TokenStream {
    let (parameters, _, where_clause) = generics.split_for_impl();
    let ty = input.ty();
    quote! {
        #[automatically_derived]
        impl #parameters #name for #ty #where_clause { #body }
    }
}

/// Statements that only need to type-check, with the struct's parameters in scope.
pub(crate) fn assertions(
    input: &Struct<'_>,
    generics: &Generics,
    statements: &TokenStream,
) -> TokenStream {
    if statements.is_empty() {
        return TokenStream::new();
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (ty, where_clause) = (input.ty(), input.without_self(where_clause));
    quote! {
        const _: () = {
            #[allow(dead_code)]
            fn assertions #parameters (_: &#ty) #where_clause { #statements }
        };
    }
}

/// What to ask about the field's type. The runtime's `Field` explains how it answers.
pub(crate) fn probe(field: &Field<'_>) -> TokenStream {
    let ty = &field.ty;
    quote_spanned!(field.span()=> <__ov::Field<#ty>>)
}

/// Confirms what the spelling says about the field being an `Option` or an `OptionalValue`.
pub(crate) fn confirm_spelling(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (&field.ty, probe(field));
    if types::nullable_inner(ty).is_some() {
        quote_spanned!(field.span()=> __ov::require_nullable::<#ty>();)
    } else {
        quote_spanned!(field.span()=> __ov::refuse_alias::<#ty>(#probe::NULLABLE);)
    }
}

pub(crate) fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__ov::None), |value| quote!(__ov::Some(#value)))
}

pub(crate) fn rule(field: &Field<'_>) -> TokenStream {
    match (field.optional.not_null, field.optional.required) {
        (Some(_), _) => quote!(__ov::Rule::NotNull),
        (_, Some(_)) => quote!(__ov::Rule::Required),
        _ => quote!(__ov::Rule::Optional),
    }
}

/// The function that a `default` attribute stands for.
pub(crate) fn default_function(fallback: &Fallback) -> TokenStream {
    match &fallback.function {
        Some(function) => function.to_token_stream(),
        None => {
            quote_spanned!(Span::call_site().located_at(fallback.span)=> __ov::Default::default)
        }
    }
}

/// `tokens`, shown at `span` in errors. They still resolve where they did.
pub(crate) fn relocated(tokens: TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: proc_macro2::TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(relocate).collect()
}
