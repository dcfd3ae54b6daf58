//! The checks that every derive makes. What depends on a field's type is left to the compiler.

use std::collections::{BTreeSet, HashMap};

use crate::errors::Errors;
use crate::model::{Field, Struct};
use crate::types;

pub(crate) fn any_struct(input: &mut Struct<'_>, errors: &mut Errors) {
    input.check_fields(errors, field);
    wire_names(input, errors);
}

fn field(field: &Field<'_>, errors: &mut Errors) {
    let Field { optional, serde, patch, .. } = field;
    errors.conflict(
        optional.not_null,
        optional.required,
        "a field that is both `required` and `not_null` always has a value; use the plain \
         type, with no attribute",
    );
    errors.conflict(
        optional.required,
        serde.default.as_ref().map(|default| default.span).or(serde.skip_deserializing),
        "a `required` key must be sent, so it cannot be defaulted or skipped; remove one of \
         the two",
    );
    errors.conflict(
        field.nested(),
        field.replace(),
        "a field is either `nested` or `replace`; remove one",
    );
    errors.conflict(
        field.whole_codec(),
        field.inner_codec().or(optional.empty_as_null),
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
    if let (Some(span), None) = (patch.replace_values, field.nested()) {
        errors.at(
            span,
            "`replace_values` is for a nested map; write `#[patch(nested, replace_values)]`",
        );
    }
    if serde.borrow.is_some() && types::lifetimes(&field.ty).is_empty() {
        errors.at(field.ident.span(), "this field has no lifetime to borrow; remove `borrow`");
    }
}

/// Two fields under one key would take each other's values.
fn wire_names(input: &mut Struct<'_>, errors: &mut Errors) {
    let mut written = HashMap::new();
    let mut read = HashMap::new();
    if let Some(tag) = &input.serde.tag {
        written.insert(tag.value(), "the tag".to_owned());
    }
    input.check_fields(errors, |field, errors| {
        if field.is_flattened() {
            return;
        }
        let mut claim = |names: &mut HashMap<_, _>, name: &String| {
            let earlier = names.insert(name.clone(), format!("`{}`", field.ident))?;
            let message =
                format!("the key \"{name}\" already belongs to {earlier}; rename one of them");
            errors.at(field.ident.span(), message);
            Some(())
        };
        let taken = field.is_written() && claim(&mut written, &field.name).is_some();
        if field.is_read() && !taken {
            for key in field.keys().collect::<BTreeSet<_>>() {
                claim(&mut read, key);
            }
        }
    });
}

/// For both `Patch` and `Patchable`.
pub(crate) fn patched_field(field: &Field<'_>, errors: &mut Errors) {
    let Field { patch, serde, .. } = field;
    if let (Some(span), None) = (serde.skip_deserializing, patch.skip.or(patch.include)) {
        errors.at(
            span,
            "serde hides this field from clients, but a patch would set it; \
             add `#[patch(skip)]` to leave it out, or `#[patch(include)]` to let patches set it",
        );
    }
    errors.conflict(patch.skip, patch.include, "a field is either `skip` or `include`; remove one");
}
