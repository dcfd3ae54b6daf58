//! `impl Diff`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Type;

use super::draft::{Absent, when_absent};
use super::{Member, Model, declare};
use crate::model::Field;
use crate::{emit, patch, types};

pub(super) fn expand(model: &Model<'_>) -> TokenStream {
    let input = model.input;
    let generics = emit::bounded(
        &model.generics,
        model.sound_members().flat_map(|member| bounds(model, member)),
    );

    let diff =
        patch_from(model, &quote!(diff), |Field { ident, .. }| quote!(&self.#ident, &__new.#ident));
    let unbuildable = input.fields.iter().find(|field| {
        field.patch.skip.is_some() && matches!(when_absent(input, field), Absent::Required)
    });
    let whole = if let Some(Field { name, .. }) = unbuildable {
        quote!(__ov::unbuildable(#name))
    } else {
        let whole = patch_from(model, &quote!(whole), |Field { ident, .. }| quote!(&self.#ident));
        quote!(#whole __ov::Ok(__patch))
    };
    let log = model.sound_members().map(|Member { field, value }| {
        let (member, ident, written) =
            (patch::member(field, value), field.ident, field.is_written());
        quote_spanned! {field.span()=>
            #member.log_changes::<#value, _>(&self.#ident, &__new.#ident, #written, __log);
        }
    });
    emit::trait_impl(
        input,
        &generics,
        quote!(_ov::Diff),
        quote! {
            fn diff(&self, __new: &Self) -> __ov::Result<Self::Patch, _ov::Error> {
                <Self as _ov::Diff>::__diff(self, __new).map(__ov::Option::unwrap_or_default)
            }

            fn __diff(&self, __new: &Self) -> __ov::Result<__ov::Option<Self::Patch>, _ov::Error> {
                #diff
                __ov::Ok(__specified.then_some(__patch))
            }

            fn __whole(&self) -> __ov::Result<Self::Patch, _ov::Error> { #whole }

            fn __log_changes(&self, __new: &Self, __log: &mut __ov::Log) { #(#log)* }
        },
    )
}

/// Statements that call `method` for each member, and bind `__patch` and `__specified`.
fn patch_from(
    model: &Model<'_>,
    method: &TokenStream,
    arguments: impl Fn(&Field<'_>) -> TokenStream,
) -> TokenStream {
    let local = |member: &Member<'_>| format_ident!("__member{}", member.field.position);
    let members = model.sound_members().map(|member @ Member { field, value }| {
        let (local, arguments, member) =
            (local(member), arguments(field), patch::member(field, value));
        let method = emit::relocated(method.clone(), field.span());
        quote_spanned!(field.span()=> let #local = #member.#method::<#value, _>(#arguments)?;)
    });
    let locals = model.sound_members().map(local);
    let fields = model.members.iter().map(|member| {
        let (ident, local) = (member.field.ident, local(member));
        match member.field {
            field if field.broken => quote!(#ident: __ov::broken()),
            field if field.is_flattened() => {
                quote!(#ident: #local.into_value().unwrap_or_default())
            }
            _ => quote!(#ident: #local),
        }
    });
    let (patch, marker) = (
        &model.patch,
        declare::needs_marker(model).then(|| quote!(__target: ::core::marker::PhantomData)),
    );
    quote! {
        #(#members)*
        let __specified = [#(#locals.is_specified()),*].contains(&true);
        let __patch = #patch { #(#fields,)* #marker };
    }
}

fn bounds(model: &Model<'_>, Member { field, .. }: &Member<'_>) -> Vec<TokenStream> {
    let mut bounds = Vec::new();
    collect_bounds(
        model,
        types::value_type(&field.ty),
        field.nested().is_some(),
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
        collect_bounds(model, value, !super::patch_type::is_replaced(field, value), field, bounds);
    } else if types::is_parameter(ty, input.generics) {
        bounds.push(quote!(#ty: _ov::Diff));
    } else {
        // The equality keeps `Patch` the concrete type that the patch's field has.
        bounds.push(
            quote!(__ov::Nested: __ov::Compare<<#ty as _ov::Patchable>::Patch, Target = #ty>),
        );
    }
}
