//! `impl OptionalFields`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use crate::model::{Field, Struct};
use crate::{emit, types};

pub(super) fn expand(input: &Struct<'_>) -> TokenStream {
    let generics = emit::bounded(input.generics, bounds(input));
    let tracked: Vec<_> = input.sound_fields().filter(|field| field.is_tracked()).collect();
    let fields = fields(&tracked);
    let shape = shape_by_name(&tracked);
    let writes_changes_only = writes_changes_only(input);

    let mut impls = emit::trait_impl(
        input,
        &generics,
        quote!(_ov::OptionalFields),
        quote! {
            const __WRITES_CHANGES_ONLY: __ov::bool = #writes_changes_only;

            #[inline]
            fn fields(&self) -> impl ::core::iter::Iterator<Item = (&__ov::str, _ov::Presence)> { #fields }

            fn __shape(__name: &__ov::str) -> __ov::Option<__ov::Shape> { #shape }
        },
    );
    impls.extend(emit::trait_impl(
        input,
        &generics,
        quote!(__ov::Partial),
        quote! {
            const SHAPE: __ov::Shape = __ov::Shape::Members(<Self as _ov::OptionalFields>::__shape);
        },
    ));
    impls
}

/// A flattened field is tracked through its own impl.
pub(super) fn bounds(input: &Struct<'_>) -> Vec<TokenStream> {
    input
        .sound_fields()
        .filter(|field| {
            field.is_flattened()
                && field.is_tracked()
                && types::is_generic(&field.ty, input.generics)
        })
        .map(|Field { ty, .. }| quote!(#ty: _ov::OptionalFields))
        .collect()
}

/// One array for each run of ordinary fields, chained with the flattened ones.
fn fields(tracked: &[&Field<'_>]) -> TokenStream {
    let runs =
        tracked.chunk_by(|a, b| !a.is_flattened() && !b.is_flattened()).map(|run| match run {
            [field @ Field { ident, ty, .. }] if field.is_flattened() => {
                quote_spanned!(field.span()=> <#ty as _ov::OptionalFields>::fields(&self.#ident))
            }
            _ => {
                let entries = run.iter().map(|field| {
                    let Field { ident, name, .. } = field;
                    let (probe, rule) = (emit::probe(field), emit::rule(field));
                    quote!((#name, #probe::states(&self.#ident, #rule).presence()))
                });
                quote!(::core::iter::IntoIterator::into_iter([#(#entries),*]))
            }
        });
    runs.reduce(|first, second| quote!(::core::iter::Iterator::chain(#first, #second)))
        .unwrap_or_else(|| quote!(::core::iter::empty()))
}

fn shape_by_name(tracked: &[&Field<'_>]) -> TokenStream {
    let arms =
        tracked.iter().filter(|field| !field.is_flattened() && field.is_written()).map(|field| {
            let (name, shape) = (&field.name, shape(field));
            quote!(#name => __ov::Some(#shape),)
        });
    let flattened =
        tracked.iter().filter(|field| field.is_flattened()).map(|field @ Field { ty, .. }| {
            let own = quote_spanned!(field.span()=> <#ty as _ov::OptionalFields>::__shape(__name));
            let shape = field.nested().map(|_| {
                let whole = map_shape(field, ty).unwrap_or_else(|| {
                    let probe = emit::probe(field);
                    quote!(#probe::SHAPE.nested())
                });
                quote!(#whole.member(__name))
            });
            let shape = shape.unwrap_or(own);
            quote!(.or_else(|| #shape))
        });
    quote! {
        match __name {
            #(#arms)*
            _ => __ov::None #(#flattened)*,
        }
    }
}

fn shape(field: &Field<'_>) -> TokenStream {
    let probe = emit::probe(field);
    let converted = field.serde.with.write.is_some() || field.optional.with.write.is_some();
    if field.optional.empty_as_null.is_some() {
        quote!(__ov::Shape::EmptyIsNull)
    } else if field.nested().is_some() && converted {
        quote!(__ov::Shape::FreeForm)
    } else if field.nested().is_some() {
        map_shape(field, &field.ty).unwrap_or_else(|| quote!(#probe::SHAPE.nested()))
    } else if field.replace().is_some() || converted {
        quote!(__ov::Shape::Leaf)
    } else {
        quote!(#probe::SHAPE.unmarked())
    }
}

/// The shape of a nested map: it is opened, and its values only if they are patches in turn.
fn map_shape(field: &Field<'_>, ty: &Type) -> Option<TokenStream> {
    let value = types::map_value(types::value_type(ty))?;
    let shape = match field.patch.replace_values {
        Some(_) => quote!(__ov::Shape::Leaf),
        None => map_shape(field, value).unwrap_or_else(|| quote!(<__ov::Field<#value>>::SHAPE)),
    };
    Some(quote!(__ov::Shape::Members(|_| __ov::Some(#shape))))
}

fn writes_changes_only(input: &Struct<'_>) -> bool {
    let is_a_change = |field: &Field<'_>| {
        field.is_tracked()
            && !field.is_flattened()
            && field.whole_codec().or(field.optional.empty_as_null).is_none()
    };
    input.optional.no_serialize.is_none()
        && input.serde.tag.is_none()
        && input.fields.iter().filter(|field| field.is_written()).all(is_a_change)
}
