//! `impl Serialize`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Generics;
use syn::ext::IdentExt;

use super::{Codec, predicates, track};
use crate::gather::Gather;
use crate::model::{Field, Input, Origin};
use crate::{emit, types};

pub(super) fn expand(input: &Input<'_>) -> TokenStream {
    let fields = input.sound_fields().filter(|field| field.is_serialized()).into_vec();
    let generics = generics(input);
    let name = input.serde.rename.write.clone().unwrap_or_else(|| input.ident.unraw().to_string());
    let flattens = fields.iter().any(|field| field.is_flattened()).then(|| {
        quote!(
            const FLATTENS: __ov::bool = true;
        )
    });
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
        #flattens

        #[inline]
        fn write_fields<__K: __ov::Sink>(&self, __sink: &mut __K) -> __ov::Result<(), __K::Error> {
            #tag
            #(#members)*
            __ov::Ok(())
        }
    }));
    impls.extend(fields.iter().filter_map(|field| encoder(input, &generics, field)).into_vec());
    impls
}

/// Whether `Serialize` puts a bound on a parameter that `codec` names. Other impls lack that bound, so
/// they cannot call the codec.
pub(super) fn has_bounds_for(input: &Input<'_>, codec: &syn::ExprPath) -> bool {
    let (codec, bounds) = (input.without_self(codec), bounds(input));
    input.generics.type_params().any(|parameter| {
        let is_it = |word: &syn::Ident| *word == parameter.ident;
        types::mentions(&codec, &is_it) && bounds.iter().any(|bound| types::mentions(bound, &is_it))
    })
}

pub(super) fn generics(input: &Input<'_>) -> Generics {
    emit::bounded(input.generics, track::bounds(input).into_iter().chain(bounds(input)))
}

/// As in serde, a `bound` replaces what would be inferred for its struct or field.
fn bounds(input: &Input<'_>) -> Vec<TokenStream> {
    let mut bounds = Vec::new();
    bounds.extend(predicates(input.serde.bound.write.as_ref()));
    for field in &input.fields {
        bounds.extend(predicates(field.serde.bound.write.as_ref()));
    }
    let is_in_skipped_variant = |field: &Field<'_>| {
        input
            .variants
            .iter()
            .any(|it| it.content == Some(field.position) && it.serde.skip_serializing.is_some())
    };
    for field in
        input.sound_fields().filter(|field| field.is_serialized() && !is_in_skipped_variant(field))
    {
        let inferred = input.serde.bound.write.is_none() && field.serde.bound.write.is_none();
        if inferred && Codec::for_writing(input, field).function(field).is_none() {
            bounds.extend(emit::parameter_bounds(input, field, &quote!(__ov::serde::Serialize)));
        }
    }
    bounds
}

fn member(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let Field { name, position, .. } = field;
    let (codec, value, span) =
        (Codec::for_writing(input, field), emit::own(input, field), field.span());
    let write = if field.is_flattened() {
        flattened(input, field, &codec)
    } else if field.origin == Origin::Generated
        && matches!(codec, Codec::Own)
        && field.patch.ignore_null.is_none()
    {
        let rule = emit::rule(field);
        emit::step(quote_spanned!(span=> __ov::write(#value, __sink, #name, #rule)))
    } else {
        let method = match codec {
            Codec::Own => quote_spanned!(span=> write),
            Codec::Whole(_) => quote_spanned!(span=> write_with::<Self, #position, _>),
            Codec::Inner(_) => quote_spanned!(span=> write_value_with::<Self, #position, _>),
            Codec::EmptyAsNull => quote_spanned!(span=> write_empty_as_null),
        };
        let kind = codec.kind(field);
        // Under `ignore_null`, a cleared field that is written as null would be read back as
        // absent. But a codec may write a sentinel in its place.
        let may_have_sentinel = matches!(codec, Codec::Whole(_) | Codec::EmptyAsNull)
            && field.optional.not_null.is_none();
        let rule = if may_have_sentinel { quote!(IgnoresNull) } else { quote!(NotNull) };
        let ignores_null = field.patch.ignore_null.filter(|_| field.optional.required.is_none());
        let refusing = ignores_null.map(|_| quote!(.under(__ov::Rule::#rule)));
        emit::step(quote_spanned!(span=> #kind #refusing.#method(#value, __sink, #name)))
    };
    // A `required` key is never left out, whatever `skip_serializing_none` has added.
    match field.serde.skip_serializing_if.as_ref().filter(|_| field.optional.required.is_none()) {
        Some(skip) => {
            quote!(if #skip(#value) { __ov::Sink::skip(__sink, #name)?; } else { #write })
        }
        None => write,
    }
}

fn flattened(input: &Input<'_>, field: &Field<'_>, codec: &Codec) -> TokenStream {
    let (own, position, ty) = (emit::own(input, field), field.position, types::referent(&field.ty));
    let value = match codec {
        Codec::Whole(_) => quote!(&__ov::ViaRef::<Self, _, #position>::new(#own)),
        _ => own.clone(),
    };
    let unambiguous = (field.is_tracked() && field.whole_codec().is_none()).then(|| {
        let others = input.fields.iter().filter(|other| other.is_deserialized() && !other.is_flattened());
        let taken = others.flat_map(Field::keys);
        quote_spanned!(field.span()=> __ov::refuse_taken_keys::<#ty, __K::Error>(#own, &[#(#taken),*])?;)
    });
    quote_spanned!(field.span()=> #unambiguous __ov::Sink::flatten(__sink, #value)?;)
}

fn encoder(input: &Input<'_>, generics: &Generics, field: &Field<'_>) -> Option<TokenStream> {
    let codec = Codec::for_writing(input, field);
    let (function, ty) = codec.function(field)?;
    let position = field.position;
    let call = if codec.may_be_for_option(field) {
        quote_spanned!(field.span()=> __ov::Encoder::new(#function).call(__value, __serializer))
    } else {
        quote_spanned!(field.span()=> #function(__value, __serializer))
    };
    Some(emit::trait_impl(
        input,
        generics,
        quote!(__ov::Encode<#ty, #position>),
        quote_spanned! {field.span()=>
            fn encode<__S: __ov::serde::Serializer>(
                __value: &#ty,
                __serializer: __S,
            ) -> __ov::Result<__S::Ok, __S::Error> {
                #call
            }
        },
    ))
}
