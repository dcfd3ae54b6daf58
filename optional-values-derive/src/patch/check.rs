//! What a patch may not say.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::strategy::{self, Action, Strategy};
use crate::{emit, types, valid};

const FOR_MODELS: &str =
    "this is for a model that derives `Patchable`; on a hand-written patch, remove it";

pub(super) fn attributes(input: &mut Input<'_>, errors: &mut Diagnostics) {
    let options = &input.patch;
    let for_models = [
        options.name.as_ref().map(Spanned::span),
        options.derives.first().map(Spanned::span),
        options.attributes.first().map(Spanned::span),
        options.no_diff,
        options.no_serialize,
        options.no_deserialize,
        options.drop_rules,
    ];
    for span in for_models.into_iter().flatten() {
        errors.at(span, FOR_MODELS);
    }

    let generics = input.generics;
    let mut places: Vec<(Vec<String>, String)> = Vec::new();
    input.check_fields(errors, |field, errors| {
        valid::patched_field(field, errors);
        let patch = &field.patch;
        let default =
            patch.default.as_ref().filter(|_| patch.reset.is_none()).map(|default| default.span);
        let attribute = patch.attributes.first().map(Spanned::span);
        // The marker field of a newtype has a `default` that we added ourselves.
        let is_marker = matches!(field.member, syn::Member::Unnamed(_)) && field.is_skipped();
        if let Some(span) =
            default.filter(|_| !is_marker).or(attribute).or(patch.keep_rules).or(patch.drop_rules)
        {
            errors.at(span, FOR_MODELS);
        }
        if let Some(span) = patch.read_only {
            errors.at(
                span,
                "this is for a model that derives `Patchable`; here write `#[optional(untracked)]`",
            );
        }
        if !field.is_applied() || field.is_content() {
            return;
        }
        if field.is_unmarked() && types::is_other_formats_value(types::pointee(&field.ty)) {
errors.warn(field.ident.span(),
                "a patch replaces this value whole, and so erases the keys that are not sent; make it a \
                 `serde_json::Value` and add `#[patch(nested)]`, or add `#[patch(replace)]`");
}
if field.is_unmarked() && types::is_parameter(types::pointee(&field.ty), generics) {
            errors.at(
                field.ty.span(),
                "a type parameter could be merged or replaced; add `#[patch(nested)]` or \
                 `#[patch(replace)]`",
            );
        }
        // Two fields must not patch the same part of the target. The result would depend on their
        // order, and `compose` would be wrong.
        let place = strategy::target_path(field)
            .iter()
            .map(|member| member.to_token_stream().to_string())
            .into_vec();
        if let Some((_, other)) =
            places.iter().find(|(other, _)| other.starts_with(&place) || place.starts_with(other))
        {
            let message = format!(
                "`{other}` already patches this part of the target; change `to`, or skip one"
            );
            errors.at(field.ident.span(), message);
        }
        places.push((place, field.ident.to_string()));
    });
}

/// Fails to compile where something would be replaced that could be merged.
pub(super) fn refuse_ambiguity(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let (strategy, span) = (Strategy::of(field), field.span());
    if field.is_unmarked() && field.is_converted() {
        let target = strategy::target_probe(input, field);
        return Some(quote_spanned!(span=> __ov::refuse_unmarked(#target.mergeable());));
    }
    if !strategy.may_lose_members(field) {
        return None;
    }
    let (leaf, probe) = (strategy.leaf, emit::probe(field));
    Some(match (strategy.action, strategy.levels()) {
        (Action::Replace, _) => quote_spanned!(span=> __ov::refuse_unmarked(#probe::MERGEABLE);),
        (_, 0) => {
            quote_spanned!(span=> __ov::refuse_unmarked(#probe::STRATEGY.unless_merged(#probe::MERGEABLE));)
        }
        _ => quote_spanned! {span=>
            __ov::refuse_unmarked_entry(<__ov::Field<#leaf>>::STRATEGY.unless_merged(<__ov::Field<#leaf>>::MERGEABLE));
        },
    })
}
