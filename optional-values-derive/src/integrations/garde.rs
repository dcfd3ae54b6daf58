//! Garde: a model's rules on its generated patch.

use proc_macro2::TokenStream;
use quote::quote;

use crate::attr::Entry;
use crate::model::{Field, Struct};
use crate::types;

pub(super) fn is_on_patch(model: &Struct<'_>) -> bool {
    model.patch.derives("Validate", "validator")
}

/// Where the patch adds a wrapper, rules that look at the field's own type must look inside it.
pub(super) fn rules_for_patch(field: &Field<'_>, entries: Vec<Entry>) -> Vec<TokenStream> {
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

/// Garde wants a rule for every field, even a marker.
pub(crate) fn marker(input: &Struct<'_>) -> Option<TokenStream> {
    let has_rules = |field: &Field<'_>| {
        let mut metas = field.attrs.iter().map(|attr| &attr.meta).chain(&field.patch.attributes);
        metas.any(|meta| meta.path().is_ident("garde"))
    };
    (is_on_patch(input) && input.fields.iter().any(has_rules)).then(|| quote!(#[garde(skip)]))
}
