//! The checks that every derive makes. What depends on a field's type is left to the compiler.

use syn::spanned::Spanned;

use crate::diagnostics::Diagnostics;
use crate::model::{Derive, Field, Input, Origin, Style};
use crate::types;

pub(crate) fn any_struct(input: &mut Input<'_>, errors: &mut Diagnostics) {
    for part in &mut input.parts {
        any_struct(part, errors);
    }
    let generics = input.generics;
    input.check_fields(errors, |this, errors| {
        field(this, errors);
        if this.serde.borrow.is_some() && types::lifetimes(&this.ty, generics).is_empty() {
            errors.at(this.ident.span(), "this field has no lifetime to borrow; remove `borrow`");
        }
    });
    if input.style == Style::Named {
        wire_names(input, errors);
    }
    if input.derive != Derive::Patchable {
        input.settle_ignore_null();
    }
}

fn field(field: &Field<'_>, errors: &mut Diagnostics) {
    let Field { optional, serde, patch, .. } = field;
    errors.conflict(
        // In a generated patch, `required` with `not_null` is fine, because there every field is an
        // `OptionalValue`.
        optional.not_null.filter(|_| field.origin != Origin::Generated),
        optional.required,
        "a field that is both `required` and `not_null` always has a value; use the plain \
         type, with no attribute",
    );
    errors.conflict(
        optional.required,
        // `serde_as` adds a `default` of its own to an `Option`, and `required` wins.
        serde
            .default
            .as_ref()
            .filter(|_| field.whole_codec().is_none())
            .map(|default| default.span)
            .or(serde.skip_deserializing),
        "a `required` key must be sent, so it cannot be defaulted or skipped; remove one of \
         the two",
    );
    errors.conflict(
        field.nested(),
        optional.replace.or(patch.replace),
        "a field is either `nested` or `replace`; remove one",
    );
    errors.conflict(
        field.nested(),
        patch.immutable,
        "an `immutable` field is compared whole; remove `nested`, or mark the fields inside it",
    );
    errors.conflict(
        patch.immutable.or(optional.not_null).or(serde.flatten),
        patch.reset,
        "`reset` makes null restore the default, so it cannot be combined with `immutable`, \
         `not_null` or `flatten`; remove one",
    );
    errors.conflict(
        patch.skip.or(patch.include).or(patch.immutable).or(patch.reset).or(serde.flatten),
        patch.read_only,
        "`read_only` cannot be combined with `skip`, `include`, `immutable`, `reset` or `flatten`; \
         remove one",
    );
    errors.conflict(
        patch.skip,
        patch.immutable.or(patch.reset),
        "`skip` cannot be combined with `immutable` or `reset`; remove one",
    );
    errors.conflict(
        patch.reset.or(optional.required),
        patch.ignore_null,
        "another attribute gives null a meaning for this field, so it cannot have \
         `ignore_null`; remove one of the two",
    );
    errors.conflict(
        patch.skip.or(patch.read_only),
        patch.ignore_null,
        "a patch never reads this field, so `ignore_null` has no effect; remove it",
    );
    errors.conflict(
        patch.with.as_ref().map(Spanned::span),
        patch.into,
        "`with` converts this field already; remove one of the two",
    );
    errors.conflict(
        patch.keep_rules,
        patch.drop_rules,
        "`keep_rules` cannot be combined with `drop_rules`; remove one",
    );
    key_and_codecs(field, errors);
}

/// The attributes that need a key of their own, and those that say how the value is read.
fn key_and_codecs(field: &Field<'_>, errors: &mut Diagnostics) {
    let Field { optional, serde, patch, .. } = field;
    if let Some(span) = patch
        .skip
        .or(patch.read_only)
        .or(patch.immutable)
        .or(patch.reset)
        .or(patch.ignore_null)
        .filter(|_| field.is_content())
    {
        errors.at(
            span,
            "the content of a newtype or a variant has no key of its own; put this attribute on \
             the field that holds the whole type",
        );
    }
    // One codec may write the field while another reads it.
    let sides =
        [(&serde.with.read, &optional.with.read), (&serde.with.write, &optional.with.write)];
    let second = sides.into_iter().find_map(|(whole, inner)| whole.as_ref().and(inner.as_ref()));
    errors.conflict(
        field.whole_codec(),
        second.map(Spanned::span).or(optional.empty_as_null),
        "`#[serde(with)]` already converts the whole field; remove one of the two",
    );
    errors.conflict(
        field.inner_codec(),
        optional.empty_as_null,
        "`empty_as_null` reads through `FromStr`, so it cannot have `with`; remove one of the two",
    );
    errors.conflict(
        serde.flatten,
        field.presence_attribute(),
        "a flattened field has no key of its own; put this attribute on the fields inside it",
    );
    if let (Some(span), None) =
        (patch.replace_values.filter(|_| !field.is_content()), field.nested())
    {
        errors.at(
            span,
            "`replace_values` is for a nested map; write `#[patch(nested, replace_values)]`",
        );
    }
}

/// Two fields under one key would take each other's values.
fn wire_names(input: &mut Input<'_>, errors: &mut Diagnostics) {
    let tag = input.serde.tag.as_ref().map(|tag| (tag.value(), "the tag".to_owned()));
    let (mut written, mut read) = (Vec::from_iter(tag), Vec::new());
    input.check_fields(errors, |field, errors| {
        if field.is_flattened() {
            return;
        }
        let mut claim = |names: &mut Vec<(String, String)>, name: &String| {
            let earlier = names.iter().rfind(|(other, _)| other == name).map(|(_, owner)| {
                let message =
                    format!("the key \"{name}\" already belongs to {owner}; rename one of them");
                errors.at(field.ident.span(), message);
            });
            names.push((name.clone(), format!("`{}`", field.ident)));
            earlier
        };
        let taken = field.is_serialized() && claim(&mut written, &field.name).is_some();
        if field.is_deserialized() && !taken {
            for key in field.sorted_keys() {
                claim(&mut read, key);
            }
        }
    });
}

/// For both `Patch` and `Patchable`.
pub(crate) fn patched_field(field: &Field<'_>, errors: &mut Diagnostics) {
    let Field { patch, serde, .. } = field;
    if let (Some(span), None) =
        (serde.skip_deserializing, patch.skip.or(patch.include).or(patch.read_only))
    {
        errors.at(
            span,
            "serde hides this field from clients, but a patch would set it; \
             add `#[patch(skip)]` to leave it out, or `#[patch(include)]` to let patches set it",
        );
    }
    let value = types::pointee(&field.ty);
    if let Some(span) = patch.replace_values
        && types::map_value(value).is_none()
        && !types::is_free_form(types::value_type(&field.ty))
        && !types::argument(types::value_type(&field.ty), &["Rc", "Arc"], 0)
            .is_some_and(types::is_free_form)
    {
        errors.warn(
            span,
            "this has no effect, because the field's type is not written as a map; put it on \
             the field whose type is the map",
        );
    }
    let is_merged = field.nested().is_some() && types::map_value(value).is_none();
    if let Some(span) = patch.unguarded.filter(|_| is_merged || field.is_skipped()) {
        errors.at(span, "`unguarded` is for a field that a patch replaces; remove it");
    }
    if let Some(span) = patch.fixed_keys {
        if !field.may_merge() || field.is_skipped() || types::map_value(value).is_none() {
            errors.at(
                span,
                "`fixed_keys` is for a `nested` field that is spelled as a `BTreeMap`, `HashMap` or `IndexMap`",
            );
        } else if field.sql.merge.is_some() {
            errors.at(
                span,
                "`#[sql(merge)]` cannot check which keys are there; remove one of the two",
            );
        }
    }
    errors.conflict(patch.skip, patch.include, "a field is either `skip` or `include`; remove one");
}
