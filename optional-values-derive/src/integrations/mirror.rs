//! `#[optional(schemars)]` and `#[optional(utoipa)]`.
//!
//! Both declare a mirror of the struct, without our wrapper and with its rules spelled out, let the
//! other crate's derive describe that, and hand the result on under the struct's name.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Generics, LitStr, Type, parse_quote};

use crate::attr::{self, Entry};
use crate::model::{Field, Struct};
use crate::{emit, types};

/// Their derive cannot compile for an `OptionalValue`, but would for an `Option`, without its rule.
pub(super) fn refuse_their_derive(
    input: &Struct<'_>,
    namespace: &str,
    question: &TokenStream,
) -> Option<TokenStream> {
    let unseen = on_the_wire(input).filter(|field| !types::is_named(&field.ty, &["OptionalValue"]));
    let mut undescribed =
        unseen.filter(|field| attr::named(field.attrs, namespace).next().is_none());
    let rule = undescribed.find_map(|field| field.optional.not_null.or(field.optional.required))?;
    let span = proc_macro2::Span::call_site().located_at(rule);
    let (ty, question) = (input.ty(), emit::relocated(question.clone(), span));
    Some(quote_spanned!(span=> __ov::refuse_foreign_schema(<__ov::Field<#ty>>::#question);))
}

pub(super) fn on_the_wire<'a>(input: &'a Struct<'_>) -> impl Iterator<Item = &'a Field<'a>> {
    input.sound_fields().filter(|field| field.is_read() || field.is_written())
}

/// A field as a schema sees it.
pub(super) struct Property<'a> {
    pub(super) field: &'a Field<'a>,
    /// The type of its value, with no `OptionalValue` left in it.
    pub(super) value: Type,
    /// `None` for a plain field, whose type speaks for itself.
    pub(super) nullable: Option<bool>,
    pub(super) required: bool,
    /// The user's entries for the other crate, but for the one that overrides the type.
    pub(super) entries: Vec<Entry>,
}

impl<'a> Property<'a> {
    pub(super) fn new(
        input: &Struct<'_>,
        field: &'a Field<'a>,
        namespace: &str,
        type_override: &str,
    ) -> Self {
        let (overrides, entries): (Vec<_>, _) =
            entries(field.attrs, namespace).partition(|entry| entry.name == type_override);
        let ty = overrides.first().map_or_else(|| field.ty.clone(), overriding_type);
        let wrapped = types::nullable_inner(&field.ty).is_some();
        let defaulted =
            field.serde.default.is_some() || input.serde.default.is_some() || !field.is_read();
        Self {
            field,
            value: without_wrapper(if wrapped { types::value_type(&ty) } else { &ty }),
            nullable: wrapped.then_some(field.optional.not_null.is_none()),
            required: if wrapped { field.optional.required.is_some() } else { !defaulted },
            entries,
        }
    }
}

/// Reads `name = Type` or `name = "Type"`.
fn overriding_type(entry: &Entry) -> Type {
    let value: TokenStream = entry.tokens.clone().into_iter().skip(2).collect();
    let quoted = syn::parse2::<LitStr>(value.clone()).and_then(|text| text.parse());
    quoted.or_else(|_| syn::parse2(value.clone())).unwrap_or(Type::Verbatim(value))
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

pub(super) fn entries(attrs: &[Attribute], namespace: &str) -> impl Iterator<Item = Entry> {
    attr::entries(attrs.iter().map(|attr| &attr.meta), namespace)
}

/// The user's entries, and each of ours that the user has not given.
pub(super) fn merged(users: &[Entry], ours: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let is_given = |ours: &TokenStream| {
        let name = ours.clone().into_iter().next().map(|name| name.to_string());
        users.iter().any(|entry| Some(&entry.name) == name.as_ref())
    };
    let all = users
        .iter()
        .map(|entry| entry.tokens.clone())
        .chain(ours.into_iter().filter(|ours| !is_given(ours)));
    quote!(#(#all),*)
}

/// The attributes that describe an item to any schema.
pub(super) fn descriptions(attrs: &[Attribute]) -> TokenStream {
    attr::named(attrs, "doc")
        .chain(attr::named(attrs, "deprecated"))
        .map(ToTokens::to_token_stream)
        .collect()
}

/// A `bound` entry that asks `required` of each parameter that the properties use.
pub(super) fn bound(
    input: &Struct<'_>,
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

/// The mirror's declaration, from its fields on.
pub(super) fn mirror(
    input: &Struct<'_>,
    generics: &Generics,
    fields: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let (ty, where_clause) = (input.ty(), input.without_self(&generics.where_clause));
    let (vis, descriptions) = (input.vis, descriptions(input.attrs));
    let deny_unknown_fields =
        input.serde.deny_unknown_fields.map(|_| quote!(#[serde(deny_unknown_fields)]));
    quote! {
        #descriptions
        #deny_unknown_fields
        #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic)]
        #vis struct __Mirror #generics #where_clause {
            #(#fields,)*
            #[serde(skip)]
            __original: ::core::marker::PhantomData<#ty>,
        }
    }
}
