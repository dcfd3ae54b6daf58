//! `impl OptionalFields` for the patch of a newtype or an enum. Serde's derive reads and writes those.

use proc_macro2::TokenStream;
use quote::quote;

use super::describe::{self, Opening};
use super::{deserialize, track};
use crate::model::{Field, Input, Style, Variant};
use crate::{attr, emit, integrations};

pub(super) fn expand(input: &Input<'_>) -> TokenStream {
    let content = input.fields.iter().find(|field| field.is_content());
    let (fields, shape, paths) = match content {
        Some(content) if input.style == Style::Newtype => newtype(input, content),
        _ => variants(input),
    };
    let for_rules = content
        .filter(|field| input.style == Style::Newtype && integrations::is_validated(field))
        .map(|field| {
            let (shape, is_numbered) =
                (describe::for_rules(&field.ty), !attr::has(input.attrs, "garde", "transparent"));
            quote!(const __FOR_RULES: __ov::Shape = __ov::Shape::Newtype(|| #shape, #is_numbered);)
        });
    let items = quote! {
        #for_rules
        const __WRITES_CHANGES_ONLY: __ov::bool = true;
        const __SHAPE: __ov::Shape = #shape;

        fn fields(&self) -> impl ::core::iter::Iterator<Item = (&__ov::str, _ov::Presence)> { #fields }

        fn is_empty(&self) -> __ov::bool {
            __ov::has_no_paths(self)
        }

        fn __paths(&self, __paths: &mut __ov::Paths) { #paths }
    };
    let mut impls = track::impls(input, input.generics, &items);
    let is_read_here = input.is_adjacently_tagged() && input.optional.no_deserialize.is_none();
    impls.extend(is_read_here.then(|| read_adjacent(input)));
    impls
}

/// `Deserialize` for an adjacently tagged enum. Serde's derive reads a copy of the enum, and the
/// runtime checks that the content was sent.
fn read_adjacent(input: &Input<'_>) -> TokenStream {
    let serde = |attrs| attr::copied(attrs, "serde");
    let variants = input.variants().map(|(Variant { attrs, ident, .. }, content)| {
        let allowed = emit::allowed(*attrs);
        let (attrs, content) = (serde(attrs), content.map(|field| (serde(field.attrs), &field.ty)));
        let content = content.map(|(attrs, ty)| quote!((#attrs #ty)));
        quote!(#allowed #attrs #ident #content)
    });
    let units =
        input.variants.iter().filter(|variant| variant.content.is_none()).map(|it| it.ident);
    let (attrs, remote, key) = (serde(input.attrs), input.ident.to_string(), &input.serde.content);
    let (own, generics) = (input.generics, deserialize::generics(input));
    let (where_clause, allowed) =
        (input.without_self(&own.where_clause), emit::allowed(input.attrs));
    let body = quote! {
        fn deserialize<__D: __ov::serde::Deserializer<'de>>(
            __from: __D,
        ) -> __ov::Result<Self, __D::Error> {
            let __has_content = |__patch: &Self| match __patch { #(Self::#units => false,)* _ => true };
            __ov::read_variant(__from, #key, |__from| __Wire::deserialize(__from), __has_content)
        }
    };
    let deserialize =
        emit::trait_impl(input, &generics, quote!(__ov::serde::Deserialize<'de>), body);
    quote! {
        #[derive(__ov::serde::Deserialize)]
        #[serde(remote = #remote)]
        #attrs
        #allowed
        enum __Wire #own #where_clause { #(#variants),* }

        #deserialize
    }
}

fn newtype(input: &Input<'_>, content: &Field<'_>) -> (TokenStream, TokenStream, TokenStream) {
    let Field { ty, member, .. } = content;
    let fields = quote!(<__ov::Field<#ty>>::ASK.members(&self.#member));
    match describe::opening(input, content) {
        Some(Opening { shape, paths }) => {
            let paths =
                quote!(let __value = &self.#member; __paths.content(#shape, |__paths| #paths););
            (fields, shape, paths)
        }
        None => (fields, quote!(__ov::Shape::Leaf), quote!(__paths.here();)),
    }
}

fn variants(input: &Input<'_>) -> (TokenStream, TokenStream, TokenStream) {
    let (tag, content_key) = (&input.serde.tag, &input.serde.content);
    let arms = input.variants().map(|(variant, content)| {
        let (ident, name) = (variant.ident, &variant.name);
        let members = match (content, tag, content_key) {
            (_, None, _) => quote!(__ov::keys(&[#name], [])),
            (None, ..) => quote!(__ov::keys(&[#tag], [])),
            (Some(_), _, Some(key)) => quote!(__ov::keys(&[#tag, #key], [])),
            (Some(Field { ty, .. }), ..) => {
                quote!(__ov::keys(&[#tag], <__ov::Field<#ty>>::ASK.members(__content)))
            }
        };
        let pattern = content.map(|_| quote!((__content)));
        quote!(Self::#ident #pattern => #members)
    });
    let described = input.variants().map(|(variant, content)| {
        let (Variant { name, read_name, .. }, aliases) = (variant, &variant.serde.aliases);
        let ident = variant.ident.to_string();
        let opening = content.and_then(|field| describe::opening(input, field));
        let shape = opening.map(|Opening { shape, .. }| quote!(.shape(#shape)));
        let contents = content.and_then(|field| describe::contents(input, field));
        quote!(__ov::Described::new(#ident, #name).keys(&[#read_name #(, #aliases)*]) #shape #contents)
    });
    let tagging = match (tag, content_key) {
        (None, _) => quote!(External),
        (_, None) => quote!(Internal(#tag)),
        _ => quote!(Adjacent(#tag, #content_key)),
    };
    (
        quote!(match self { #(#arms),* }),
        quote!(__ov::Shape::Variants(__ov::Tagging::#tagging, || const { &[#(#described),*] })),
        quote!(__paths.here();),
    )
}
