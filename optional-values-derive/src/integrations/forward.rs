//! A model's validation rules and its schema and SQL attributes, as they apply to its patch.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Meta};

pub(crate) use super::garde::marker;
use super::{garde, schemars, sqlx, utoipa, validator};
use crate::attr::{self, Entry};
use crate::model::{Field, Struct};

/// The namespaces that the patch's own derives and options read.
fn namespaces(input: &Struct<'_>) -> impl Iterator<Item = &'static str> {
    let used = [
        ("garde", garde::is_on_patch(input)),
        ("validate", validator::is_on_patch(input)),
        ("sql", sqlx::is_on_patch(input)),
        ("schemars", schemars::is_on_patch(input)),
        ("schema", utoipa::is_on_patch(input)),
    ];
    used.into_iter().filter_map(|(namespace, used)| used.then_some(namespace))
}

/// The model's entries, if it has any and `#[patch(attribute(..))]` has none in their place.
fn inherited(attrs: &[Attribute], explicit: &[Meta], namespace: &str) -> Option<Vec<Entry>> {
    let entries: Vec<_> = attr::entries(attrs.iter().map(|attr| &attr.meta), namespace).collect();
    (!entries.is_empty() && !explicit.iter().any(|meta| meta.path().is_ident(namespace)))
        .then_some(entries)
}

fn attribute(namespace: &str, entries: &[TokenStream]) -> Option<TokenStream> {
    let namespace = format_ident!("{namespace}");
    (!entries.is_empty()).then(|| quote!(#[#namespace(#(#entries),*)]))
}

/// Settings carry over. Rules about the whole model cannot run on a part of it.
pub(crate) fn container(input: &Struct<'_>) -> TokenStream {
    const SETTINGS: [&str; 5] =
        ["allow_unvalidated", "context", "crate", "mutable", "nest_all_fields"];

    let validators =
        namespaces(input).filter(|namespace| matches!(*namespace, "garde" | "validate"));
    let attributes = validators.filter_map(|namespace| {
        let entries = inherited(input.attrs, &input.patch.attributes, namespace)?.into_iter();
        let settings = entries.filter(|entry| SETTINGS.contains(&entry.name.as_str()));
        attribute(namespace, &settings.map(|entry| entry.tokens).collect::<Vec<_>>())
    });
    attributes.collect()
}

pub(crate) fn field(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
    let attributes = namespaces(input).filter_map(|namespace| {
        let mut entries = inherited(field.attrs, &field.patch.attributes, namespace)?;
        entries.retain(|entry| match entry.name.as_str() {
            "required" | "default" => false,
            "dive" | "nested" | "skip" | "rename" | "no_recursion" | "inline" | "title"
            | "description" => true,
            // A nested patch holds only a part of the value, so its length or type says nothing.
            _ => field.nested().is_none() || namespace == "sql",
        });
        let entries = if namespace == "garde" {
            garde::rules_for_patch(field, entries)
        } else {
            entries.into_iter().map(|entry| entry.tokens).collect()
        };
        attribute(namespace, &entries)
    });
    attributes.collect()
}

/// A field that the model requires may be left out of a patch, but not cleared.
pub(crate) fn is_required_by_rule(input: &Struct<'_>, field: &Field<'_>) -> bool {
    let validators =
        namespaces(input).filter(|namespace| matches!(*namespace, "garde" | "validate"));
    let mut rules = validators
        .filter_map(|namespace| inherited(field.attrs, &field.patch.attributes, namespace))
        .flatten();
    rules.any(|entry| entry.name == "required")
}
