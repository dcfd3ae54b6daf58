//! The draft that a patch fills in to build a model from nothing.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Model;
use crate::attr::serde::Fallback;
use crate::gather::Gather;
use crate::model::{Field, Input, Style};
use crate::{emit, types};

/// Where a field comes from when the patch does not have it.
pub(super) enum Absent<'a> {
    Required,
    /// `Default::default()`. A field that can be absent always gets `None` or `Unspecified`,
    /// whatever the model's defaults say. A diff relies on that when it leaves the field out.
    Empty,
    Field(&'a Fallback),
    Input(&'a Fallback),
}

pub(super) fn when_absent<'a>(input: &'a Input<'_>, field: &'a Field<'_>) -> Absent<'a> {
    let own = field.patch.default.as_ref();
    if field.patch.skip.is_some() {
        own.map_or(Absent::Required, Absent::Field)
    } else if types::nullable_inner(&field.ty).is_some()
        && (field.patch.read_only.is_none() || own.is_none())
    {
        Absent::Empty
    } else {
        default(input, field)
    }
}

/// The default that the attributes give the field.
fn default<'a>(input: &'a Input<'_>, field: &'a Field<'_>) -> Absent<'a> {
    let last_resort = if field.patch.reset.is_some() { Absent::Empty } else { Absent::Required };
    match field.patch.default.as_ref().or(field.serde.default.as_ref()) {
        Some(default) => Absent::Field(default),
        None => input.serde.default.as_ref().map_or(last_resort, Absent::Input),
    }
}

/// A function that gives what null resets the field to.
pub(super) fn reset_function(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    field.patch.reset.and_then(|_| function(input, field, &default(input, field)))
}

fn function(input: &Input<'_>, field: &Field<'_>, source: &Absent<'_>) -> Option<TokenStream> {
    let (member, model) = (&field.member, input.ty());
    Some(input.without_self(match source {
        Absent::Required => return None,
        Absent::Empty => quote_spanned!(field.span()=> __ov::Default::default),
        Absent::Field(default) => emit::default_function(default),
        Absent::Input(default) => {
            let function = emit::default_function(default);
            quote!(|| { let __default: #model = #function(); __default.#member })
        }
    }))
}

pub(super) fn bounds(input: &Input<'_>) -> Vec<TokenStream> {
    let bound = |field: &Field<'_>| match if field.patch.reset.is_some() {
        default(input, field)
    } else {
        when_absent(input, field)
    } {
        Absent::Empty | Absent::Field(Fallback { function: None, .. }) => {
            emit::default_bound(input, &field.ty)
        }
        Absent::Input(Fallback { function: None, .. }) if !input.generics.params.is_empty() => {
            let ty = input.ty();
            Some(quote!(#ty: ::core::default::Default))
        }
        _ => None,
    };
    input.sound_fields().filter_map(bound).into_vec()
}

pub(super) fn expand(model: &Model<'_>) -> Option<TokenStream> {
    let input = Some(model.input).filter(|input| !input.broken && input.style != Style::Enum)?;
    let (vis, generics, (_, arguments, where_clause)) =
        (input.vis, input.generics, input.generics.split_for_impl());
    let where_clause = input.without_self(where_clause);
    let (visibilities, types) =
        (input.fields.iter().map(|field| field.vis), input.fields.iter().map(|field| &field.ty));
    let members = input.fields.iter().map(|field| &field.member).into_vec();
    // A variant need not use every parameter of its enum.
    let ty = input.ty();
    let (marker, mark) = input
        .variant
        .map(|_| {
            (quote!(__enum: __ov::PhantomData<fn() -> #ty>,), quote!(__enum: __ov::PhantomData,))
        })
        .unzip();
    let parts = match members.first() {
        Some(syn::Member::Unnamed(_)) => {
            quote!((#(#visibilities __ov::Part<#types>),*) #where_clause;)
        }
        _ => quote!(#where_clause { #marker #(#visibilities #members: __ov::Part<#types>),* }),
    };
    let names = input.fields.iter().map(|field| &field.name);
    let finished = input.fields.iter().map(|field| finished(input, field));
    let (empty, whole) = (
        quote!(__Draft { #mark #(#members: __ov::Part::new(#names)),* }),
        quote!({ #(#members: #finished),* }),
    );
    let build = match input.variant {
        None => emit::trait_impl(
            input,
            &model.generics,
            quote!(__ov::Build),
            quote! {
                type Draft = __Draft #arguments;

                fn draft() -> Self::Draft { #empty }

                fn finish(__draft: Self::Draft) -> __ov::Result<Self, _ov::Error> { __ov::Ok(Self #whole) }
            },
        ),
        // An enum has one draft for each struct variant, so each draft belongs to that variant's
        // patch.
        Some(syn::Variant { ident: variant, .. }) => {
            let (patch, name, (parameters, _, bounds)) =
                (&model.patch, input.ident, model.generics.split_for_impl());
            let (bounds, variant) = (input.without_self(bounds), emit::unlinted(variant));
            quote! {
                impl #parameters #patch #arguments #bounds {
                    fn __draft() -> __Draft #arguments { #empty }

                    fn __finish(__draft: __Draft #arguments) -> __ov::Result<#ty, _ov::Error> {
                        __ov::Ok(#name::#variant #whole)
                    }
                }
            }
        }
    };
    let allowed =
        emit::allowed(input.attrs.iter().chain(input.fields.iter().flat_map(|field| field.attrs)));
    Some(quote! {
        #allowed
        #[allow(clippy::all, clippy::pedantic)]
        #vis struct __Draft #generics #parts

        #build
    })
}

fn finished(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let member = &field.member;
    match function(input, field, &when_absent(input, field)) {
        _ if field.broken => quote!(__ov::broken()),
        Some(default) => quote_spanned!(field.span()=> __draft.#member.or_else(#default)),
        None if field.is_skipped() => emit::attempt(quote!(__draft.#member.guarded())),
        None => emit::attempt(quote!(__draft.#member.required())),
    }
}
