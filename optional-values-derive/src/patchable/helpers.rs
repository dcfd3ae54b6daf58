//! The generated patch's `Default`, and the functions that its attributes name.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::{Model, PatchField, draft};
use crate::model::{Field, Style};
use crate::strategy::Strategy;
use crate::{emit, types};

/// The name of a function for one field.
pub(super) fn name(job: &str, field: &Field<'_>) -> syn::Ident {
    format_ident!("__{job}_{}", field.position)
}

pub(super) fn impls(model: &Model<'_>, rules: &TokenStream) -> TokenStream {
    let Model { input, patch, generics, .. } = model;
    let mut functions = rules.clone();
    for member in model.sound_members() {
        let field @ Field { ty, .. } = member.field;
        if let Some(function) = draft::reset_function(input, field) {
            let name = name("default", field);
            functions.extend(quote!(fn #name() -> #ty { (#function)() }));
        }
        if let Some(seed) = content_seed(model, member) {
            let (name, value) = (name("read", field), &member.value);
            functions.extend(quote! {
                fn #name<'de, __D: __ov::serde::Deserializer<'de>>(
                    __deserializer: __D,
                ) -> __ov::Result<#value, __D::Error> {
                    __ov::serde::de::DeserializeSeed::deserialize(#seed, __deserializer)
                }
            });
        }
        if types::is_named(ty, &["Option"]) && !field.is_content() {
            functions.extend(adapters(model, member));
        }
    }
    let mut impls = default(model).unwrap_or_default();
    if !functions.is_empty() {
        let (parameters, arguments, where_clause) = generics.split_for_impl();
        let where_clause = input.without_self(where_clause);
        impls.extend(quote!(impl #parameters #patch #arguments #where_clause { #functions }));
    }
    impls
}

/// `Default` without bounds on the parameters. An enum's patch has none: it names a variant.
fn default(model: &Model<'_>) -> Option<TokenStream> {
    let Model { input, patch, .. } =
        Some(model).filter(|model| model.input.style != Style::Enum)?;
    let content = model.members.iter().find(|member| member.field.is_content());
    // A newtype's patch can be empty only if its content is merged. With `for`, the compiler
    // accepts the bound even where it is false.
    let bound = content.map(
        |PatchField { value, .. }| quote!(for<'__any> #value: __ov::Default + __ov::Mergeable),
    );
    let generics = emit::bounded(&model.generics, bound);
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = input.without_self(where_clause);
    let fields = model.members.iter().map(|member| {
        let (own, field) = (member.name(), member.field);
        if field.is_content() || field.is_flattened() && !field.broken {
            quote_spanned!(field.span()=> #own: __ov::EmptyPatch::empty())
        } else {
            quote!(#own: _ov::OptionalValue::Unspecified)
        }
    });
    let marker = model.marker().map(|marker| quote!(#marker: __ov::PhantomData));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __ov::Default for #patch #arguments #where_clause {
            fn default() -> Self {
                Self { #(#fields,)* #marker }
            }
        }
    })
}

/// A seed that checks that the content of a newtype or a variant is sent whole, if it may be a
/// plain struct or a map.
pub(super) fn content_seed(
    model: &Model<'_>,
    PatchField { field, value }: &PatchField<'_>,
) -> Option<TokenStream> {
    let input = model.input;
    let can_be_named = input.generics.params.is_empty()
        && field.serde.with.read.is_none()
        && !field.gives_codec_to_patch("deserialize");
    (field.is_content() && model.is_deserialized() && can_be_named)
        .then(|| Strategy::new(field, value).seed(field))?
}

/// Functions that let the model's codecs, which expect an `Option`, work on the patch's
/// `OptionalValue`.
fn adapters(model: &Model<'_>, PatchField { field, value }: &PatchField<'_>) -> TokenStream {
    let (input, serde) = (model.input, &field.serde);
    let write = serde.with.write.as_ref().filter(|_| model.is_serialized()).map(|function| {
        let (name, bounds) = (name("serialize", field), &serde.bound.write);
        let function = input.without_self(function);
        quote_spanned! {field.span()=>
            fn #name<__S>(
                __value: &_ov::OptionalValue<#value>,
                __serializer: __S,
            ) -> __ov::Result<__S::Ok, __S::Error>
            where
                __S: __ov::serde::Serializer,
                #bounds
            {
                #function(&__value.value().cloned(), __serializer)
            }
        }
    });
    let read = serde.with.read.as_ref().map(|function| {
        let (name, bounds, function) =
            (name("deserialize", field), &serde.bound.read, input.without_self(function));
        let borrowed = serde
            .borrow
            .as_ref()
            .map(|_| types::lifetimes(value, input.generics))
            .unwrap_or_default();
        quote_spanned! {field.span()=>
            fn #name<'de: #(#borrowed)+*, __D>(
                __deserializer: __D,
            ) -> __ov::Result<_ov::OptionalValue<#value>, __D::Error>
            where
                __D: __ov::serde::Deserializer<'de>,
                #bounds
            {
                #function(__deserializer).map(_ov::OptionalValue::null_if_none)
            }
        }
    });
    quote!(#write #read)
}
