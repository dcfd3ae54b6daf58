//! `#[derive(OptionalFields)]`.

mod content;
mod describe;
mod deserialize;
mod serialize;
mod setters;
mod track;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{ExprPath, WherePredicate, parse_quote};

use crate::attr::serde::Bounds;
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Field, Input, Origin, Style};
use crate::{attr, emit, integrations, types};

pub(crate) fn derive(input: &mut Input<'_>, errors: &mut Diagnostics) -> TokenStream {
    let mut items = if input.style == Style::Named {
        check(input, errors);
        members(input, errors)
    } else {
        content::expand(input)
    };
    let (inside, beside) = integrations::for_dto(input, errors);
    items.extend(inside);
    let mut output = emit::scope(input, items);
    output.extend(beside);
    output
}

fn members(input: &Input<'_>, errors: &mut Diagnostics) -> TokenStream {
    let options = &input.optional;
    let mut items = track::expand(input);
    items.extend(options.no_serialize.is_none().then(|| serialize::expand(input)));
    items.extend(options.no_deserialize.is_none().then(|| deserialize::expand(input)));
    items.extend(options.setters.map(|_| setters::expand(input, errors)));
    items.extend(emit::assertions(
        input,
        input.generics,
        &input.sound_fields().map(type_checks).into_stream(),
    ));
    items
}

fn check(input: &mut Input<'_>, errors: &mut Diagnostics) {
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
    // A derive sees only the `#[derive]` attributes that come after its own.
    let options = &mut input.optional;
    for derive in attr::entries(input.attrs, "derive") {
        for (name, opt_out) in
            [("Serialize", &mut options.no_serialize), ("Deserialize", &mut options.no_deserialize)]
        {
            let is_serdes = derive.is(&["serde"]) && types::mentions(&derive, &|word| word == name);
            if opt_out.is_none() && (derive.is(&[name]) || is_serdes) {
                errors.at(
                    derive.span,
                    format_args!(
                        "`OptionalFields` implements `{name}` already; remove this derive"
                    ),
                );
                *opt_out = Some(derive.span);
            }
        }
    }
    for field in input.sound_fields().filter(|field| field.is_flattened() && field.is_tracked()) {
        if field.serde.with.read.is_some() && describe::recoded(input, field).is_none() {
            errors.warn(
                field.ident.span(),
                "this field's codec cannot be asked which keys it uses, so `allow_only` will see the \
                 names that the field's type has. If the codec changes them, remove it and use \
                 `#[serde(rename)]` inside that type; if not, add `#[allow(deprecated)]` to this struct",
            );
        }
    }
    // The compiler would find these mistakes too, even behind an alias, but would follow them with
    // confusing errors.
    input.check_fields(errors, |field, errors| {
        if types::is_named(types::pointee(&field.ty), &["MaybeUndefined"]) {
            errors.warn(
                field.ident.span(),
                "serde reads and writes an absent `MaybeUndefined` as null; make this an `OptionalValue`. If \
                 another derive needs `MaybeUndefined`, give it a struct of its own, and convert each \
                 field with `OptionalValue::from_specified(field.into())`",
            );
        }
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
    if field.presence_attribute().is_some() && field.origin != Origin::Generated {
        checks.extend(quote_spanned!(field.span()=> __ov::require_nullable::<#ty>();));
    }
    if field.is_flattened() {
        checks.extend(
            quote_spanned!(field.span()=> __ov::refuse_flattened_option::<#ty>(#probe::NULLABLE);),
        );
    }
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
    fn for_reading(input: &Input<'_>, field: &Field<'_>) -> Self {
        let bounds = [&input.serde.bound.read, &field.serde.bound.read];
        let own = || parse_quote!(__ov::serde::Deserialize::deserialize);
        let whole =
            field.serde.with.read.clone().or_else(|| is_bounded_whole(field, bounds).then(own));
        Self::new(field, whole, field.optional.with.read.clone())
    }

    fn for_writing(input: &Input<'_>, field: &Field<'_>) -> Self {
        let bounds = [&input.serde.bound.write, &field.serde.bound.write];
        let own = || parse_quote!(__ov::serde::Serialize::serialize);
        let whole =
            field.serde.with.write.clone().or_else(|| is_bounded_whole(field, bounds).then(own));
        Self::new(field, whole, field.optional.with.write.clone())
    }

    fn new(field: &Field<'_>, whole: Option<ExprPath>, inner: Option<ExprPath>) -> Self {
        match (inner, field.optional.empty_as_null, whole) {
            (Some(function), ..) => Self::Inner(function),
            (_, Some(_), _) => Self::EmptyAsNull,
            (.., Some(function)) => Self::Whole(function),
            _ => Self::Own,
        }
    }

    /// How the field holds what goes on the wire.
    fn kind(&self, field: &Field<'_>) -> TokenStream {
        let kind = emit::kind(field);
        // `double_option` reads a single layer of `Option`, even if the field uses it only for
        // reading.
        let is_half = matches!(self, Self::Own) && field.has_double_option();
        let is_direct = is_half
            || types::is_named(&field.ty, &["OptionalValue"])
            || types::is_plain(&field.ty)
            || matches!(self, Self::EmptyAsNull);
        if is_direct { kind } else { quote!(#kind.wire()) }
    }

    /// Whether the function may have been written for an `Option`, before the field became an
    /// `OptionalValue`.
    fn may_be_for_option(&self, field: &Field<'_>) -> bool {
        matches!(self, Self::Whole(_)) && types::is_named(&field.ty, &["OptionalValue"])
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

fn predicates(bounds: Option<&Bounds>) -> Vec<TokenStream> {
    bounds.into_iter().flatten().map(|predicate| quote!(#predicate)).into_vec()
}

/// Whether the user's `bound` is on the whole field, as in `Option<T>: Serialize`. That says
/// nothing about `T`, so such a field must go through the impl of `Option`.
fn is_bounded_whole(field: &Field<'_>, bounds: [&Option<Bounds>; 2]) -> bool {
    let bounds_type = |ty| {
        bounds.into_iter().flatten().flatten().any(|bound| match bound {
            WherePredicate::Type(bound) => types::is_same(&bound.bounded_ty, ty),
            _ => false,
        })
    };
    types::nullable_inner(&field.ty)
        .is_some_and(|inner| bounds_type(&field.ty) && !bounds_type(inner))
}
