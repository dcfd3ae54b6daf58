//! Garde 0.23: a model's rules on its generated patch.
//!
//! Garde's built-in rules look through an `OptionalValue`. A rule that names a type, such as
//! `custom`, must still get the type of the model's field. We use `inner` where the patch only adds
//! a wrapper, and a closure where it has another wrapper than the model.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Type;

use super::library::{Class, Library, Table};
use crate::attr::{self, Entry};
use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::types;

pub(super) const LIBRARY: Library = Library {
    namespace: "garde",
    on_struct: Table(&[
        (Class::Honoured, "context allow_unvalidated transparent"),
        (Class::Warned("is about the whole model"), "custom"),
    ]),
    on_field: Table(&[
        (Class::Honoured, "skip dive rename code adapt"),
        (
            Class::OfValue,
            "required ascii alphanumeric email url ip ipv4 ipv6 credit_card phone_number length \
             matches range contains prefix suffix pattern custom inner if",
        ),
    ]),
};

pub(super) fn dives(field: &Field<'_>) -> bool {
    attr::entries(field.attrs, "garde").iter().any(|rule| rule.is(&["dive", "inner", "if"]))
}

/// Whether the rule needs another field, which the patch does not have with the same type. That is
/// so if it reads `self.other`, or compares with another field under a condition.
pub(super) fn needs_other_fields(model: &Input<'_>, rule: &Entry) -> bool {
    fn search(model: &Input<'_>, tokens: TokenStream) -> bool {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let is_alike = |name: Option<&TokenTree>| {
            model.fields.iter().any(|field| {
                name.is_some_and(|name| field.ident == name.to_string())
                    && !field.is_skipped()
                    && types::is_named(&field.ty, &["OptionalValue"])
            })
        };
        tokens.iter().enumerate().any(|(at, token)| match token {
            TokenTree::Ident(word) if word == "self" => {
                let is_path = tokens.get(at + 1).is_some_and(|next| next.to_string() == ":");
                !is_path && !is_alike(tokens.get(at + 2))
            }
            TokenTree::Group(group) => search(model, group.stream()),
            _ => false,
        })
    }
    let is_skipped = |name: &syn::Ident| {
        model.fields.iter().any(|field| field.ident == *name && field.is_skipped())
    };
    search(model, rule.tokens.clone())
        || rule.name == "matches" && types::mentions(&rule.arguments(), &is_skipped)
        || rule.name == "if" && attr::find(&rule.entries(), "matches").is_some()
}

pub(super) fn rules_for_patch(
    model: &Input<'_>,
    field: &Field<'_>,
    value: &Type,
    rules: Vec<Entry>,
    has_explicit: bool,
) -> Vec<TokenStream> {
    let mut rules = if field.is_content() || field.is_flattened() {
        rules.into_iter().map(|rule| rule.tokens).into_vec()
    } else if types::nullable_inner(&field.ty).is_some() {
        rules.iter().map(|rule| on_nullable(model, field, value, rule)).into_vec()
    } else {
        on_plain(rules)
    };
    if rules.is_empty() && !has_explicit {
        rules.push(quote!(skip));
    }
    rules
}

fn on_plain(rules: Vec<Entry>) -> Vec<TokenStream> {
    let has = |name: &str| attr::find(&rules, name).is_some();
    let (is_adapted, dives) = (has("adapt"), has("dive"));
    let names_the_type = |rule: &Entry| {
        rule.is(&["inner", "custom", "if", "required"])
            || is_adapted
                && rule.name != "matches"
                && LIBRARY.on_field.class(rule) == Some(Class::OfValue)
    };
    let (inner, outer): (Vec<_>, Vec<_>) = rules.into_iter().partition(names_the_type);
    let inner = (!inner.is_empty()).then(|| quote!(inner(#(#inner),*)));
    // Garde refuses `inner` beside `dive`, unless `inner` stands under a condition. So give it one
    // that always holds.
    let inner = inner.map(|inner| if dives { quote!(if(cond = true, #inner)) } else { inner });
    outer.into_iter().map(|rule| rule.tokens).chain(inner).into_vec()
}

fn on_nullable(model: &Input<'_>, field: &Field<'_>, value: &Type, rule: &Entry) -> TokenStream {
    let krate = model.krate();
    // For a `reset` field, null stands for the default, so the rule must not see it as `None`.
    let applies = if field.patch.reset.is_some() { quote!(is_value) } else { quote!(is_specified) };
    let conditional = |check: TokenStream| {
        quote! {
            custom(|__value: &#krate::OptionalValue<#value>, __context| {
                if __value.#applies() { #check } else { ::core::result::Result::Ok(()) }
            })
        }
    };
    match rule.name.as_str() {
        "if" => {
            let parts =
                rule.entries().into_iter().map(|part| on_nullable(model, field, value, &part));
            quote!(if(#(#parts),*))
        }
        "required" => conditional(quote!({
            let _: &Self::Context = __context;
            ::garde::rules::required::apply(__value, ())
        })),
        "custom" => {
            let function = rule.arguments();
            let is_option = types::is_named(&field.ty, &["Option"]);
            let own = if is_option { quote!(&__value.value().cloned()) } else { quote!(__value) };
            conditional(
                quote!({ let __context: &Self::Context = __context; (#function)(#own, __context) }),
            )
        }
        _ => rule.to_token_stream(),
    }
}

/// The rules that schemars reads, as they would stand on the value without its wrapper.
#[cfg(feature = "schemars")]
pub(super) fn rules_for_schema(field: &Field<'_>) -> Vec<Entry> {
    let mut rules = attr::entries(field.attrs, "garde");
    if types::nullable_inner(&field.ty).is_some() && !field.is_content() {
        let levels = 1 + usize::from(types::doubled_inner(&field.ty).is_some());
        for _ in 0..levels {
            let (inner, outer): (Vec<_>, Vec<_>) =
                rules.into_iter().partition(|rule| rule.name == "inner");
            rules = outer.into_iter().chain(inner.iter().flat_map(Entry::entries)).collect();
        }
    }
    let mut seen = Vec::new();
    rules.retain(|rule| {
        let is_deserialized = rule.is(&[
            "length", "range", "pattern", "contains", "inner", "email", "url", "ip", "ipv4", "ipv6",
        ]);
        let is_new = !seen.contains(&rule.name);
        seen.push(rule.name.clone());
        is_deserialized && is_new
    });
    rules
}
