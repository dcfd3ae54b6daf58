//! `impl OptionalFields`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Generics;

use super::describe::{self, Opening};
use crate::gather::Gather;
use crate::model::{Field, Input, Origin};
use crate::{emit, types};

pub(super) fn expand(input: &Input<'_>) -> TokenStream {
    let tracked = input.sound_fields().filter(|field| field.is_tracked()).into_vec();
    let (fields, written_fields) = (fields(input, &tracked), written_fields(input, &tracked));
    let on_the_wire = input.sound_fields().filter(|field| field.is_on_the_wire());
    let described = on_the_wire
        .map(|field| describe::field(input, field, false))
        .chain(input.absent.iter().map(|field| describe::field(input, field, true)));
    let (writes_changes_only, paths) = (writes_changes_only(input), paths(input));
    let items = quote! {
        const __WRITES_CHANGES_ONLY: __ov::bool = #writes_changes_only;
        const __FIELDS: &'static [__ov::Described] = &[#(#described),*];

        #[inline]
        fn fields(&self) -> impl ::core::iter::Iterator<Item = (&__ov::str, _ov::Presence)> { #fields }

        #written_fields
        #paths
    };
    impls(input, &emit::bounded(input.generics, bounds(input)), &items)
}

/// `OptionalFields` with these items, and the marker that lets a probe find it.
pub(super) fn impls(input: &Input<'_>, generics: &Generics, items: &TokenStream) -> TokenStream {
    let items = quote!(const __IS_HAND_WRITTEN: __ov::bool = false; #items);
    let mut impls = emit::trait_impl(input, generics, quote!(_ov::OptionalFields), items);
    impls.extend(emit::trait_impl(
        input,
        generics,
        quote!(__ov::Partial),
        quote! {
            const SHAPE: __ov::Shape = <Self as _ov::OptionalFields>::__SHAPE;

            fn paths(&self, __paths: &mut __ov::Paths) {
                _ov::OptionalFields::__paths(self, __paths);
            }
        },
    ));
    impls
}

/// A flattened field is tracked through its own impl.
pub(super) fn bounds(input: &Input<'_>) -> Vec<TokenStream> {
    let flattened = input.sound_fields().filter(|field| field.is_flattened() && field.is_tracked());
    let generic = flattened
        .map(|field| types::referent(&field.ty))
        .filter(|ty| types::is_generic(ty, input.generics));
    generic.map(|ty| quote!(#ty: _ov::OptionalFields)).into_vec()
}

fn presence(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (kind, value) = (emit::kind(field), emit::own(input, field));
    if field.origin == Origin::Generated {
        quote!(_ov::OptionalValue::presence(#value))
    } else {
        quote!(#kind.presence(#value))
    }
}

fn fields(input: &Input<'_>, tracked: &[&Field<'_>]) -> TokenStream {
    chained(input, tracked, &|name| quote!(#name), &|field| members(field, "members"))
}

/// `__written_fields`, if a flattened field could have other keys than `fields` says.
fn written_fields(input: &Input<'_>, tracked: &[&Field<'_>]) -> Option<TokenStream> {
    tracked.iter().any(|field| field.is_flattened()).then(|| {
        let flattened = |field: &Field<'_>| match describe::recoded(input, field) {
            Some(recoded) => quote!(#recoded.members()),
            None => members(field, "written_members"),
        };
        let fields = chained(input, tracked, &|name| quote!(__ov::Cow::Borrowed(#name)), &flattened);
        quote! {
            fn __written_fields(&self) -> impl ::core::iter::Iterator<Item = (__ov::Cow<'_, __ov::str>, _ov::Presence)> {
                #fields
            }
        }
    })
}

/// A call of `method` on a flattened field.
fn members(field: &Field<'_>, method: &str) -> TokenStream {
    let method = syn::Ident::new(method, field.span());
    let (ty, ident) = (types::referent(&field.ty), &field.ident);
    quote_spanned!(field.span()=> <#ty as __ov::Flattened>::#method(&self.#ident))
}

/// One array for each run of ordinary fields, chained with the flattened ones.
fn chained(
    input: &Input<'_>,
    tracked: &[&Field<'_>],
    name: &dyn Fn(&str) -> TokenStream,
    flattened: &dyn Fn(&Field<'_>) -> TokenStream,
) -> TokenStream {
    let runs =
        tracked.chunk_by(|a, b| !a.is_flattened() && !b.is_flattened()).map(|run| match run {
            [field] if field.is_flattened() => flattened(field),
            _ => {
                let (names, states) = (
                    run.iter().map(|field| name(&field.name)),
                    run.iter().map(|field| presence(input, field)),
                );
                quote!(::core::iter::IntoIterator::into_iter([#((#names, #states)),*]))
            }
        });
    runs.reduce(|first, second| quote!(::core::iter::Iterator::chain(#first, #second)))
        .unwrap_or_else(|| quote!(::core::iter::empty()))
}

/// The method `__paths`. It is left out if the paths are just the names of the tracked fields.
fn paths(input: &Input<'_>) -> Option<TokenStream> {
    let fields = input.sound_fields().filter(|field| input.can_change(field));
    let is_special = |field: &Field<'_>| {
        describe::opening(input, field).is_some() || field.is_flattened() || !field.is_tracked()
    };
    fields.clone().any(is_special).then(|| {
        let statements = fields.map(|field| field_paths(input, field));
        quote!(fn __paths(&self, __paths: &mut __ov::Paths) { #(#statements)* })
    })
}

fn field_paths(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (name, value, presence) = (&field.name, emit::own(input, field), presence(input, field));
    match describe::opening(input, field) {
        _ if field.is_flattened() && !field.is_tracked() => quote!(__paths.here();),
        _ if field.is_flattened() => {
            let (ty, paths) = (types::referent(&field.ty), describe::flattened(input, field).paths);
            quote!({ let __value: &#ty = #value; #paths; })
        }
        Some(Opening { shape, paths }) => quote! {
            __paths.member(#name, #presence, #shape, |__paths| { let __value = #value; #paths });
        },
        None => quote!(__paths.leaf(#name, #presence);),
    }
}

fn writes_changes_only(input: &Input<'_>) -> bool {
    let is_a_change = |field: &Field<'_>| {
        field.is_tracked()
            && !field.is_flattened()
            && field.whole_codec().or(field.optional.empty_as_null).is_none()
    };
    input.optional.no_serialize.is_none()
        && input.serde.tag.is_none()
        && input.fields.iter().filter(|field| field.is_serialized()).all(is_a_change)
}
