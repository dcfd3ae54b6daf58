//! SeaORM 2. `DeriveIntoActiveModel` goes by a field's type, and cannot see our attributes.

use proc_macro2::TokenStream;
use quote::quote;

use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;
use crate::model::{Derive, Field, Struct};
use crate::{emit, types};

fn is_ignored(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.is(&["ignore", "skip"]))
}

/// On a generated patch the derive is in plain sight.
pub(super) fn check_model(derives: &[Entry], field: &Field<'_>, errors: &mut Diagnostics) {
    let is_derived = derives
        .iter()
        .any(|derive| types::mentions(derive, &|word| word == "DeriveIntoActiveModel"));
    if let Some(span) = field.nested().or(field.patch.reset).or(field.patch.immutable)
        && is_derived
        && !is_ignored(&attr::entries_in(&field.patch.attributes, "sea_orm"))
    {
        errors.warn(
            span,
            "SeaORM would store this field as it is sent, whatever this attribute says; add \
             `#[patch(attribute(sea_orm(ignore)))]`, and store it by applying the patch to the model",
        );
    }
}

/// On a DTO, only the compiler can tell that it is there.
pub(super) fn warnings(input: &Struct<'_>) -> TokenStream {
    if !cfg!(feature = "sea-orm") || input.derive == Derive::GeneratedPatch {
        return TokenStream::new();
    }
    let stored =
        input.sound_fields().filter(|field| !is_ignored(&attr::entries(field.attrs, "sea_orm")));
    let warnings = stored.filter_map(|field| {
        let has_three_states = types::is_named(&field.ty, &["OptionalValue"])
            || types::doubled_inner(&field.ty).is_some();
        let lost_null = field
            .optional
            .required
            .filter(|_| !has_three_states)
            .map(|span| ("null_is_not_set", span));
        let (method, span) = lost_null.or(field.nested().map(|span| ("part_is_set", span)))?;
        let ty = input.ty();
        let call = emit::may_warn(quote!((&&<__ov::Field<#ty>>::ASK)), method, span);
        Some(quote!({ use __ov::sea_orm::{IsActiveModel as _, IsNotActiveModel as _}; #call }))
    });
    warnings.collect()
}
