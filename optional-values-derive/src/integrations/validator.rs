//! Validator: keeping it from panicking on a DTO.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::model::{Field, Struct};
use crate::{attr, emit};

pub(super) fn is_on_patch(model: &Struct<'_>) -> bool {
    model.patch.derives("Validate", "garde")
}

fn rules(field: &Field<'_>) -> impl Iterator<Item = attr::Entry> {
    attr::entries(field.attrs.iter().map(|attr| &attr.meta), "validate")
}

pub(crate) fn refuse_must_match(field: &Field<'_>) -> Option<TokenStream> {
    let probe = emit::probe(field);
    rules(field).any(|rule| rule.name == "must_match").then(
        || quote_spanned!(field.span()=> __ov::validator::refuse_must_match(#probe::THREE_STATE);),
    )
}

/// `nested` alone never reports the field itself.
pub(super) fn require_reportable(field: &Field<'_>) -> Option<TokenStream> {
    let (probe, Field { ident, read_name, .. }) = (emit::probe(field), field);
    rules(field).any(|rule| rule.name != "nested").then(|| {
        quote! {
            if let __ov::Some(__value) = __place {
                #probe::require_reportable::<__A::Error>(&__value.#ident, #read_name)?;
            }
        }
    })
}
