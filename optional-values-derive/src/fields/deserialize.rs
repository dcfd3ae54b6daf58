//! `impl Deserialize`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Generics, Index, Lifetime, parse_quote};

use super::{Codec, describe, predicates};
use crate::gather::Gather;
use crate::model::{Field, Input, Origin};
use crate::strategy::Strategy;
use crate::{emit, integrations, types};

pub(super) fn expand(input: &Input<'_>) -> TokenStream {
    let generics = generics(input);
    let read = input.sound_fields().filter(|field| field.is_deserialized());
    let (flattened, keyed): (Vec<_>, Vec<_>) = read.clone().partition(|field| field.is_flattened());

    let (ident, name) = (input.ident.unraw(), input.read_name());
    let expecting = input
        .serde
        .expecting
        .as_ref()
        .map_or_else(|| format!("struct {ident}"), syn::LitStr::value);
    let with_keys = || keyed.iter().copied().chain(input.read_only());
    let keys = with_keys().flat_map(Field::sorted_keys);
    let positions = with_keys().map(|field| {
        let (keys, position) = (field.keys(), field.position);
        quote!(#(#keys)|* => __ov::Some(#position),)
    });
    let deny_unknown = input.serde.deny_unknown_fields.map(|_| {
        quote!(
            const DENY_UNKNOWN: __ov::bool = true;
        )
    });
    let described = flattened.iter().map(|field| describe::keys(field));
    let flattens = (!flattened.is_empty())
        .then(|| quote!(const FLATTENED: &'static [__ov::Described] = &[#(#described),*];));
    let shape =
        read.clone().any(|field| !field.is_serialized() || integrations::is_validated(field));
    let shape = shape.then(|| {
        quote!(
            const SHAPE: &'static __ov::Shape = &<__ov::Field<Self>>::SHAPE;
        )
    });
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
            #deny_unknown
            #flattens
            #shape

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn position(__key: &__ov::str) -> __ov::Option<__ov::usize> {
                match __key {
                    #(#positions)*
                    _ => __ov::None,
                }
            }

            #[inline]
            fn read_fields<__A: __ov::serde::de::MapAccess<'de>>(
                __map: &mut __A,
                __place: &mut __ov::Option<Self>,
            ) -> __ov::Result<(), __A::Error> {
                #body
            }
        },
    ));
    impls.extend(read.filter_map(|field| decoder(input, &generics, field)).into_vec());
    impls
}

fn body(input: &Input<'_>, keyed: &[&Field<'_>], flattened: &[&Field<'_>]) -> TokenStream {
    let slots = input.fields.iter().map(|field| {
        let has_slot = keyed.iter().any(|keyed| keyed.position == field.position);
        if has_slot { quote!(_ov::OptionalValue::Unspecified) } else { quote!(()) }
    });
    let arms = keyed.iter().map(|field| read_arm(input, field));
    let read = quote!(|__position, __map| match __position { #(#arms)* _ => __ov::ignore(__map) });
    let (members, unpack) = if flattened.is_empty() {
        (emit::step(quote!(__progress.read_members::<Self>(#read))), None)
    } else {
        let (pattern, ty) = flattened_chain(input, flattened);
        (
            quote!(let __flattened = __progress.read_flattened::<Self, #ty>(#read)?;),
            Some(quote!(let #pattern = __flattened?;)),
        )
    };
    let may_be_missing = |field: &&&Field<'_>| {
        (field.origin != Origin::Generated || field.optional.required.is_some())
            && default(input, field).is_none()
    };
    let completions =
        keyed.iter().filter(may_be_missing).map(|field| complete(input, field)).into_vec();
    let default = input.serde.default.as_ref().map(emit::default_function);
    let default = default.map(|function| quote!(let __default: Self = #function();));
    let idents = input.fields.iter().map(|field| &field.ident);
    let values = input.fields.iter().map(|field| value(input, field));
    let checks = keyed.iter().filter_map(|field| integrations::after_reading(input, field));
    let conclusion = (!completions.is_empty()).then(|| emit::step(quote!(__progress.conclude())));
    let flags = keyed.iter().filter_map(|field| has_come(field));
    quote! {
        #(let mut #flags = false;)*
        let mut __slots = (#(#slots,)*);
        __ov::keep_in_memory(&mut __slots);
        let mut __progress = __ov::Progress::new(__map);
        #members
        #(#completions)*
        #conclusion
        #unpack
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

/// For a field that ignores null, the flag that tells whether its key has come.
fn has_come(field: &Field<'_>) -> Option<syn::Ident> {
    field.patch.ignore_null.map(|_| format_ident!("__has_come{}", field.position))
}

fn read_arm(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let Field { read_name, position, .. } = field;
    let (codec, slot, span) = (codec(input, field), slot(field), field.span());
    let ignoring = field.patch.ignore_null.map(|_| quote!(.under(__ov::Rule::IgnoresNull)));
    let (kind, common) = (codec.kind(field), quote_spanned!(span=> &mut #slot, __map, #read_name));
    let via = codec
        .function(field)
        .map(|(_, ty)| quote!(<__ov::Field<__ov::Via<Self, #ty, #position>>>::ASK));
    let is_replacing = input.applies(field) || field.sql.json.is_some();
    let values = || {
        let ty = field.value_type();
        if field.origin == Origin::Generated {
            quote!(<__ov::Field<#ty>>::ASK)
        } else {
            quote!(#kind.values())
        }
    };
    let seed = entries_seed(input, field).or_else(|| {
        Strategy::of(field)
            .whole_seed(field, &via.clone().unwrap_or_else(values))
            .filter(|_| is_replacing)
    });
    let is_direct = field.origin == Origin::Generated && seed.is_none() && ignoring.is_none();
    let seed = seed.unwrap_or_else(|| match codec.function(field) {
        Some((_, ty)) => quote!(__ov::PhantomData::<__ov::Via<Self, #ty, #position>>),
        None => quote!(__ov::PhantomData),
    });
    let mut read = match codec {
        Codec::Own if is_direct => {
            let rule = emit::rule(field);
            quote_spanned!(span=> __ov::read(#common, #rule))
        }
        Codec::Own => quote_spanned!(span=> #kind #ignoring.read(#common, #seed)),
        Codec::Whole(_) => {
            let hides_errors = integrations::serde_with::hides_errors(field);
            quote_spanned!(span=> #kind #ignoring.read_with(#common, #seed, (#via.outliner(), #hides_errors)))
        }
        Codec::Inner(_) => quote_spanned!(span=> #kind #ignoring.read_value_with(#common, #seed)),
        Codec::EmptyAsNull => quote_spanned!(span=> #kind #ignoring.read_empty_as_null(#common)),
    };
    if let Some(has_come) = has_come(field) {
        read = quote!(__ov::only_once(&mut #has_come, __map, #read_name).and_then(|()| #read));
    }
    if field.is_serialized() {
        quote!(#position => #read,)
    } else {
        quote!(#position => __ov::conceal(#read, __map),)
    }
}

/// The seed that reads a nested map and checks each of its values, if the field is spelled as a
/// map.
fn entries_seed(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let strategy = Strategy::of(field);
    let is_spelled =
        matches!(codec(input, field), Codec::Own) && types::doubled_inner(&field.ty).is_none();
    strategy.seed(field).filter(|_| is_spelled && input.applies(field) && strategy.levels() > 0)
}

/// The type `Flat<Share<A>, Flat<Share<B>, ..>>`, and a pattern that binds each field to its slot.
fn flattened_chain(input: &Input<'_>, flattened: &[&Field<'_>]) -> (TokenStream, TokenStream) {
    let count = flattened.len();
    let end = quote!(__ov::Flat<__ov::Share<Self, __ov::Rest<Self>, #count>, ()>);
    flattened.iter().enumerate().rfold((quote!(_), end), |(pattern, rest), (share, field)| {
        let (slot, Field { ty, position, .. }) = (slot(field), field);
        let is_decoded =
            matches!(codec(input, field), Codec::Whole(_)) || entries_seed(input, field).is_some();
        let (binding, ty) = if is_decoded {
            (quote!(__ov::Via { 0: #slot, .. }), quote!(__ov::Via<Self, #ty, #position>))
        } else {
            (quote!(#slot), quote!(#ty))
        };
        (
            quote!(__ov::Flat { field: __ov::Share { 0: #binding, .. }, rest: #pattern }),
            quote!(__ov::Flat<__ov::Share<Self, #ty, #share>, #rest>),
        )
    })
}

/// The user's default for a field, if there is one.
fn default(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ident = &field.ident;
    match (&field.serde.default, &input.serde.default) {
        _ if field.optional.required.is_some() => None,
        (Some(own), _) => Some(emit::default_function(own)).map(|function| quote!(#function())),
        (None, Some(_)) => Some(quote!(__default.#ident)),
        (None, None) => None,
    }
}

/// Deals with a key that never came.
fn complete(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let codec = codec(input, field);
    let (kind, slot, name) = (codec.kind(field), slot(field), &field.read_name);
    let method = if let Codec::Whole(_) = codec { "complete_with" } else { "complete" };
    let method = format_ident!("{method}", span = field.span());
    let position = field.position;
    emit::step(
        quote_spanned!(field.span()=> #kind.#method(&mut #slot, &mut __progress, #position, #name)),
    )
}

/// The field's value, once every key has been read.
fn value(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (kind, slot, span) = (codec(input, field).kind(field), slot(field), field.span());
    match default(input, field) {
        _ if field.broken => quote!(__ov::broken()),
        default if !field.is_deserialized() => {
            default.unwrap_or_else(|| quote_spanned!(span=> __ov::Default::default()))
        }
        Some(default) if !field.is_flattened() => {
            quote_spanned!(span=> #kind.finish_or(#slot, || #default))
        }
        _ if field.is_flattened() || field.origin == Origin::Generated => slot,
        _ => quote_spanned!(span=> #kind.finish(#slot)),
    }
}

fn codec(input: &Input<'_>, field: &Field<'_>) -> Codec {
    let codec = Codec::for_reading(input, field);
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

fn decoder(input: &Input<'_>, generics: &Generics, field: &Field<'_>) -> Option<TokenStream> {
    let codec = codec(input, field);
    let (own, position) = (&field.ty, field.position);
    let (mut call, ty) = match entries_seed(input, field).filter(|_| field.is_flattened()) {
        Some(seed) => (
            quote!(__ov::serde::de::DeserializeSeed::deserialize(#seed, __deserializer)),
            quote!(#own),
        ),
        None => {
            let (function, ty) = codec.function(field)?;
            (quote_spanned!(field.span()=> #function(__deserializer)), ty)
        }
    };
    if codec.may_be_for_option(field) {
        call = quote_spanned!(field.span()=> __ov::decoded(#call, <__ov::Field<#ty>>::ASK));
    }
    Some(emit::trait_impl(
        input,
        generics,
        quote!(__ov::Decode<'de, #ty, #position>),
        quote_spanned! {field.span()=>
            fn decode<__D: __ov::serde::Deserializer<'de>>(
                __deserializer: __D,
            ) -> __ov::Result<#ty, __D::Error> {
                #call
            }
        },
    ))
}

/// As in serde, a `bound` replaces what would be inferred for its struct or field.
pub(super) fn generics(input: &Input<'_>) -> Generics {
    let mut bounds = predicates(input.serde.bound.read.as_ref());
    for field in &input.fields {
        bounds.extend(predicates(field.serde.bound.read.as_ref()));
    }
    if input.serde.bound.read.is_none() {
        if input.serde.default.as_ref().is_some_and(|default| default.function.is_none()) {
            bounds.push(quote!(Self: __ov::Default));
        }
        bounds.extend(
            input.sound_fields().flat_map(|field| inferred_bounds(input, field)).into_vec(),
        );
    }
    let mut generics = emit::bounded(input.generics, bounds);
    let borrowed = input
        .fields
        .iter()
        .filter(|field| field.is_deserialized())
        .flat_map(|field| borrowed_lifetimes(input, field));
    generics.params.insert(0, parse_quote!('de: #(#borrowed)+*));
    generics
}

fn inferred_bounds(input: &Input<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let needed = match codec(input, field) {
        _ if !field.is_deserialized() || field.serde.bound.read.is_some() => None,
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
        None => !field.is_deserialized() && input.serde.default.is_none(),
    };
    bounds.extend(emit::default_bound(input, &field.ty).filter(|_| uses_default_trait));
    bounds
}

fn borrowed_lifetimes(input: &Input<'_>, field: &Field<'_>) -> Vec<Lifetime> {
    match &field.serde.borrow {
        Some(listed) if !listed.is_empty() => listed.iter().cloned().into_vec(),
        None if !field.is_borrowed() => Vec::new(),
        _ => types::lifetimes(&field.ty, input.generics),
    }
}
