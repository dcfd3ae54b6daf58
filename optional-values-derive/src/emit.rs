//! Pieces of output that the derives share.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericParam, Generics, Ident, parse_quote};

use crate::attr::serde::Fallback;
use crate::gather::Gather;
use crate::model::{Field, Input, Origin};
use crate::{attr, types};

/// Puts `items` in a scope of their own, where `_ov` is the runtime crate and `__ov` its hidden
/// module.
pub(crate) fn scope(input: &Input<'_>, items: impl ToTokens) -> TokenStream {
    // Allow `deprecated` only if the user's type needs it, because an `allow` is an error under
    // `forbid`.
    let is_deprecated = |attrs| attr::named(attrs, "deprecated").next().is_some();
    let members = input
        .fields
        .iter()
        .chain(input.parts.iter().flat_map(|part| &part.fields))
        .map(|field| field.attrs)
        .chain(input.variants.iter().map(|variant| variant.attrs));
    let allow = (input.is_quiet || members.into_iter().any(is_deprecated))
        .then(|| quote!(#[allow(deprecated)]));
    let scope = bare_scope(input, items);
    quote!(#allow #scope)
}

fn bare_scope(input: &Input<'_>, items: impl ToTokens) -> TokenStream {
    let krate = input.krate();
    quote! {
        const _: () = {
            use #krate::__private::prelude::*;

            #items
        };
    }
}

/// Wraps statements that warn by calling a deprecated method. They are type-checked but never run.
pub(crate) fn warnings(input: &Input<'_>, statements: &TokenStream) -> Option<TokenStream> {
    (!input.is_quiet && !statements.is_empty())
        .then(|| bare_scope(input, assertions(input, input.generics, statements)))
}

/// A call of `method`, which warns at the user's `span` if the probe selects a deprecated one.
pub(crate) fn may_warn(receiver: impl ToTokens, method: &str, span: Span) -> TokenStream {
    let method = Ident::new(method, span);
    quote!(#receiver.#method();)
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
    input: &Input<'_>,
    field: &Field<'_>,
    bound: &TokenStream,
) -> Vec<TokenStream> {
    types::parameters_in(&field.ty, input.ident, input.generics)
        .iter()
        .map(|parameter| quote!(#parameter: #bound))
        .into_vec()
}

/// `impl name for Input { body }`.
pub(crate) fn trait_impl(
    input: &Input<'_>,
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
    input: &Input<'_>,
    generics: &Generics,
    statements: &TokenStream,
) -> TokenStream {
    if statements.is_empty() {
        return TokenStream::new();
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (ty, where_clause) = (input.ty(), input.without_self(where_clause));
    let allow =
        generics.where_clause.as_ref().map(|_| quote!(#[allow(clippy::multiple_bound_locations)]));
    quote! {
        const _: () = {
            #allow
            fn _assertions #parameters (_: &#ty) #where_clause { #statements }
        };
    }
}

/// The probe for the field's type. The runtime's `fields::probe` explains how it answers.
pub(crate) fn probe(field: &Field<'_>) -> TokenStream {
    let ty = &field.ty;
    quote_spanned!(field.span()=> <__ov::Field<#ty>>)
}

/// How the field holds its states.
pub(crate) fn kind(field: &Field<'_>) -> TokenStream {
    let (ty, rule, span) = (&field.ty, rule(field), field.span());
    if field.origin == Origin::Generated {
        quote_spanned!(span=> __ov::generated(#rule))
    } else if types::is_plain(ty) {
        quote_spanned!(span=> <__ov::Plain<#ty>>::new())
    } else {
        quote_spanned!(span=> <__ov::Field<#ty>>::ASK.kind(#rule))
    }
}

/// A reference to a field of `owner`. That of a packed struct is copied first.
pub(crate) fn borrow(owner: impl ToTokens, member: impl ToTokens, is_packed: bool) -> TokenStream {
    if is_packed { quote!(&{ #owner.#member }) } else { quote!(&#owner.#member) }
}

/// A reference to a field of `self`.
pub(crate) fn own(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    borrow(quote!(self), &field.member, input.is_packed)
}

/// The bound `ty: Default`, unless that always holds. Its lifetimes are replaced by `for<'a>`,
/// because two bounds that differ only in a lifetime would be ambiguous.
pub(crate) fn default_bound(input: &Input<'_>, ty: &syn::Type) -> Option<TokenStream> {
    let is_needed = types::is_generic(ty, input.generics) && types::nullable_inner(ty).is_none();
    is_needed.then(|| {
        let any = types::with_lifetime(ty, "'__any");
        let is_twin = |other: &Field<'_>| {
            !types::is_same(&other.ty, ty)
                && types::is_same(&types::with_lifetime(&other.ty, "'__any"), &any)
        };
        if input.fields.iter().any(|other| !other.is_deserialized() && is_twin(other)) {
            quote!(for<'__any> #any: ::core::default::Default)
        } else {
            quote!(#ty: ::core::default::Default)
        }
    })
}

/// A statement that fails to compile if an alias hides that the field is an `Option` or an
/// `OptionalValue`.
pub(crate) fn confirm_spelling(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (&field.ty, probe(field));
    if field.is_content() || field.origin == Origin::Generated || types::is_plain(ty) {
        TokenStream::new()
    } else if types::nullable_inner(ty).is_some() {
        quote_spanned!(field.span()=> __ov::require_nullable::<#ty>();)
    } else {
        quote_spanned!(field.span()=> __ov::refuse_alias::<#ty>(#probe::NULLABLE);)
    }
}

/// `call?`, written as a `match`, which compiles faster.
pub(crate) fn attempt(call: impl ToTokens) -> TokenStream {
    quote!(match #call { __ov::Ok(__done) => __done, __ov::Err(__error) => return __ov::Err(__error) })
}

/// `call?;` for a call that returns nothing, in a form that compiles faster.
pub(crate) fn step(call: impl ToTokens) -> TokenStream {
    quote!(if let __ov::Err(__error) = #call { return __ov::Err(__error); })
}

pub(crate) fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__ov::None), |value| quote!(__ov::Some(#value)))
}

pub(crate) fn rule(field: &Field<'_>) -> TokenStream {
    match (field.optional.not_null, field.optional.required) {
        (Some(_), Some(_)) => quote!(__ov::Rule::RequiredValue),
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

/// The user's `name`, with the macro's own hygiene, so that no lint reports a use of it.
pub(crate) fn unlinted(name: &Ident) -> Ident {
    // With that hygiene the name is read in our edition, where it may be a keyword.
    let is_later_keyword = ["async", "await", "dyn", "gen", "try"].iter().any(|word| name == word);
    let mut name = if is_later_keyword {
        Ident::new_raw(&name.to_string(), name.span())
    } else {
        name.clone()
    };
    // `$crate` is resolved by its span, so it must keep that.
    if name != "$crate" {
        name.set_span(Span::call_site().located_at(name.span()));
    }
    name
}

/// `#[namespace(entries)]`, unless there are none.
pub(crate) fn attribute(namespace: &str, entries: &[impl ToTokens]) -> Option<TokenStream> {
    let namespace = quote::format_ident!("{namespace}");
    (!entries.is_empty()).then(|| quote!(#[#namespace(#(#entries),*)]))
}

/// The `allow` attributes among `attrs`, for a generated item that repeats the user's code.
pub(crate) fn allowed<'a>(attrs: impl IntoIterator<Item = &'a syn::Attribute>) -> TokenStream {
    let levels = attrs.into_iter().filter_map(|attr| attr.meta.require_list().ok());
    let lints = levels
        .filter(|level| level.path.is_ident("allow") || level.path.is_ident("expect"))
        .map(|level| &level.tokens);
    quote!(#(#[allow(#lints)])*)
}

/// The name that [`bind`] gives to a field.
pub(crate) fn binding(side: &str, field: &Field<'_>) -> Ident {
    quote::format_ident!("__{side}{}", field.position)
}

/// A pattern for a struct variant, which binds each of `fields`.
pub(crate) fn bind<'a>(
    variant: impl ToTokens,
    side: &str,
    fields: impl IntoIterator<Item = &'a Field<'a>>,
) -> TokenStream {
    let (members, bindings): (Vec<_>, Vec<_>) =
        fields.into_iter().map(|field| (&field.member, binding(side, field))).unzip();
    quote!(#variant { #(#members: #bindings,)* .. })
}
