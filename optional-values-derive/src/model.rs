//! The struct as every derive sees it.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Fields, Generics, Ident, Path, Type, Visibility, parse_quote,
};

use crate::attr::{self, Flag};
use crate::errors::Errors;

pub(crate) struct Struct<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) serde: attr::serde::Container,
    pub(crate) optional: attr::optional::Container,
    pub(crate) patch: attr::patch::Container,
    pub(crate) fields: Vec<Field<'a>>,
    /// The input is no struct with named fields. That has been reported, and `fields` is empty.
    pub(crate) broken: bool,
}

pub(crate) struct Field<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    pub(crate) ident: &'a Ident,
    /// With `Self` spelled out, so that it means the same in a generated struct.
    pub(crate) ty: Type,
    pub(crate) position: usize,
    /// The wire name.
    pub(crate) name: String,
    pub(crate) read_name: String,
    pub(crate) serde: attr::serde::Field,
    pub(crate) optional: attr::optional::Field,
    pub(crate) patch: attr::patch::Field,
    pub(crate) sql: attr::sql::Field,
    /// An error has been reported for this field. Expansion leaves it alone, so that one mistake
    /// gives one message while the other fields are still checked.
    pub(crate) broken: bool,
}

impl<'a> Struct<'a> {
    pub(crate) fn parse(input: &'a DeriveInput, derive: &str, errors: &mut Errors) -> Self {
        let mut this = Self {
            attrs: &input.attrs,
            vis: &input.vis,
            ident: &input.ident,
            generics: &input.generics,
            serde: attr::serde::Container::default(),
            optional: attr::optional::Container::parse(&input.attrs, errors),
            patch: attr::patch::Container::parse(&input.attrs, errors),
            fields: Vec::new(),
            broken: false,
        };
        match &input.data {
            Data::Struct(syn::DataStruct { fields: Fields::Named(fields), .. }) => {
                this.serde = attr::serde::Container::parse(&input.attrs, errors);
                let fields =
                    fields.named.iter().filter_map(|field| Some((field.ident.as_ref()?, field)));
                this.fields = fields
                    .enumerate()
                    .map(|(position, (ident, field))| {
                        this.parse_field(position, ident, field, errors)
                    })
                    .collect();
            }
            data => {
                let advice = match data {
                    Data::Enum(_) => {
                        "give each variant a struct of its own, `Variant(Fields)`, and derive \
                         it there"
                    }
                    _ => "write `struct Name { field: Type }`",
                };
                errors.at(
                    input.ident.span(),
                    format_args!("`{derive}` needs a struct with named fields; {advice}"),
                );
                this.broken = true;
            }
        }
        this
    }

    fn parse_field(
        &self,
        position: usize,
        ident: &'a Ident,
        field: &'a syn::Field,
        errors: &mut Errors,
    ) -> Field<'a> {
        let reported = errors.count();
        let serde = attr::serde::Field::parse(&field.attrs, errors);
        let wire_name = |rename: Option<&String>, rename_all: Option<fn(&str) -> String>| {
            rename
                .cloned()
                .unwrap_or_else(|| rename_all.unwrap_or(str::to_owned)(&ident.unraw().to_string()))
        };
        let mut this = Field {
            attrs: &field.attrs,
            vis: &field.vis,
            ident,
            ty: syn::parse2(self.without_self(&field.ty)).unwrap_or_else(|_| field.ty.clone()),
            position,
            name: wire_name(serde.rename.write.as_ref(), self.serde.rename_all.write),
            read_name: wire_name(serde.rename.read.as_ref(), self.serde.rename_all.read),
            serde,
            optional: attr::optional::Field::parse(&field.attrs, errors),
            patch: attr::patch::Field::parse(&field.attrs, errors),
            sql: attr::sql::Field::parse(&field.attrs, errors),
            broken: false,
        };
        this.broken = errors.count() > reported;
        this
    }

    /// Runs a derive's own checks on each field.
    pub(crate) fn check_fields(
        &mut self,
        errors: &mut Errors,
        mut check: impl FnMut(&Field<'a>, &mut Errors),
    ) {
        for field in self.fields.iter_mut().filter(|field| !field.broken) {
            let reported = errors.count();
            check(field, errors);
            field.broken = errors.count() > reported;
        }
    }

    /// The fields that have no error.
    pub(crate) fn sound_fields(&self) -> impl Iterator<Item = &Field<'a>> + Clone {
        self.fields.iter().filter(|field| !field.broken)
    }

    /// The path of the runtime crate.
    pub(crate) fn krate(&self) -> Path {
        let renamed = self.optional.krate.as_ref().or(self.patch.krate.as_ref());
        renamed.cloned().unwrap_or_else(|| parse_quote!(::optional_values))
    }

    /// The struct's type, with its parameters.
    pub(crate) fn ty(&self) -> TokenStream {
        let (ident, (_, parameters, _)) = (self.ident, self.generics.split_for_impl());
        quote!(#ident #parameters)
    }

    /// `code` with `Self` spelled out, in a way that suits both types and expressions.
    pub(crate) fn without_self(&self, code: impl ToTokens) -> TokenStream {
        let replace = |token| match token {
            TokenTree::Ident(word) if word == "Self" => {
                let mut ident = self.ident.clone();
                ident.set_span(word.span());
                let (_, parameters, _) = self.generics.split_for_impl();
                let parameters = parameters.as_turbofish();
                quote!(#ident #parameters)
            }
            TokenTree::Group(group) => {
                let mut replaced = Group::new(group.delimiter(), self.without_self(group.stream()));
                replaced.set_span(group.span());
                replaced.into_token_stream()
            }
            other => other.into(),
        };
        code.into_token_stream().into_iter().map(replace).collect()
    }
}

impl Field<'_> {
    /// For generated code whose errors belong on the field's type. It keeps the macro's hygiene,
    /// and so stays clear of the user's lints.
    pub(crate) fn span(&self) -> Span {
        Span::call_site().located_at(self.ty.span())
    }

    pub(crate) fn is_flattened(&self) -> bool {
        self.serde.flatten.is_some()
    }

    pub(crate) fn is_written(&self) -> bool {
        self.serde.skip_serializing.is_none()
    }

    pub(crate) fn is_read(&self) -> bool {
        self.serde.skip_deserializing.is_none()
    }

    /// A field that is neither read nor written has no wire name to be tracked by.
    pub(crate) fn is_tracked(&self) -> bool {
        self.optional.untracked.is_none() && (self.is_read() || self.is_written())
    }

    /// The keys that are read into this field.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.read_name)
            .chain(self.serde.aliases.iter().filter(|alias| **alias != self.read_name))
    }

    pub(crate) fn nested(&self) -> Flag {
        self.optional.nested.or(self.patch.nested)
    }

    pub(crate) fn replace(&self) -> Flag {
        self.optional.replace.or(self.patch.replace)
    }

    /// The attribute, if any, that says how the value inside the `Option` or `OptionalValue` is
    /// read or written.
    pub(crate) fn inner_codec(&self) -> Flag {
        self.optional.with.read.as_ref().or(self.optional.with.write.as_ref()).map(Spanned::span)
    }

    /// The attribute, if any, that says how the whole field is read or written.
    pub(crate) fn whole_codec(&self) -> Flag {
        self.serde.with.read.as_ref().or(self.serde.with.write.as_ref()).map(Spanned::span)
    }

    /// The attribute, if any, that makes sense only for an `Option` or an `OptionalValue`.
    pub(crate) fn presence_attribute(&self) -> Flag {
        let optional = &self.optional;
        optional.not_null.or(optional.required).or(optional.empty_as_null).or(self.inner_codec())
    }
}
