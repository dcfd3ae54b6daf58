//! What a model may not say.

use syn::spanned::Spanned;

use crate::attr::serde::Fallback;
use crate::diagnostics::Diagnostics;
use crate::model::{Input, Style};
use crate::{integrations, types, valid};

pub(super) fn attributes(input: &mut Input<'_>, errors: &mut Diagnostics) {
    const FOR_PATCHES: &str =
        "this is for a hand-written patch that derives `Patch`; on a model, remove it";

    for part in &mut input.parts {
        attributes(part, errors);
    }
    if let Some(target) = input.patch.target.as_ref().filter(|_| input.variant.is_none()) {
        errors.at(target.span(), FOR_PATCHES);
    }
    if let (Some(span), Style::Newtype) = (input.patch.ignore_null, input.style) {
        errors.at(span, "a newtype has no key of its own; put this on the field that holds it");
    }
    integrations::diesel::refuse_on_patch(input, errors);
    // A content that has a codec is converted as a whole, so it is replaced.
    for content in input.fields.iter_mut().filter(|field| field.is_content()) {
        content.patch.replace = content.patch.replace.or(content.whole_codec());
    }
    input.check_fields(errors, |field, errors| {
        valid::patched_field(field, errors);
        let to = field.patch.to.as_ref().and_then(|place| place.0.first()).map(Spanned::span);
        if let Some(span) = to.or(field.patch.with.as_ref().map(Spanned::span)).or(field.patch.into)
        {
            errors.at(span, FOR_PATCHES);
        }
        if field.is_skipped() {
            return;
        }
        let is_nullable = types::nullable_inner(&field.ty).is_some() && !field.is_content();
        if let Some(Fallback { span, function: Some(_) }) = field.patch.default
            && is_nullable
            && field.patch.reset.is_none()
        {
            errors.warn(
                span,
                "this default has no effect: when a patch creates the struct, an optional field \
                 that was not sent stays empty; remove it, or add `reset` so that null gives \
                 this default",
            );
        }
        let hidden = field
            .serde
            .skip_serializing
            .map(|span| (span, "`skip_serializing` hides this field in responses"));
        let untracked = field.optional.untracked.map(|span| (span, "this field is `untracked`"));
        if let (Some((span, reason)), None) =
            (hidden.or(untracked), field.patch.include.or(field.serde.skip_deserializing))
        {
            errors.warn(
                span,
                format_args!(
                    "{reason}, but the generated patch lets clients set it; add `#[patch(skip)]` \
                     to leave it out, or `#[patch(include)]` if that is meant"
                ),
            );
        }
        if let Some(span) = field.serde.flatten {
            if field.whole_codec().is_some() {
                return errors.at(
                    span,
                    "a patch changes a flattened struct field by field, and cannot do that through \
                     `with`; remove `with` and write `#[patch(nested)]`, naming the keys inside \
                     that struct with `#[serde(rename)]`, or add `#[patch(skip)]`",
                );
            } else if field.nested().is_none() {
                errors.at(
                    span,
                    "the members of a flattened field are patched one by one; add \
                     `#[patch(nested)]`",
                );
            } else if types::nullable_inner(&field.ty).is_some() {
                errors.at(
                    span,
                    "a flattened field cannot be optional, because it has no key that a client \
                     could set to null; flatten the inner type, or add `#[patch(skip)]`",
                );
            }
        }
        errors.conflict(
            field.whole_codec().or(field.inner_codec()),
            field.nested(),
            "`with` converts this field as a whole, so it cannot be patched in parts; write \
             `replace`",
        );
    });
    integrations::serde_with::check(input, errors);
}

/// Warns if a client may change one of the `keys` that Diesel leaves out of an update.
pub(crate) fn warn_of_keys(input: &Input<'_>, keys: &[syn::Ident], errors: &mut Diagnostics) {
    let open =
        input.sound_fields().filter(|field| !field.is_skipped() && field.patch.immutable.is_none());
    for field in open.filter(|field| keys.contains(&field.ident)) {
        errors.warn(
            field.ident.span(),
            "Diesel takes this field for the primary key, and would not store a change to it; add \
             `#[patch(read_only)]` or `#[patch(immutable)]`. If it is not the key, name the real one \
             with `#[diesel(primary_key(..))]`",
        );
    }
}
