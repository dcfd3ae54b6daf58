//! From the derive's input to the model.

use quote::format_ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Member, Token};

use super::{Derive, Field, Input, Origin, Style};
use crate::attr::case::Case;
use crate::attr::serde::{Fallback, Sided};
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::{attr, types};

/// The fields in `#[absent_fields(..)]`.
pub(crate) fn absent_fields(input: &DeriveInput) -> Vec<syn::Field> {
    let parse = |list: ParseStream<'_>| {
        Punctuated::<_, Token![,]>::parse_terminated_with(list, syn::Field::parse_named)
    };
    attr::named(&input.attrs, "absent_fields")
        .filter_map(|list| list.parse_args_with(parse).ok())
        .flatten()
        .into_vec()
}

pub(super) fn wire_names(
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

pub(crate) fn allows_deprecated(attrs: &[Attribute]) -> bool {
    attr::has(attrs, "allow", "deprecated") || attr::has(attrs, "expect", "deprecated")
}

impl<'a> Input<'a> {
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
            parts: Vec::new(),
            variant: None,
            absent: Vec::new(),
            is_packed: attr::has(&input.attrs, "repr", "packed"),
            is_quiet: allows_deprecated(&input.attrs)
                || attr::named(&input.attrs, "deprecated").next().is_some(),
            broken: false,
        };
        if let Err(problem) = this.parse_data(&input.data, errors) {
            errors.at(input.ident.span(), format_args!("`{derive:?}` needs {problem}"));
            (this.broken, this.style) = (true, Style::Named);
            this.fields.clear();
            this.variants.clear();
            this.parts.clear();
        }
        this.absent = absent
            .iter()
            .zip(this.fields.len()..)
            .map(|(field, at)| this.parse_field(at, field, errors))
            .into_vec();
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
                    .into_vec();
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
        let is_content = |field: &Field<'_>| {
            field.is_deserialized() && !types::is_named(&field.ty, &["PhantomData"])
        };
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

    pub(super) fn parse_field(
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
            ty_span: field.ty.span(),
            position,
            name,
            read_name,
            serde,
            optional: attr::optional::Field::parse(&field.attrs, errors),
            patch: attr::patch::Field::parse(&field.attrs, errors),
            sql: attr::sql::Field::parse(&field.attrs, errors),
            origin: if is_generated { Origin::Generated } else { Origin::Declared },
            broken: errors.count() > reported,
        }
    }
}
