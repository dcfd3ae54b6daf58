//! Warning where a patch replaces a type that has guards in it. The runtime's `Guards` has the rest.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::gather::Gather;
use crate::model::{Field, Input, Style};
use crate::strategy::{Action, Strategy};
use crate::{emit, types};

/// The types in `ty` that could have guards, as far as its spelling shows.
fn parts(ty: &Type) -> Vec<&Type> {
    let ty = types::referent(types::pointee(ty));
    match (types::ungroup(ty), types::element(ty).or(types::nullable_inner(ty))) {
        (Type::Tuple(tuple), _) => tuple.elems.iter().flat_map(parts).into_vec(),
        (_, Some(inside)) => parts(inside),
        _ if types::is_plain(ty) => Vec::new(),
        _ => vec![ty],
    }
}

/// The impls through which other models ask whether this one has a guard.
pub(crate) fn of_model(input: &Input<'_>) -> TokenStream {
    let is_guard = |field: &Field<'_>| {
        // A field that is not serialized counts too, because a client cannot send back what it
        // never saw.
        let is_lost =
            (field.is_skipped() || !field.is_serialized()) && input.style != Style::Newtype;
        (is_lost || field.patch.immutable.is_some())
            && !types::is_named(&field.ty, &["PhantomData"])
    };
    let own = input.sound_fields().filter(|field| field.patch.variant.is_none());
    let fields = own.chain(input.parts.iter().flat_map(Input::sound_fields));
    let has_own = fields.clone().any(is_guard);
    let open = fields.filter(|field| field.patch.unguarded.is_none() && !has_own);
    let inside = open.flat_map(|field| parts(&field.ty)).into_vec();
    if !has_own && inside.is_empty() {
        return TokenStream::new();
    }
    let mut generics = input.generics.clone();
    generics.params.push(syn::parse_quote!(__D: __ov::Depth));
    let any = quote!(const ANY: __ov::bool = #has_own #(| <__ov::Inside<#inside, __D>>::GUARDED)*;);
    let mut impls = emit::trait_impl(input, &generics, quote!(__ov::Guards<__D>), any);
    if has_own && !input.generics.params.is_empty() {
        impls.extend(emit::trait_impl(input, input.generics, quote!(__ov::OwnGuards), quote!()));
    }
    impls
}

/// Statements that warn if a patch's field replaces a model that has a guard. An `immutable` field
/// needs no warning, since it never changes.
pub(crate) fn warn_if_replaced(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let strategy = Strategy::of(field);
    let is_settled = field.patch.unguarded.or(field.patch.immutable).is_some();
    let warning = |part: &Type| {
        let asked = if types::is_generic(part, input.generics) {
            quote!(#part)
        } else {
            let part = types::made_static(part);
            quote!(__ov::Guarded<{ <__ov::Inside<#part, __ov::Outermost>>::GUARDED }>)
        };
        emit::may_warn(quote!(<__ov::Field<#asked>>::ASK), "replaces_guards", field.ident.span())
    };
    (strategy.action != Action::Merge && !is_settled)
        .then(|| parts(strategy.leaf).into_iter().map(warning).into_stream())
}
