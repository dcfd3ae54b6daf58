//! What `#[optional(schemars)]`, `#[optional(utoipa)]` and `#[optional(ts)]` share.
//!
//! Each declares a mirror of the type, without our wrapper and with its rules spelled out, lets the
//! other crate's derive describe that, and hands the result on under the type's name.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Generics, Type, parse_quote};

use super::library::Library;
use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;
use crate::model::{Field, Input, Style};
use crate::{emit, types};

/// Warns if the DTO has the schema library's own derive. That derive does not compile for an
/// `OptionalValue`, but it does for an `Option`, and then misses `not_null` or `required`. It is
/// only a warning, because a hand-written impl looks the same from here.
pub(super) fn warn_of_their_derive(
    input: &Input<'_>,
    namespace: &str,
    method: &str,
) -> TokenStream {
    let unseen =
        input.on_the_wire().filter(|field| !types::is_named(&field.ty, &["OptionalValue"]));
    let mut undescribed =
        unseen.filter(|field| attr::named(field.attrs, namespace).next().is_none());
    let rule = undescribed.find_map(|field| field.refuses_null().or(field.optional.required));
    let ty = input.ty();
    rule.map(|span| emit::may_warn(quote!(<__ov::Field<#ty>>::ASK), method, span))
        .unwrap_or_default()
}

/// A field as a schema sees it.
pub(super) struct Property<'a> {
    pub(super) field: &'a Field<'a>,
    /// The type of its value, with no `OptionalValue` left in it.
    pub(super) value: Type,
    /// `None` for a plain field, whose type speaks for itself.
    pub(super) nullable: Option<bool>,
    pub(super) required: bool,
    pub(super) is_read_only: bool,
    /// The user's entries for the schema library, except the one that overrides the type.
    pub(super) entries: Vec<Entry>,
}

/// The properties of a DTO: its fields that have a key. `overrides` lists the attributes that set a
/// field's type in the schema. The first of them is the one that takes a Rust type.
pub(super) fn properties<'a>(
    input: &'a Input<'_>,
    library: &Library,
    overrides: &[&str],
    errors: &mut Diagnostics,
) -> Vec<Property<'a>> {
    let (namespace, key) = (library.namespace, overrides[0]);
    let property = |field: &'a Field<'a>| {
        let entries = library.of_field(field.attrs, errors);
        let is_stated = entries.iter().any(|entry| entry.is(overrides));
        if let Some(span) = opaque_codec(field).filter(|_| !is_stated) {
            let message = format!(
                "the schema cannot tell which type this field's `with` function reads; name the \
                 type that a client sends with `#[{namespace}({key} = \"..\")]`"
            );
            errors.warn(span, message);
        }
        let moved = entries.into_iter().map(|entry| input.moved(entry));
        let (retyped, entries): (Vec<_>, Vec<_>) = moved.partition(|entry| entry.name == key);
        let ty = retyped
            .first()
            .map(|entry| entry.code().unwrap_or_else(|| Type::Verbatim(entry.value())));
        Property::new(input, field, ty.as_ref().unwrap_or(&field.ty), entries)
    };
    input.on_the_wire().map(property).collect()
}

/// Where a field has a codec that may change its type on the wire.
fn opaque_codec(field: &Field<'_>) -> Option<proc_macro2::Span> {
    let function = field.serde.with.read.as_ref().or(field.optional.with.read.as_ref())?;
    // `Patchable` adds a `__read_` function to refuse half of a struct. That does not change the
    // type.
    let keeps_type = field.has_double_option()
        || types::mentions(function, &|word| word.to_string().starts_with("__read_"));
    (!keeps_type && field.is_deserialized()).then(|| field.ident.span())
}

impl<'a> Property<'a> {
    fn new(input: &Input<'_>, field: &'a Field<'a>, ty: &Type, entries: Vec<Entry>) -> Self {
        let wrapped = types::nullable_inner(&field.ty).is_some() && !field.is_content();
        let is_read_only = field.patch.read_only.is_some() || !field.is_deserialized();
        let defaulted =
            field.serde.default.is_some() || input.serde.default.is_some() || is_read_only;
        // A validator's `required` asks for a value, so the key must be sent and cannot be null.
        let needs_value = !is_read_only
            && ["garde", "validate", "schemars"]
                .iter()
                .any(|namespace| attr::has(field.attrs, namespace, "required"));
        let inner = types::doubled_inner(ty).unwrap_or_else(|| types::value_type(ty));
        Self {
            field,
            value: without_wrapper(if wrapped { inner } else { ty }),
            nullable: wrapped.then_some(field.refuses_null().is_none() && !needs_value),
            required: if wrapped {
                field.optional.required.is_some() || needs_value
            } else {
                !defaulted
            },
            is_read_only,
            entries,
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        attr::find(&self.entries, name).is_some()
    }

    /// The mirror's field.
    pub(super) fn declare(&self, attributes: impl ToTokens, ty: impl ToTokens) -> TokenStream {
        let (descriptions, ident) = (descriptions(self.field.attrs), &self.field.ident);
        let name = (!self.field.is_content()).then(|| quote!(#ident:));
        quote!(#descriptions #attributes #name #ty)
    }
}

/// In a map or a list there is no absent state, so an `OptionalValue` is an `Option`.
fn without_wrapper(ty: &Type) -> Type {
    types::rewritten(types::ungroup(ty), |part| {
        if let Some(inner) = types::argument(part, &["OptionalValue"], 0) {
            *part = parse_quote!(::core::option::Option<#inner>);
        }
        true
    })
}

/// An attribute with the user's entries, and each of ours that the user has not given.
pub(super) fn merged(
    library: &Library,
    users: &[Entry],
    ours: impl IntoIterator<Item = TokenStream>,
) -> Option<TokenStream> {
    let name = |entry: &TokenStream| entry.clone().into_iter().next().map(|name| name.to_string());
    let is_new = |entry: &_| name(entry).is_none_or(|name| attr::find(users, &name).is_none());
    let all = users.iter().map(ToTokens::to_token_stream).chain(ours.into_iter().filter(is_new));
    emit::attribute(library.namespace, &all.collect::<Vec<_>>())
}

/// The user's entries on the type itself.
pub(super) fn options(
    input: &Input<'_>,
    library: &Library,
    errors: &mut Diagnostics,
) -> Vec<Entry> {
    library.of_struct(input.attrs, errors).into_iter().map(|entry| input.moved(entry)).collect()
}

/// The attributes that describe an item to any schema.
fn descriptions(attrs: &[Attribute]) -> TokenStream {
    ["doc", "deprecated"].map(|name| attr::copied(attrs, name)).into_iter().collect()
}

/// A `bound` entry that asks `required` of each parameter that the properties use.
pub(super) fn bound(
    input: &Input<'_>,
    generics: &Generics,
    properties: &[Property<'_>],
    required: &TokenStream,
) -> TokenStream {
    let parameters = properties
        .iter()
        .flat_map(|property| types::parameters_in(&property.value, input.ident, generics));
    let text = quote!(#(#parameters: #required),*).to_string();
    quote!(bound = #text)
}

/// How the mirror is declared.
pub(super) struct Mirror<'a> {
    pub(super) generics: &'a Generics,
    /// In the order of the properties.
    pub(super) fields: Vec<TokenStream>,
    /// The attribute in which the other crate reads tags and names.
    pub(super) wire_namespace: &'a str,
    /// Whether it must mention all the parameters of the type.
    pub(super) has_marker: bool,
}

impl Mirror<'_> {
    /// The declaration, from its attributes on.
    pub(super) fn declare(&self, input: &Input<'_>) -> TokenStream {
        let Self { generics, fields, .. } = self;
        let (wire, serde) = (format_ident!("{}", self.wire_namespace), &input.serde);
        let (vis, ty, where_clause) =
            (input.vis, input.ty(), input.without_self(&generics.where_clause));
        let is_closed = serde.deny_unknown_fields.is_some() && wire == "serde";
        let mut options = Vec::from_iter(is_closed.then(|| quote!(deny_unknown_fields)));
        let body = match input.style {
            Style::Named => {
                let marker = self
                    .has_marker
                    .then(|| quote!(#[#wire(skip)] __original: ::core::marker::PhantomData<#ty>));
                quote!(struct __Mirror #generics #where_clause { #(#fields,)* #marker })
            }
            Style::Newtype => quote!(struct __Mirror #generics(#(#fields),*) #where_clause;),
            Style::Enum => {
                options.extend(serde.tag.as_ref().map(|tag| quote!(tag = #tag)));
                options.extend(serde.content.as_ref().map(|content| quote!(content = #content)));
                let variants = input.variants.iter().map(|variant| {
                    let (descriptions, ident, name) =
                        (descriptions(variant.attrs), variant.ident, &variant.read_name);
                    let skip = variant.serde.skip_deserializing.map(|_| quote!(, skip));
                    let content = variant
                        .content
                        .and_then(|position| fields.get(position))
                        .map(|field| quote!((#field)));
                    quote!(#descriptions #[#wire(rename = #name #skip)] #ident #content)
                });
                quote!(enum __Mirror #generics #where_clause { #(#variants),* })
            }
        };
        let descriptions = descriptions(input.attrs);
        let options = emit::attribute(self.wire_namespace, &options);
        quote! {
            #descriptions
            #options
            #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic)]
            #vis #body
        }
    }
}
