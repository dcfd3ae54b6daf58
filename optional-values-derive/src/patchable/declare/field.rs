//! One field of the generated patch, with the attributes that it gets from the model's field.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use crate::attr::serde::{Bounds, Sided};
use crate::gather::Gather;
use crate::integrations::forward::Forwarder;
use crate::integrations::serde_with;
use crate::model::{Field, Input, Style};
use crate::patchable::{Model, PatchField, helpers, patch_type};
use crate::{attr, emit, types};

pub(super) fn declare(
    model: &Model<'_>,
    member: &PatchField<'_>,
    forwarder: &mut Forwarder<'_>,
) -> TokenStream {
    let PatchField { field: field @ Field { vis, ident, .. }, value } = member;
    let krate = model.input.krate();
    let ty = if field.is_content() || field.is_flattened() && !field.broken {
        quote!(#value)
    } else {
        // Give the wrapper the span of the model's field, so that type errors point there.
        let wrapper = emit::relocated(quote!(#krate::OptionalValue), field.span());
        quote_spanned!(field.span()=> #wrapper<#value>)
    };
    let name = (!field.is_content()).then(|| quote!(#ident:));
    if field.broken {
        return if field.is_content() {
            quote!(#[patch(replace)] #ty)
        } else {
            quote!(#[serde(skip)] #[patch(skip)] #vis #name #ty)
        };
    }
    let (docs, allowed) = (attr::copied(field.attrs, "doc"), emit::allowed(field.attrs));
    let (inherited, is_required) = forwarder.field(field, value, patch_type::is_open(field));
    let (mut serde, mut optional) = (serde_options(field), Vec::new());
    if field.is_content() {
        serde.extend(content_options(model, member));
    } else {
        serde.extend(names(field));
        presence_options(model, field, is_required, &mut serde, &mut optional);
    }
    let lists = [("serde", serde), ("optional", optional), ("patch", patch_options(model, field))];
    let lists = lists.map(|(namespace, options)| emit::attribute(namespace, &options));
    let attributes = &field.patch.attributes;
    quote!(#docs #allowed #(#lists)* #inherited #(#[#attributes])* #vis #name #ty)
}

/// The serde options that give the field its keys.
pub(super) fn names(field: &Field<'_>) -> Vec<TokenStream> {
    let Field { name, read_name, serde, .. } = field;
    let mut options = serde.aliases.iter().map(|alias| quote!(alias = #alias)).into_vec();
    let rust_name = field.ident.unraw();
    if (rust_name != name || rust_name != read_name) && !field.gives_to_patch("serde", "rename") {
        options.push(quote!(rename(serialize = #name, deserialize = #read_name)));
    }
    options
}

/// The serde options that the patch's field inherits. They never include `default` or
/// `skip_serializing_if`, which would invent or drop a change.
fn serde_options(field: &Field<'_>) -> Vec<TokenStream> {
    let serde = &field.serde;
    let mut options = Vec::new();
    options.extend(serde.flatten.map(|_| quote!(flatten)));
    options.extend(serde.skip_serializing.map(|_| quote!(skip_serializing)));
    options.extend(serde.borrow.as_ref().map(|lifetimes| {
        match lifetimes.to_token_stream().to_string() {
            listed if listed.is_empty() => quote!(borrow),
            listed => quote!(borrow = #listed),
        }
    }));
    if field.nested().is_none() {
        let text = |bounds: &Bounds| on_the_value(field, bounds).to_token_stream().to_string();
        let Sided { write, read } = &serde.bound;
        options.extend(write.as_ref().map(text).map(|text| quote!(bound(serialize = #text))));
        options.extend(read.as_ref().map(text).map(|text| quote!(bound(deserialize = #text))));
    }
    options
}

/// Rewrites a bound on the field's `Option<T>` as one on `T`, which is all that the patch holds.
pub(in crate::patchable) fn on_the_value(field: &Field<'_>, bounds: &Bounds) -> Bounds {
    let mut bounds = bounds.clone();
    for bound in &mut bounds {
        if let syn::WherePredicate::Type(bound) = bound
            && types::is_same(&bound.bounded_ty, &field.ty)
            && !field.is_content()
        {
            bound.bounded_ty = types::value_type(&field.ty).clone();
        }
    }
    bounds
}

/// The serde options for the content of a newtype or a variant. Serde's own derive reads those, and
/// wants the names of functions in quotes.
fn content_options(model: &Model<'_>, member: &PatchField<'_>) -> Vec<TokenStream> {
    let (field, patch) = (member.field, &model.patch);
    let text = |function| model.input.without_self(function).to_string();
    let reader = helpers::content_seed(model, member)
        .map(|_| format!("{patch}::{}", helpers::name("read", field)));
    let write = field
        .serde
        .with
        .write
        .as_ref()
        .map(text)
        .map(|function| quote!(serialize_with = #function));
    let read = field
        .serde
        .with
        .read
        .as_ref()
        .map(text)
        .or(reader)
        .map(|function| quote!(deserialize_with = #function));
    let borrows = |part: &Model<'_>| part.members.iter().any(|member| member.field.is_borrowed());
    let borrow = model.part(field).is_some_and(borrows).then(|| quote!(borrow));
    write.into_iter().chain(read).chain(borrow).into_vec()
}

/// Whether the field is an `Option` that is the content of an externally tagged variant, so that a
/// format could drop its null. A codec of the user's takes the place of our check.
pub(super) fn keeps_null(model: &Model<'_>, field: &Field<'_>) -> bool {
    let input = model.input;
    model.is_serialized()
        && !field.broken
        && input.style == Style::Enum
        && input.serde.tag.is_none()
        && types::is_named(&field.ty, &["Option"])
        && field.nested().is_none()
        && !types::is_generic(&field.ty, input.generics)
        && field.serde.with.write.is_none()
        && !field.gives_codec_to_patch("serialize")
}

/// Adds the options that say whether the patch's field can be null, and which codecs it has.
fn presence_options(
    model: &Model<'_>,
    field: &Field<'_>,
    is_required: bool,
    serde: &mut Vec<TokenStream>,
    optional: &mut Vec<TokenStream>,
) {
    let nullable = types::nullable_inner(&field.ty).is_some();
    let three_state = types::is_named(&field.ty, &["OptionalValue"]);
    let not_null = if nullable {
        three_state && field.optional.not_null.is_some() || is_required
    } else {
        !field.is_flattened()
    };
    if not_null && field.patch.reset.is_none() && !field.gives_to_patch("optional", "not_null") {
        optional.push(quote!(not_null));
    }
    optional.extend(field.optional.empty_as_null.map(|_| quote!(empty_as_null)));

    let (whole, inner) = (&field.serde.with, &field.optional.with);
    for (side, whole, inner) in
        [("serialize", &whole.write, &inner.write), ("deserialize", &whole.read, &inner.read)]
    {
        let key = format_ident!("{side}_with");
        let Some(function) = whole.as_ref().or(inner.as_ref()) else { continue };
        let function = model.input.without_self(function);
        if inner.is_some() || !nullable {
            optional.push(quote!(#key = #function));
        } else if three_state {
            serde.push(quote!(#key = #function));
        } else {
            let adapter = helpers::name(side, field);
            serde.push(quote!(#key = Self::#adapter));
        }
    }
}

fn patch_options(model: &Model<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let (input, patch, default) = (model.input, &field.patch, helpers::name("default", field));
    let is_replaced = patch.replace.or(field.optional.replace).is_some();
    let to = (field.is_content() && input.style == Style::Newtype).then_some(&field.member);
    let flags = [
        field.nested().map(|_| quote!(nested)),
        is_replaced.then(|| quote!(replace)),
        patch.replace_values.map(|span| quote_spanned!(span=> replace_values)),
        patch.ignore_null.map(|_| quote!(ignore_null)),
        patch.fixed_keys.map(|_| quote!(fixed_keys)),
        patch.variant.map(|_| quote!(__variant)),
        patch.unguarded.map(|_| quote!(unguarded)),
        patch.include.map(|_| quote!(include)),
        patch.immutable.map(|_| quote!(immutable)),
        patch.reset.map(|_| quote!(reset, default = Self::#default)),
        serde_with::hides_errors(field).then(|| quote!(__hides_errors)),
        keeps_null(model, field).then(|| quote!(__keeps_null)),
        to.map(|member| quote!(to = #member)),
        (field.is_flattened() && may_reserve_keys(input)).then(|| quote!(__reserves_keys)),
    ];
    flags.into_iter().flatten().into_vec()
}

/// Whether a flattened map might have to refuse some keys: the model skips a field, or flattens
/// another struct that may. In the second case we check only if that needs no new bounds on a
/// generic map.
fn may_reserve_keys(input: &Input<'_>) -> bool {
    let flattened =
        input.fields.iter().filter(|field| field.is_flattened() && !field.is_skipped()).into_vec();
    let needs_bounds = |field: &&Field<'_>| {
        types::is_generic(&field.ty, input.generics)
            && !types::is_parameter(&field.ty, input.generics)
    };
    input.fields.iter().any(|field| field.patch.skip.is_some() && !field.is_flattened())
        || input.fields.iter().filter(|field| field.is_flattened()).count() > 1
            && !flattened.iter().any(needs_bounds)
}
