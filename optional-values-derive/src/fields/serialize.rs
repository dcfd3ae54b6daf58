//! `impl Serialize`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Generics;
use syn::ext::IdentExt;

use super::{Codec, predicates, track};
use crate::emit;
use crate::model::{Field, Struct};

pub(super) fn expand(input: &Struct<'_>) -> TokenStream {
    let fields: Vec<_> = input.sound_fields().filter(|field| field.is_written()).collect();
    let generics = generics(input, &fields);
    let name = input.serde.rename.write.clone().unwrap_or_else(|| input.ident.unraw().to_string());
    let flattens = fields.iter().any(|field| field.is_flattened());
    let tag = input.serde.tag.as_ref().map(|tag| quote!(__ov::Sink::member(__sink, #tag, #name)?;));
    let members = fields.iter().map(|field| member(input, field));

    let mut impls = emit::trait_impl(
        input,
        &generics,
        quote!(__ov::serde::Serialize),
        quote! {
            #[inline]
            fn serialize<__S: __ov::serde::Serializer>(
                &self,
                __serializer: __S,
            ) -> __ov::Result<__S::Ok, __S::Error> {
                __ov::write_struct(self, __serializer)
            }
        },
    );
    impls.extend(emit::trait_impl(input, &generics, quote!(__ov::WriteFields), quote! {
        const NAME: &'static __ov::str = #name;
        const FLATTENS: __ov::bool = #flattens;

        #[inline]
        fn write_fields<__K: __ov::Sink>(&self, __sink: &mut __K) -> __ov::Result<(), __K::Error> {
            #tag
            #(#members)*
            __ov::Ok(())
        }
    }));
    impls.extend(fields.iter().filter_map(|field| encoder(input, &generics, field)));
    impls
}

fn codec(field: &Field<'_>) -> Codec {
    Codec::new(field, field.serde.with.write.as_ref(), field.optional.with.write.as_ref())
}

/// As in serde, a `bound` replaces what would be inferred for its struct or field.
fn generics(input: &Struct<'_>, written: &[&Field<'_>]) -> Generics {
    let mut bounds = track::bounds(input);
    bounds.extend(predicates(input.serde.bound.write.as_ref()));
    bounds
        .extend(input.fields.iter().flat_map(|field| predicates(field.serde.bound.write.as_ref())));
    for field in written {
        let inferred = input.serde.bound.write.is_none() && field.serde.bound.write.is_none();
        if inferred && codec(field).function(field).is_none() {
            bounds.extend(emit::parameter_bounds(input, field, &quote!(__ov::serde::Serialize)));
        }
    }
    emit::bounded(input.generics, bounds)
}

fn member(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
    let Field { ident, name, position, .. } = field;
    let (probe, rule, span) = (emit::probe(field), emit::rule(field), field.span());
    let write = if field.is_flattened() {
        flattened(input, field)
    } else {
        let function = match codec(field) {
            Codec::Own => quote_spanned!(span=> #probe::write),
            Codec::Whole(_) => quote_spanned!(span=> #probe::write_with::<Self, #position, _>),
            Codec::Inner(_) => {
                quote_spanned!(span=> __ov::write_value_with::<Self, #position, _, _>)
            }
            Codec::EmptyAsNull => quote_spanned!(span=> __ov::write_empty_as_null),
        };
        quote_spanned!(span=> #function(&self.#ident, __sink, #name, #rule)?;)
    };
    match &field.serde.skip_serializing_if {
        Some(skip) => quote! {
            if #skip(&self.#ident) { __ov::Sink::skip(__sink, #name)?; } else { #write }
        },
        None => write,
    }
}

fn flattened(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
    let Field { ident, position, .. } = field;
    let value = if let Codec::Whole(_) = codec(field) {
        quote!(__ov::Via::<Self, _, #position>::new(&self.#ident))
    } else {
        quote!(self.#ident)
    };
    let unambiguous = (field.is_tracked() && field.whole_codec().is_none()).then(|| {
        let taken = input
            .fields
            .iter()
            .filter(|other| other.is_read() && !other.is_flattened())
            .flat_map(Field::keys);
        quote_spanned! {field.span()=>
            __ov::refuse_taken_keys::<__K::Error>(&self.#ident, &[#(#taken),*])?;
        }
    });
    quote_spanned!(field.span()=> #unambiguous __ov::Sink::flatten(__sink, &#value)?;)
}

fn encoder(input: &Struct<'_>, generics: &Generics, field: &Field<'_>) -> Option<TokenStream> {
    let codec = codec(field);
    let (function, ty) = codec.function(field)?;
    let position = field.position;
    Some(emit::trait_impl(
        input,
        generics,
        quote!(__ov::Encode<#ty, #position>),
        quote_spanned! {field.span()=>
            fn encode<__S: __ov::serde::Serializer>(
                __value: &#ty,
                __serializer: __S,
            ) -> __ov::Result<__S::Ok, __S::Error> {
                #function(__value, __serializer)
            }
        },
    ))
}
