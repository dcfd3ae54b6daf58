//! `#[derive(OptionalFields)]`.

mod deserialize;
mod serialize;
mod setters;
mod track;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ExprPath;

use crate::attr::serde::Bounds;
use crate::errors::Errors;
use crate::model::{Field, Struct};
use crate::{emit, integrations, types};

pub(crate) fn derive(input: &mut Struct<'_>, errors: &mut Errors) -> TokenStream {
    check(input, errors);
    let options = &input.optional;
    let mut items = track::expand(input);
    items.extend(options.no_serialize.is_none().then(|| serialize::expand(input)));
    items.extend(options.no_deserialize.is_none().then(|| deserialize::expand(input)));
    items.extend(options.setters.map(|_| setters::expand(input)));
    items.extend(integrations::expand(input));
    items.extend(emit::assertions(
        input,
        input.generics,
        &input.sound_fields().map(type_checks).collect(),
    ));
    emit::scope(input, items)
}

fn check(input: &mut Struct<'_>, errors: &mut Errors) {
    if input.optional.no_deserialize.is_none()
        && let Some(parameter) =
            input.generics.lifetimes().find(|parameter| parameter.lifetime.ident == "de")
    {
        errors.at(
            parameter.lifetime.span(),
            "`Deserialize` needs the name `'de`; give this lifetime another",
        );
        input.optional.no_deserialize = Some(parameter.lifetime.span());
    }
    // The compiler finds these behind an alias too, but follows them with errors of its own.
    input.check_fields(errors, |field, errors| {
        if let (Some(span), Some(_)) = (field.serde.flatten, types::nullable_inner(&field.ty)) {
            errors.at(
                span,
                "`flatten` on an optional field cannot tell absent from invalid; \
                 flatten the inner type itself, and make its fields optional",
            );
        }
    });
}

fn type_checks(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (&field.ty, emit::probe(field));
    let mut checks = TokenStream::new();
    if field.presence_attribute().is_some() {
        checks.extend(quote_spanned!(field.span()=> __ov::require_nullable::<#ty>();));
    }
    if field.is_flattened() {
        checks.extend(
            quote_spanned!(field.span()=> __ov::refuse_flattened_option::<#ty>(#probe::NULLABLE);),
        );
    }
    checks.extend(integrations::validator::refuse_must_match(field));
    checks
}

/// How a field is read, or how it is written.
enum Codec {
    /// By its type's own impl.
    Own,
    /// By a function for the whole field.
    Whole(ExprPath),
    /// By a function for the value inside the `Option` or `OptionalValue`.
    Inner(ExprPath),
    EmptyAsNull,
}

impl Codec {
    fn new(field: &Field<'_>, whole: Option<&ExprPath>, inner: Option<&ExprPath>) -> Self {
        match (whole, inner, field.optional.empty_as_null) {
            (Some(function), ..) => Self::Whole(function.clone()),
            (_, Some(function), _) => Self::Inner(function.clone()),
            (.., Some(_)) => Self::EmptyAsNull,
            _ => Self::Own,
        }
    }

    /// The user's function, and the type that it reads or writes.
    fn function(&self, field: &Field<'_>) -> Option<(&ExprPath, TokenStream)> {
        let ty = &field.ty;
        match (self, types::nullable_inner(ty)) {
            (Self::Own | Self::EmptyAsNull, _) => None,
            (Self::Whole(function), _) => Some((function, quote!(#ty))),
            (Self::Inner(function), Some(inner)) => Some((function, quote!(#inner))),
            (Self::Inner(function), None) => {
                Some((function, quote_spanned!(field.span()=> <#ty as __ov::Nullable>::Inner)))
            }
        }
    }
}

fn predicates(bounds: Option<&Bounds>) -> impl Iterator<Item = TokenStream> {
    bounds.into_iter().flatten().map(|predicate| quote!(#predicate))
}
