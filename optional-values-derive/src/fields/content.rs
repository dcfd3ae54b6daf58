//! `impl OptionalFields` for the patch of a newtype or an enum. Serde's derive reads and writes those.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::describe::{self, Opening};
use super::{deserialize, serialize, track};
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
    let is_written_here = input.fields.iter().any(|field| field.patch.keeps_null.is_some());
    impls.extend(is_written_here.then(|| write_keeping_null(input)));
    impls
}

/// A copy of the enum, for serde's derive of `Serialize` or `Deserialize`. No other derive sees what
/// we add to it.
fn wire_copy(input: &Input<'_>, is_writing: bool) -> TokenStream {
    let serde = |attrs| attr::copied(attrs, "serde");
    let variants = input.variants().map(|(Variant { attrs, ident, .. }, content)| {
        let content = content.map(|Field { attrs, ty, patch, .. }| {
            let (attrs, writer) =
                (serde(attrs), patch.keeps_null.map(|_| "__ov::write_content").into_iter());
            quote!((#attrs #(#[serde(serialize_with = #writer)])* #ty))
        });
        let (allowed, attrs) = (emit::allowed(*attrs), serde(attrs));
        quote!(#allowed #attrs #ident #content)
    });
    let (derive, side, own_name) = if is_writing {
        (quote!(Serialize), quote!(serialize), &input.serde.rename.write)
    } else {
        (quote!(Deserialize), quote!(deserialize), &input.serde.rename.read)
    };
    // RON can write the name of a type, and then checks it.
    let (remote, name) = (input.ident.to_string(), input.ident.unraw().to_string());
    let rename = own_name.is_none().then(|| quote!(rename(#side = #name)));
    let (attrs, allowed, generics) =
        (serde(input.attrs), emit::allowed(input.attrs), input.generics);
    let where_clause = input.without_self(&generics.where_clause);
    quote! {
        #[derive(__ov::serde::#derive)]
        #[serde(remote = #remote, #rename)]
        #attrs
        #allowed
        enum __Wire #generics #where_clause { #(#variants),* }
    }
}

/// `Serialize` for an enum that has an `Option` in a variant, whose null a format must not drop.
fn write_keeping_null(input: &Input<'_>) -> TokenStream {
    let body = quote! {
        fn serialize<__S: __ov::serde::Serializer>(&self, __to: __S) -> __ov::Result<__S::Ok, __S::Error> {
            __Wire::serialize(self, __to)
        }
    };
    let mut items = wire_copy(input, true);
    items.extend(emit::trait_impl(
        input,
        &serialize::generics(input),
        quote!(__ov::serde::Serialize),
        body,
    ));
    items
}

/// `Deserialize` for an adjacently tagged enum. The runtime checks that the content was sent.
fn read_adjacent(input: &Input<'_>) -> TokenStream {
    let units =
        input.variants.iter().filter(|variant| variant.content.is_none()).map(|it| it.ident);
    let (key, generics) = (&input.serde.content, deserialize::generics(input));
    let body = quote! {
        fn deserialize<__D: __ov::serde::Deserializer<'de>>(
            __from: __D,
        ) -> __ov::Result<Self, __D::Error> {
            let __has_content = |__patch: &Self| match __patch { #(Self::#units => false,)* _ => true };
            __ov::read_variant(__from, #key, |__from| __Wire::deserialize(__from), __has_content)
        }
    };
    let mut items = wire_copy(input, false);
    items.extend(emit::trait_impl(input, &generics, quote!(__ov::serde::Deserialize<'de>), body));
    items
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
