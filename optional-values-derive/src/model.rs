//! The struct as every derive sees it.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Fields, Generics, Ident, Member, Path, Token, Type, Visibility,
    parse_quote,
};

use crate::attr::case::Case;
use crate::attr::serde::{Fallback, Sided};
use crate::attr::{self, Flag};
use crate::diagnostics::Diagnostics;
use crate::types;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derive {
    OptionalFields,
    Patch,
    Patchable,
    SqlUpdate,
    GeneratedPatch,
}

pub(crate) struct Struct<'a> {
    pub(crate) derive: Derive,
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) serde: attr::serde::Container,
    pub(crate) optional: attr::optional::Container,
    pub(crate) patch: attr::patch::Container,
    pub(crate) style: Style,
    /// For an enum, those of all its variants.
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) variants: Vec<Variant<'a>>,
    /// The skipped and `read_only` fields of a generated patch's model.
    pub(crate) absent: Vec<Field<'a>>,
    pub(crate) is_packed: bool,
    /// It allows `deprecated`, which is the lint of our warnings.
    pub(crate) is_quiet: bool,
    /// The derive does not take such an input. That has been reported, and `fields` is empty.
    pub(crate) broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Named,
    /// One field is its content. Any other is skipped.
    Newtype,
    Enum,
}

pub(crate) struct Variant<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    pub(crate) read_name: String,
    pub(crate) serde: attr::serde::Variant,
    /// The position of its field.
    pub(crate) content: Option<usize>,
}

pub(crate) struct Field<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    /// Made up for a field that has none.
    pub(crate) ident: Ident,
    pub(crate) member: Member,
    /// With `Self` spelled out, so that it means the same in a generated struct.
    pub(crate) ty: Type,
    pub(crate) position: usize,
    /// The wire name. A content has the key that it lies under, or an empty one.
    pub(crate) name: String,
    pub(crate) read_name: String,
    pub(crate) serde: attr::serde::Field,
    pub(crate) optional: attr::optional::Field,
    pub(crate) patch: attr::patch::Field,
    pub(crate) sql: attr::sql::Field,
    pub(crate) place: Place,
    /// An error has been reported for this field. Expansion leaves it alone, so that one mistake
    /// gives one message while the other fields are still checked.
    pub(crate) broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// In a struct of the user's.
    Written,
    /// In a generated patch, where its type is known to be an `OptionalValue`.
    Generated,
    /// All that a newtype or a variant holds.
    Content,
}

/// The fields in `#[absent_fields(..)]`.
pub(crate) fn absent_fields(input: &DeriveInput) -> Vec<syn::Field> {
    let parse = |list: ParseStream<'_>| {
        Punctuated::<_, Token![,]>::parse_terminated_with(list, syn::Field::parse_named)
    };
    attr::named(&input.attrs, "absent_fields")
        .filter_map(|list| list.parse_args_with(parse).ok())
        .flatten()
        .collect()
}

fn wire_names(
    ident: &Ident,
    rename: &Sided<String>,
    all: &Sided<Case>,
    rule: fn(Case) -> fn(&str) -> String,
) -> (String, String) {
    let ident = ident.unraw().to_string();
    let name = |own: &Option<String>, all: Option<Case>| {
        own.clone().unwrap_or_else(|| all.map_or_else(|| ident.clone(), |case| rule(case)(&ident)))
    };
    (name(&rename.write, all.write), name(&rename.read, all.read))
}

fn allows_deprecated(attrs: &[Attribute]) -> bool {
    ["allow", "expect"]
        .iter()
        .flat_map(|level| attr::entries(attrs, level))
        .any(|lint| lint.name == "deprecated")
}

impl<'a> Struct<'a> {
    pub(crate) fn parse(
        input: &'a DeriveInput,
        absent: &'a [syn::Field],
        derive: Derive,
        errors: &mut Diagnostics,
    ) -> Self {
        let mut this = Self {
            derive,
            attrs: &input.attrs,
            vis: &input.vis,
            ident: &input.ident,
            generics: &input.generics,
            serde: attr::serde::Container::default(),
            optional: attr::optional::Container::parse(&input.attrs, errors),
            patch: attr::patch::Container::parse(&input.attrs, errors),
            style: Style::Named,
            fields: Vec::new(),
            variants: Vec::new(),
            absent: Vec::new(),
            is_packed: attr::entries(&input.attrs, "repr").iter().any(|repr| repr.name == "packed"),
            is_quiet: allows_deprecated(&input.attrs)
                || attr::named(&input.attrs, "deprecated").next().is_some(),
            broken: false,
        };
        if let Err(problem) = this.parse_data(&input.data, errors) {
            errors.at(input.ident.span(), format_args!("`{derive:?}` needs {problem}"));
            (this.broken, this.style) = (true, Style::Named);
            this.fields.clear();
            this.variants.clear();
        }
        this.absent = absent
            .iter()
            .zip(this.fields.len()..)
            .map(|(field, at)| this.parse_field(at, field, errors))
            .collect();
        this.is_quiet |= this.fields.iter().any(|field| allows_deprecated(field.attrs));
        this
    }

    fn parse_data(&mut self, data: &'a Data, errors: &mut Diagnostics) -> Result<(), &'static str> {
        let takes_enums = matches!(self.derive, Derive::Patchable | Derive::GeneratedPatch);
        let takes_newtypes = takes_enums || self.derive == Derive::SqlUpdate;
        match data {
            Data::Struct(data) if takes_newtypes || matches!(data.fields, Fields::Named(_)) => {
                self.serde = attr::serde::Container::parse(self.attrs, takes_newtypes, errors);
                self.fields = data
                    .fields
                    .iter()
                    .enumerate()
                    .map(|(at, field)| self.parse_field(at, field, errors))
                    .collect();
                if matches!(data.fields, Fields::Named(_)) && self.serde.transparent.is_none() {
                    return Ok(());
                }
                self.find_content()
            }
            Data::Enum(data) if takes_enums && !data.variants.is_empty() => {
                self.serde = attr::serde::Container::parse(self.attrs, true, errors);
                self.style = Style::Enum;
                data.variants.iter().try_for_each(|variant| self.parse_variant(variant, errors))
            }
            Data::Enum(_) if self.derive == Derive::SqlUpdate => Err(
                "a struct; store an enum whole, by `#[patch(replace)]` and `#[sql(json)]` on its field",
            ),
            Data::Enum(_) => {
                Err("a struct with named fields; give each variant a struct of its own, \
                 `Variant(Fields)`, and derive it there")
            }
            _ => Err("a struct with named fields; write `struct Name { field: Type }`"),
        }
    }

    fn find_content(&mut self) -> Result<(), &'static str> {
        let is_content =
            |field: &Field<'_>| field.is_read() && !types::is_named(&field.ty, &["PhantomData"]);
        let is_transparent = self.fields.len() == 1 || self.serde.transparent.is_some();
        if !is_transparent || self.fields.iter().filter(|field| is_content(field)).count() != 1 {
            return Err("named fields, or a single one; write `struct Name { field: Type }`");
        }
        self.style = Style::Newtype;
        for field in &mut self.fields {
            if is_content(field) {
                field.make_content(String::new());
            } else {
                let span = field.ident.span();
                field.patch.skip = Some(span);
                field.patch.default.get_or_insert(Fallback {
                    span,
                    function: field.serde.default.take().and_then(|default| default.function),
                });
            }
        }
        Ok(())
    }

    fn parse_variant(
        &mut self,
        variant: &'a syn::Variant,
        errors: &mut Diagnostics,
    ) -> Result<(), &'static str> {
        let serde = attr::serde::Variant::parse(&variant.attrs, errors);
        let (name, read_name) =
            wire_names(&variant.ident, &serde.rename, &self.serde.rename_all, |case| case.variant);
        if let Some(misplaced) = attr::named(&variant.attrs, "patch").next() {
            errors.at(
                misplaced.path().span(),
                "put this on the variant's field: `Variant(#[patch(..)] Type)`",
            );
        }
        let content = match &variant.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                let mut field = self.parse_field(self.fields.len(), &fields.unnamed[0], errors);
                field.make_content(match (&self.serde.tag, &self.serde.content) {
                    (None, _) => name.clone(),
                    (_, content) => content.as_ref().map(syn::LitStr::value).unwrap_or_default(),
                });
                self.fields.push(field);
                Some(self.fields.len() - 1)
            }
            _ => {
                return Err(
                    "unit and newtype variants; give the others a struct each, `Variant(Fields)`, and derive it there too",
                );
            }
        };
        self.variants.push(Variant {
            attrs: &variant.attrs,
            ident: &variant.ident,
            name,
            read_name,
            serde,
            content,
        });
        Ok(())
    }

    fn parse_field(
        &self,
        position: usize,
        field: &'a syn::Field,
        errors: &mut Diagnostics,
    ) -> Field<'a> {
        let reported = errors.count();
        let serde = attr::serde::Field::parse(&field.attrs, errors);
        let ident = field
            .ident
            .clone()
            .unwrap_or_else(|| format_ident!("_{position}", span = field.ty.span()));
        let (name, read_name) =
            wire_names(&ident, &serde.rename, &self.serde.rename_all, |case| case.field);
        let has_self = types::mentions(&field.ty, &|word| word == "Self");
        let is_generated = self.derive == Derive::GeneratedPatch
            && serde.flatten.is_none()
            && types::is_named(&field.ty, &["OptionalValue"]);
        Field {
            attrs: &field.attrs,
            vis: &field.vis,
            ident,
            member: field.ident.clone().map_or_else(|| position.into(), Member::Named),
            ty: has_self
                .then(|| syn::parse2(self.without_self(&field.ty)).ok())
                .flatten()
                .unwrap_or_else(|| field.ty.clone()),
            position,
            name,
            read_name,
            serde,
            optional: attr::optional::Field::parse(&field.attrs, errors),
            patch: attr::patch::Field::parse(&field.attrs, errors),
            sql: attr::sql::Field::parse(&field.attrs, errors),
            place: if is_generated { Place::Generated } else { Place::Written },
            broken: errors.count() > reported,
        }
    }

    /// Each variant, with its field.
    pub(crate) fn variants(
        &self,
    ) -> impl Iterator<Item = (&Variant<'a>, Option<&Field<'a>>)> + Clone {
        self.variants.iter().map(|variant| (variant, variant.content.map(|at| &self.fields[at])))
    }

    /// Runs a derive's own checks on each field.
    pub(crate) fn check_fields(
        &mut self,
        errors: &mut Diagnostics,
        mut check: impl FnMut(&Field<'a>, &mut Diagnostics),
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

    /// Another library's entry, to be moved to a struct where `Self` is not this one.
    pub(crate) fn moved(&self, entry: attr::Entry) -> attr::Entry {
        attr::Entry { tokens: self.without_self(entry.tokens), ..entry }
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
            // Some libraries take code in quotes.
            TokenTree::Literal(text) if text.to_string().starts_with("\"Self::") => {
                let quoted = text.to_string();
                let path = format!(
                    "{}{}",
                    self.ident,
                    quoted.trim_matches('"').trim_start_matches("Self")
                );
                syn::LitStr::new(&path, text.span()).into_token_stream()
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
    fn make_content(&mut self, key: String) {
        (self.place, self.read_name, self.name) = (Place::Content, key.clone(), key);
    }

    pub(crate) fn is_content(&self) -> bool {
        self.place == Place::Content
    }

    /// The key that its errors and changes lie under.
    pub(crate) fn key(&self) -> Option<&String> {
        let has_none = self.is_flattened() || self.is_content() && self.name.is_empty();
        (!has_none).then_some(&self.name)
    }

    /// The type of a DTO field's value. A converter gets all that is inside the outermost wrapper.
    pub(crate) fn value_type(&self) -> &Type {
        if self.is_content() {
            return &self.ty;
        }
        types::doubled_inner(&self.ty)
            .filter(|_| self.patch.with.is_none())
            .unwrap_or_else(|| types::value_type(&self.ty))
    }

    /// Whether a model's patch lacks it.
    pub(crate) fn is_skipped(&self) -> bool {
        self.patch.skip.or(self.patch.read_only).is_some()
    }

    /// Whether a patch applies it. An `untracked` field is no change, unless it says otherwise.
    pub(crate) fn is_applied(&self) -> bool {
        let patch = &self.patch;
        let asked_for =
            patch.include.or(patch.into).is_some() || patch.to.is_some() || patch.with.is_some();
        !self.is_skipped() && (self.optional.untracked.is_none() || asked_for)
    }

    /// Whether it says neither that it is merged nor that it is replaced.
    pub(crate) fn is_unmarked(&self) -> bool {
        self.nested().or(self.replace()).is_none()
    }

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
        self.optional.replace.or(self.patch.replace).or(self.patch.immutable)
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

    /// Whether `serde_with`'s `double_option` reads it, or writes it.
    pub(crate) fn has_double_option(&self) -> bool {
        let Sided { read, write } = &self.serde.with;
        [read, write]
            .iter()
            .any(|function| types::mentions(function, &|word| word == "double_option"))
    }

    /// The attribute, if any, that makes sense only for an `Option` or an `OptionalValue`.
    pub(crate) fn presence_attribute(&self) -> Flag {
        let optional = &self.optional;
        optional.not_null.or(optional.required).or(optional.empty_as_null).or(self.inner_codec())
    }
}
