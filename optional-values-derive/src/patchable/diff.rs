//! `impl Diff`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::draft::{Absent, when_absent};
use super::{Model, PatchField, helpers, patch_type};
use crate::model::{Field, Style};
use crate::strategy::Strategy;
use crate::{emit, types};

pub(super) fn expand(model: &Model<'_>) -> TokenStream {
    let all = std::iter::once(model).chain(&model.parts);
    let bounds =
        all.flat_map(|model| model.sound_members().flat_map(|member| bounds(model, member)));
    let generics = emit::bounded(&model.generics, bounds);
    let body = if model.input.style == Style::Enum { variants(model) } else { members(model) };
    emit::trait_impl(
        model.input,
        &generics,
        quote!(_ov::Diff),
        quote! {
            fn __compare<const __PATCH: __ov::bool>(
                &self,
                __old: __ov::Option<&Self>,
                __walk: &mut __ov::Comparison<__PATCH>,
            ) -> <Self as _ov::Patchable>::Patch {
                let (__is_new, __old) = (__old.is_none(), __old.unwrap_or(self));
                #body
            }
        },
    )
}

fn members(model: &Model<'_>) -> TokenStream {
    let (input, patch) = (model.input, &model.patch);
    let unbuildable = input
        .fields
        .iter()
        .find(|field| field.is_skipped() && matches!(when_absent(input, field), Absent::Required));
    let unbuildable =
        unbuildable.map(|Field { name, .. }| quote!(__walk.forbid_creation(#name, __is_new);));
    let fields = model.members.iter().map(|member| {
        let (own, change) = (member.name(), change(model, member));
        quote!(#own: #change)
    });
    let marker = model.marker().map(|marker| quote!(#marker: __ov::PhantomData));
    quote! {
        #unbuildable
        #patch { #(#fields,)* #marker }
    }
}

/// The expression that compares one field and gives its value in the patch, followed by the checks
/// that its attributes ask for.
fn change(model: &Model<'_>, PatchField { field, value }: &PatchField<'_>) -> TokenStream {
    if field.broken {
        return quote!(__ov::broken());
    }
    let (input, name, key) = (model.input, &field.name, emit::option(field.key()));
    let [old, new] = match input.variant {
        Some(_) => ["old", "new"].map(|side| emit::binding(side, field).into_token_stream()),
        None => {
            [emit::borrow(quote!(__old), &field.member, input.is_packed), emit::own(input, field)]
        }
    };
    let strategy = emit::relocated(Strategy::new(field, value).for_diff(), field.span());
    let (method, key_or_name) = if field.is_flattened() || field.is_content() {
        (quote_spanned!(field.span()=> content), key.clone())
    } else {
        (quote_spanned!(field.span()=> member), quote!(#name))
    };
    let mut change = quote_spanned! {field.span()=>
        __walk.#method::<_, #value, _>(#strategy, #key_or_name, __is_new, #old, #new)
    };
    if field.gives_to_patch("optional", "required") && !field.is_flattened() && !field.is_content()
    {
        change = quote_spanned!(field.span()=> { let __change = #change; __walk.required(#strategy, __change, #new) });
    }

    let mut after = TokenStream::new();
    after.extend(field.patch.immutable.map(|_| quote!(__walk.forbid_change(#name, __is_new);)));
    if field.patch.reset.is_some() && types::nullable_inner(&field.ty).is_some() {
        let (patch, default) = (&model.patch, helpers::name("default", field));
        let (_, arguments, _) = input.generics.split_for_impl();
        after.extend(quote! {
            __walk.forbid_reset(#name, &__change, || {
                __ov::Nullable::states(&<#patch #arguments>::#default(), __ov::Rule::Required).is_null()
            });
        });
    }
    let can_be_null = types::nullable_inner(&field.ty).is_some();
    if field.patch.ignore_null.is_some() && can_be_null && field.optional.empty_as_null.is_none() {
        let has_sentinel = has_sentinel(model, field, &new);
        after.extend(quote!(__walk.forbid_clearing(#name, &__change, || #has_sentinel);));
    }
    if !field.is_serialized() {
        after.extend(quote!(__walk.conceal(#key);));
    } else if field.serde.skip_serializing_if.is_some() && !field.is_flattened() {
        after.extend(
            written(model, field).map(
                |written| quote!(__ov::if_json!(__walk.offer(#old, #new, |__value| #written););),
            ),
        );
    }
    if after.is_empty() { change } else { quote!({ let __change = #change; #after __change }) }
}

/// Whether the field's codec writes something other than null, such as 0, for the `cleared` field.
fn has_sentinel(model: &Model<'_>, field: &Field<'_>, cleared: &TokenStream) -> TokenStream {
    match (&field.serde.with.write, &field.serde.with.read) {
        (Some(write), Some(_)) if can_call_codec(model, field) => {
            quote!(__ov::Sketch::by(true, |__to| #write(#cleared, __to)).is_ok_and(|__it| !__it.is_null()))
        }
        _ => quote!(false),
    }
}

/// A codec is called only where the patch calls it too, and where it needs no bounds.
fn can_call_codec(model: &Model<'_>, field: &Field<'_>) -> bool {
    model.is_serialized() && !types::is_generic(&field.ty, model.input.generics)
}

/// `__value` as the model would write it.
fn written(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let (probe, is_callable) = (emit::probe(field), can_call_codec(model, field));
    match (&field.serde.with.write, &field.optional.with.write) {
        (None, None) => Some(quote!(#probe::ASK.written(__value))),
        (Some(function), _) => is_callable.then(|| quote!(#function(__value, __ov::ToValue).ok())),
        (_, Some(function)) => is_callable
            .then(|| quote!(#function(__ov::Nullable::inner(__value)?, __ov::ToValue).ok())),
    }
}

fn variants(model: &Model<'_>) -> TokenStream {
    let patch = &model.patch;
    let arms = model.input.variants().map(|(variant, content)| {
        let name = variant.ident;
        let Some(PatchField { field, value }) = content.and_then(|field| model.member(field)) else {
            return quote!((Self::#name, Self::#name) => #patch::#name,);
        };
        let key = emit::option(field.key());
        if let Some(part) = model.part(field) {
            let fields = part.sound_members().map(|member| member.field);
            let [old, new] = ["old", "new"].map(|side| emit::bind(quote!(Self::#name), side, fields.clone()));
            let members = members(part);
            return quote!((#old, #new) => #patch::#name(__walk.under(#key, |__walk| { #members })),);
        }
        if field.broken {
            return quote!((_, Self::#name(_)) => __ov::broken(),);
        }
        let strategy = Strategy::new(field, value).for_diff();
        let content = quote_spanned!(field.span()=> __walk.content::<_, #value, _>);
        let can_vanish = model.input.serde.tag.is_none() && types::nullable_inner(&field.ty).is_some();
        let (wire, is_null) = (&variant.name, quote!(__ov::Nullable::inner(__new).is_none()));
        let check = can_vanish.then(|| quote!(__ov::if_json!(__walk.forbid_null(#wire, __is_new, #is_null););));
        quote! {
            (Self::#name(__old), Self::#name(__new)) => {
                let __content = #content(#strategy, #key, __is_new, __old, __new);
                #check
                #patch::#name(__content)
            }
        }
    });
    quote! {
        match (__old, self) {
            #(#arms)*
            _ => __walk.other_variant(|__walk| _ov::Diff::__compare(self, __ov::None, __walk)),
        }
    }
}

fn bounds(model: &Model<'_>, PatchField { field, .. }: &PatchField<'_>) -> Vec<TokenStream> {
    let mut bounds = Vec::new();
    if field.patch.variant.is_some() {
        return bounds;
    }
    collect_bounds(
        model,
        if field.is_content() { &field.ty } else { types::value_type(&field.ty) },
        patch_type::is_open(field),
        field,
        &mut bounds,
    );
    bounds
}

fn collect_bounds(
    model: &Model<'_>,
    ty: &Type,
    nested: bool,
    field: &Field<'_>,
    bounds: &mut Vec<TokenStream>,
) {
    let input = model.input;
    if !types::is_generic(ty, input.generics) || types::as_own(ty, input.ident).is_some() && nested
    {
        return;
    }
    if !nested {
        bounds.push(quote!(#ty: ::core::clone::Clone + ::core::cmp::PartialEq));
    } else if let Some(inner) = types::argument(ty, &["Box", "Rc", "Arc"], 0) {
        collect_bounds(model, inner, true, field, bounds);
    } else if let (Some(key), Some(value)) =
        (types::argument(ty, types::MAPS, 0), types::map_value(ty))
    {
        collect_bounds(model, key, false, field, bounds);
        collect_bounds(model, value, !patch_type::is_replaced(field, value), field, bounds);
    } else if types::is_parameter(ty, input.generics) {
        bounds.push(quote!(#ty: _ov::Diff));
    } else {
        // Bounding `Patch` by equality tells the compiler that it is the concrete type of the
        // patch's field.
        bounds.push(
            quote!(__ov::Nested: __ov::Compare<<#ty as _ov::Patchable>::Patch, Target = #ty>),
        );
    }
}
