//! `Patch::__keep`. When a struct is reset to its default, this keeps its `read_only`, `immutable`
//! and `skip` fields.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use crate::emit;
use crate::gather::Gather;
use crate::model::{Derive, Field, Input, Origin, Style, TAG};
use crate::strategy::{self, Action, Strategy};

/// The method, or `None` if there is no field to keep.
pub(super) fn method(input: &Input<'_>, applied: &[&Field<'_>]) -> Option<TokenStream> {
    let is_generated = input.derive == Derive::GeneratedPatch;
    // Nothing can borrow a packed field, nor move it unless it is `Copy`.
    let kept = applied
        .iter()
        .copied()
        .chain(input.absent.iter().filter(|field| field.ident != TAG))
        .filter(|field| is_kept(field))
        .into_vec();
    if is_generated && kept.is_empty() || input.patch.packed.is_some() {
        return None;
    }
    let names =
        kept.iter().map(|field| strategy::target_path(field)[0].to_token_stream().to_string());
    let statements = kept.iter().map(|field| {
        let place = strategy::target_path(field);
        if is_guard(field) && place.len() > 1 {
            return swap_through(&place);
        }
        statement(input, field, &quote!(&mut __new.#(#place).*), &quote!(&mut __old.#(#place).*))
    });
    let body = if input.style == Style::Enum {
        variants(input)
    } else if let Some(variant) = super::variants::struct_variant(input) {
        let [new, old] =
            ["new", "old"].map(|side| emit::bind(&variant, side, kept.iter().copied()));
        let statements = kept.iter().map(|field| {
            let [new, old] =
                ["new", "old"].map(|side| emit::binding(side, field).into_token_stream());
            statement(input, field, &new, &old)
        });
        quote!(if let (#new, #old) = (__new, __old) { #(#statements)* } &[])
    } else if is_generated {
        quote!(#(#statements)* &[#(#names),*])
    } else {
        // The model's own guards are dealt with first. Swapping one of those fields again would
        // undo that.
        quote! {
            let __done = <__ov::Field<<Self as _ov::Patch>::Target>>::KEEP(__new, __old);
            #(if !__done.contains(&#names) { #statements })*
            __done
        }
    };
    Some(quote! {
        fn __keep(__new: &mut <Self as _ov::Patch>::Target, __old: &mut <Self as _ov::Patch>::Target) -> &'static [&'static __ov::str] { #body }
    })
}

/// Swaps a field such as `meta.id`. It goes there step by step, because each struct on the way may
/// lie behind an `Arc`, which only the compiler can tell.
fn swap_through(path: &[syn::Member]) -> TokenStream {
    path.iter().rfold(quote!(::core::mem::swap(__new, __old);), |inner, member| {
        quote! {
            __ov::Field::of(&*__new).keep_inside(__new, __old, |__new, __old| {
                let (__new, __old) = (&mut __new.#member, &mut __old.#member);
                #inner
            });
        }
    })
}

fn is_guard(field: &Field<'_>) -> bool {
    field.is_skipped() || field.patch.immutable.is_some()
}

fn is_kept(field: &Field<'_>) -> bool {
    let strategy = Strategy::of(field);
    let may_merge =
        strategy.action != Action::Replace && !crate::types::has_no_members(strategy.leaf);
    is_guard(field) || may_merge && !field.is_converted() && !field.broken
}

fn statement(
    input: &Input<'_>,
    field: &Field<'_>,
    new: &TokenStream,
    old: &TokenStream,
) -> TokenStream {
    if is_guard(field) {
        return quote!(::core::mem::swap(#new, #old););
    }
    let (member, ty) = (strategy::member(input, field), field.value_type());
    if field.origin == Origin::Declared {
        let states = strategy::borrowed_states(input, field, &quote!(__patch));
        quote_spanned!(field.span()=> #member.keep_guards(__ov::None.map(|__patch: &Self| #states), #new, #old);)
    } else {
        quote_spanned!(field.span()=> #member.keep_guards::<#ty, _>(__ov::None, #new, #old);)
    }
}

fn variants(input: &Input<'_>) -> TokenStream {
    let model = super::variants::model(input);
    let arms = input.variants().filter_map(|(variant, content)| {
        let (name, field) = (variant.ident, content.filter(|field| is_kept(field))?);
        let statement = statement(input, field, &quote!(__new), &quote!(__old));
        Some(match field.patch.variant {
            Some(_) => quote!((__new @ #model::#name { .. }, __old) => { #statement }),
            None => quote!((#model::#name(__new), #model::#name(__old)) => { #statement }),
        })
    });
    quote!(match (__new, __old) { #(#arms)* _ => {} } &[])
}
