//! A model's validation rules and its schema and SQL attributes, as they apply to its patch.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Attribute, Meta};

use crate::attr::{self, Entry};
use crate::model::{Field, Struct};
use crate::types;

/// The namespaces that the patch's own derives and options read.
fn namespaces(input: &Struct<'_>) -> impl Iterator<Item = &'static str> {
    let derives = |name: &str, not_from: &str| {
        input.patch.derives.iter().any(|path| {
            let has = |name: &str| path.segments.iter().any(|segment| segment.ident == name);
            has(name) && !has(not_from)
        })
    };
    let has_option = |name: &str| {
        attr::entries(&input.patch.attributes, "optional").any(|entry| entry.name == name)
    };
    let used = [
        ("garde", derives("Validate", "validator")),
        ("validate", derives("Validate", "garde")),
        ("sql", derives("SqlUpdate", "")),
        ("schemars", has_option("schemars")),
        ("schema", has_option("utoipa")),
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
pub(super) fn container(input: &Struct<'_>) -> TokenStream {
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

pub(super) fn field(input: &Struct<'_>, field: &Field<'_>) -> TokenStream {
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
            garde_rules(field, entries)
        } else {
            entries.into_iter().map(|entry| entry.tokens).collect()
        };
        attribute(namespace, &entries)
    });
    attributes.collect()
}

/// Where the patch adds a wrapper, rules that look at the field's own type must look inside it.
fn garde_rules(field: &Field<'_>, entries: Vec<Entry>) -> Vec<TokenStream> {
    let wrapped = types::nullable_inner(&field.ty).is_none();
    let (mut outer, mut inner) = (Vec::new(), Vec::new());
    for Entry { name, tokens } in entries {
        if wrapped && matches!(name.as_str(), "inner" | "custom") {
            &mut inner
        } else {
            &mut outer
        }
        .push(tokens);
    }
    if !inner.is_empty() {
        outer.push(quote!(inner(#(#inner),*)));
    }
    if outer.is_empty() {
        outer.push(quote!(skip));
    }
    outer
}

/// A field that the model requires may be left out of a patch, but not cleared.
pub(super) fn is_required_by_rule(input: &Struct<'_>, field: &Field<'_>) -> bool {
    let validators =
        namespaces(input).filter(|namespace| matches!(*namespace, "garde" | "validate"));
    let mut rules = validators
        .filter_map(|namespace| inherited(field.attrs, &field.patch.attributes, namespace))
        .flatten();
    rules.any(|entry| entry.name == "required")
}

/// Garde wants a rule for every field, even a marker.
pub(super) fn marker(input: &Struct<'_>) -> Option<TokenStream> {
    let has_rules = |field: &Field<'_>| {
        let mut metas = field.attrs.iter().map(|attr| &attr.meta).chain(&field.patch.attributes);
        metas.any(|meta| meta.path().is_ident("garde"))
    };
    (namespaces(input).any(|namespace| namespace == "garde") && input.fields.iter().any(has_rules))
        .then(|| quote!(#[garde(skip)]))
}
