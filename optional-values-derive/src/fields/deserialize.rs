//! `impl Deserialize`.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Generics, Index, Lifetime, Type, parse_quote};

use super::{Codec, predicates};
use crate::model::{Field, Struct};
use crate::{emit, integrations, types};

pub(super) fn expand(input: &Struct<'_>) -> TokenStream {
    let generics = generics(input);
    let read = input.sound_fields().filter(|field| field.is_read());
    let (flattened, keyed): (Vec<_>, Vec<_>) = read.clone().partition(|field| field.is_flattened());

    let ident = input.ident.unraw();
    let name = input.serde.rename.read.clone().unwrap_or_else(|| ident.to_string());
    let expecting = input
        .serde
        .expecting
        .as_ref()
        .map_or_else(|| format!("struct {ident}"), syn::LitStr::value);
    let keys = keyed.iter().flat_map(|field| field.keys().collect::<BTreeSet<_>>());
    let positions = keyed.iter().map(|field| {
        let (keys, position) = (field.keys(), field.position);
        quote!(#(#keys)|* => __ov::Some(#position),)
    });
    let deny_unknown = input.serde.deny_unknown_fields.is_some();
    let flattens = !flattened.is_empty();
    let body = if input.broken { quote!(__ov::broken()) } else { body(input, &keyed, &flattened) };

    let mut impls = emit::trait_impl(
        input,
        &generics,
        quote!(__ov::serde::Deserialize<'de>),
        quote! {
            #[inline]
            fn deserialize<__D: __ov::serde::Deserializer<'de>>(
                __deserializer: __D,
            ) -> __ov::Result<Self, __D::Error> {
                __ov::read_struct(__deserializer)
            }
        },
    );
    impls.extend(emit::trait_impl(
        input,
        &generics,
        quote!(__ov::ReadFields<'de>),
        quote! {
            const NAME: &'static __ov::str = #name;
            const EXPECTING: &'static __ov::str = #expecting;
            const KEYS: &'static [&'static __ov::str] = &[#(#keys),*];
            const DENY_UNKNOWN: __ov::bool = #deny_unknown;
            const FLATTENS: __ov::bool = #flattens;

            #[inline]
            fn position(__key: &__ov::str) -> __ov::Option<__ov::usize> {
                match __key {
                    #(#positions)*
                    _ => __ov::None,
                }
            }

            #[inline]
            fn read_fields<__A: __ov::serde::de::MapAccess<'de>>(
                __map: __A,
                __place: &mut __ov::Option<Self>,
            ) -> __ov::Result<(), __A::Error> {
                #body
            }
        },
    ));
    impls.extend(read.filter_map(|field| decoder(input, &generics, field)));
    impls
}

fn body(input: &Struct<'_>, keyed: &[&Field<'_>], flattened: &[&Field<'_>]) -> TokenStream {
    let slots = input.fields.iter().map(|field| {
        let has_slot = keyed.iter().any(|keyed| keyed.position == field.position);
        if has_slot { quote!(_ov::OptionalValue::Unspecified) } else { quote!(()) }
    });
    let arms = keyed.iter().map(|field| read_arm(field));
    let read = quote!(|__position, __map| match __position { #(#arms)* _ => __ov::Ok(()) });
    let members = if flattened.is_empty() {
        quote!(__ov::read_members::<Self, _>(__map, #read)?;)
    } else {
        let (pattern, ty) = flattened_chain(input, flattened);
        quote!(let #pattern = __ov::read_members_and_flattened::<Self, #ty, _>(__map, #read)?;)
    };
    let completions =
        keyed.iter().filter(|field| default(input, field).is_none()).map(|field| complete(field));
    let default = input.serde.default.as_ref().map(emit::default_function);
    let default = default.map(|function| quote!(let __default: Self = #function();));
    let idents = input.fields.iter().map(|field| field.ident);
    let values = input.fields.iter().map(|field| value(input, field));
    let checks = keyed.iter().filter_map(|field| integrations::after_reading(field));
    quote! {
        let mut __slots = (#(#slots,)*);
        __ov::keep_in_memory(&mut __slots);
        #members
        #(#completions)*
        #default
        __ov::fill_empty(__place, __ov::Some(Self { #(#idents: #values),* }));
        #(#checks)*
        __ov::Ok(())
    }
}

/// Where a field is kept until the last key has been read.
fn slot(field: &Field<'_>) -> TokenStream {
    if field.is_flattened() {
        let binding = format_ident!("__flattened{}", field.position);
        return quote!(#binding);
    }
    let index = Index::from(field.position);
    quote_spanned!(field.span()=> __slots.#index)
}

fn read_arm(field: &Field<'_>) -> TokenStream {
    let Field { read_name, position, .. } = field;
    let (probe, rule, slot, span) =
        (emit::probe(field), emit::rule(field), slot(field), field.span());
    let function = match codec(field) {
        Codec::Own => quote_spanned!(span=> #probe::read),
        Codec::Whole(_) => quote_spanned!(span=> #probe::read_with::<Self, #position, _>),
        Codec::Inner(_) => quote_spanned!(span=> __ov::read_value_with::<Self, #position, _, _>),
        Codec::EmptyAsNull => quote_spanned!(span=> __ov::read_empty_as_null),
    };
    quote_spanned!(span=> #position => #function(&mut #slot, __map, #read_name, #rule),)
}

/// The type `Flat<A, Flat<B, ()>>`, and a pattern that binds each field to its slot.
fn flattened_chain(input: &Struct<'_>, flattened: &[&Field<'_>]) -> (TokenStream, TokenStream) {
    let end = if input.serde.deny_unknown_fields.is_some() {
        quote!(__ov::NothingLeft)
    } else {
        quote!(())
    };
    flattened.iter().rfold((quote!(_), end), |(pattern, rest), field| {
        let (slot, Field { ty, position, .. }) = (slot(field), field);
        let (binding, ty) = match codec(field) {
            Codec::Whole(_) => {
                (quote!(__ov::Via { 0: #slot, .. }), quote!(__ov::Via<Self, #ty, #position>))
            }
            _ => (quote!(#slot), quote!(#ty)),
        };
        (quote!(__ov::Flat { field: #binding, rest: #pattern }), quote!(__ov::Flat<#ty, #rest>))
    })
}

/// The user's default for a field, if there is one.
fn default(input: &Struct<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ident = field.ident;
    match (&field.serde.default, &input.serde.default) {
        (Some(own), _) => Some(emit::default_function(own)).map(|function| quote!(#function())),
        (None, Some(_)) if field.optional.required.is_none() => Some(quote!(__default.#ident)),
        _ => None,
    }
}

/// Deals with a key that never came.
fn complete(field: &Field<'_>) -> TokenStream {
    let (probe, rule, slot, name) =
        (emit::probe(field), emit::rule(field), slot(field), &field.read_name);
    let method = if let Codec::Whole(_) = codec(field) { "complete_with" } else { "complete" };
    let method = format_ident!("{method}", span = field.span());
    quote_spanned!(field.span()=> #probe::#method::<__A::Error>(&mut #slot, #name, #rule)?;)
}

/// The field's value, once every key has been read.
fn value(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
    let (probe, slot, span) = (emit::probe(field), slot(field), field.span());
    match default(input, field) {
        _ if field.broken => quote!(__ov::broken()),
        default if !field.is_read() => {
            default.unwrap_or_else(|| quote_spanned!(span=> __ov::Default::default()))
        }
        _ if field.is_flattened() => slot,
        Some(default) => quote_spanned!(span=> #probe::finish_or(#slot, || #default)),
        None => quote_spanned!(span=> #probe::finish(#slot)),
    }
}

fn codec(field: &Field<'_>) -> Codec {
    let codec =
        Codec::new(field, field.serde.with.read.as_ref(), field.optional.with.read.as_ref());
    let borrowed =
        field.serde.borrow.as_ref().and(types::argument(types::value_type(&field.ty), &["Cow"], 0));
    let function = match (&codec, borrowed) {
        (Codec::Own, Some(ty)) if types::is_named(ty, &["str"]) => parse_quote!(__ov::borrow_str),
        (Codec::Own, Some(ty)) if types::is_byte_slice(ty) => parse_quote!(__ov::borrow_bytes),
        _ => return codec,
    };
    if types::nullable_inner(&field.ty).is_some() {
        Codec::Inner(function)
    } else {
        Codec::Whole(function)
    }
}

fn decoder(input: &Struct<'_>, generics: &Generics, field: &Field<'_>) -> Option<TokenStream> {
    let codec = codec(field);
    let (function, ty) = codec.function(field)?;
    let position = field.position;
    Some(emit::trait_impl(
        input,
        generics,
        quote!(__ov::Decode<'de, #ty, #position>),
        quote_spanned! {field.span()=>
            fn decode<__D: __ov::serde::Deserializer<'de>>(
                __deserializer: __D,
            ) -> __ov::Result<#ty, __D::Error> {
                #function(__deserializer)
            }
        },
    ))
}

/// As in serde, a `bound` replaces what would be inferred for its struct or field.
fn generics(input: &Struct<'_>) -> Generics {
    let mut bounds: Vec<_> = predicates(input.serde.bound.read.as_ref()).collect();
    bounds
        .extend(input.fields.iter().flat_map(|field| predicates(field.serde.bound.read.as_ref())));
    if input.serde.bound.read.is_none() {
        if input.serde.default.as_ref().is_some_and(|default| default.function.is_none()) {
            bounds.push(quote!(Self: __ov::Default));
        }
        bounds.extend(input.sound_fields().flat_map(|field| inferred_bounds(input, field)));
    }
    let mut generics = emit::bounded(input.generics, bounds);
    let borrowed = input.fields.iter().filter(|field| field.is_read()).flat_map(borrowed_lifetimes);
    let borrowed = borrowed.collect::<BTreeSet<_>>().into_iter();
    generics.params.insert(0, parse_quote!('de: #(#borrowed)+*));
    generics
}

fn inferred_bounds(input: &Struct<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let needed = match codec(field) {
        _ if !field.is_read() || field.serde.bound.read.is_some() => None,
        Codec::Own => Some(quote!(__ov::serde::Deserialize<'de>)),
        Codec::EmptyAsNull => Some(quote!(
            __ov::serde::Deserialize<'de> + ::core::str::FromStr<Err: ::core::fmt::Display>
        )),
        Codec::Whole(_) | Codec::Inner(_) => None,
    };
    let mut bounds =
        needed.map_or_else(Vec::new, |bound| emit::parameter_bounds(input, field, &bound));
    let uses_default_trait = match &field.serde.default {
        Some(default) => default.function.is_none(),
        None => !field.is_read() && input.serde.default.is_none(),
    };
    let ty = &field.ty;
    if uses_default_trait && types::is_generic(ty, input.generics) {
        bounds.push(quote!(#ty: __ov::Default));
    }
    bounds
}

/// `&str` and `&[u8]` borrow without being told to, as in serde.
fn borrowed_lifetimes(field: &Field<'_>) -> Vec<Lifetime> {
    let implicit = matches!(
        types::ungroup(types::value_type(&field.ty)),
        Type::Reference(to) if types::is_named(&to.elem, &["str"]) || types::is_byte_slice(&to.elem)
    );
    match &field.serde.borrow {
        Some(listed) if !listed.is_empty() => listed.iter().cloned().collect(),
        None if !implicit => Vec::new(),
        _ => types::lifetimes(&field.ty),
    }
}
