//! From an enum's variants to the model.

use syn::spanned::Spanned;
use syn::{Fields, Visibility, parse_quote};

use super::parse::{allows_deprecated, wire_names};
use super::{Field, Input, Origin, Style, Variant};
use crate::attr;
use crate::attr::serde::Sided;
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;

impl<'a> Input<'a> {
    pub(super) fn parse_variant(
        &mut self,
        variant: &'a syn::Variant,
        errors: &mut Diagnostics,
    ) -> Result<(), &'static str> {
        let serde = attr::serde::Variant::parse(&variant.attrs, errors);
        let (name, read_name) =
            wire_names(&variant.ident, &serde.rename, &self.serde.rename_all, |case| case.variant);
        let misplaced = attr::named(&variant.attrs, "patch").next();
        if let Some(misplaced) = misplaced.filter(|_| !matches!(variant.fields, Fields::Named(_))) {
            errors.at(
                misplaced.path().span(),
                "put this on the variant's field: `Variant(#[patch(..)] Type)`",
            );
        }
        let content = match &variant.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                Some(self.parse_field(self.fields.len(), &fields.unnamed[0], errors))
            }
            Fields::Unnamed(_) => return Err("names for the fields of a variant that has several"),
            Fields::Named(_) => {
                let part = self.parse_part(variant, &serde, errors);
                let content = self.holder_of(&part, variant);
                self.is_quiet |= part.is_quiet;
                self.parts.push(part);
                Some(content)
            }
        };
        let content = content.map(|mut field| {
            field.make_content(match (&self.serde.tag, &self.serde.content) {
                (None, _) => name.clone(),
                (_, content) => content.as_ref().map(syn::LitStr::value).unwrap_or_default(),
            });
            self.fields.push(field);
            self.fields.len() - 1
        });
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

    fn parse_part(
        &self,
        variant: &'a syn::Variant,
        serde: &attr::serde::Variant,
        errors: &mut Diagnostics,
    ) -> Self {
        let (own, all) = (&serde.rename_all, &self.serde.rename_all_fields);
        let mut part = Self {
            serde: attr::serde::Container {
                rename_all: Sided { write: own.write.or(all.write), read: own.read.or(all.read) },
                deny_unknown_fields: self.serde.deny_unknown_fields,
                ..Default::default()
            },
            optional: attr::optional::Container::parse(self.attrs, &mut Diagnostics::default()),
            patch: attr::patch::Container::parse_variant(self.attrs, &variant.attrs, errors),
            style: Style::Named,
            fields: Vec::new(),
            variants: Vec::new(),
            parts: Vec::new(),
            variant: Some(variant),
            absent: Vec::new(),
            is_quiet: self.is_quiet
                || allows_deprecated(&variant.attrs)
                || variant.fields.iter().any(|field| allows_deprecated(&field.attrs)),
            ..*self
        };
        let fields = variant.fields.iter().enumerate();
        part.fields = fields
            .map(|(at, field)| Field { vis: self.vis, ..part.parse_field(at, field, errors) })
            .into_vec();
        part
    }

    /// The made-up field that holds a struct variant's patch in the enum's patch.
    fn holder_of(&self, part: &Self, variant: &syn::Variant) -> Field<'a> {
        let (patch, (_, arguments, _)) = (part.patch_name(), self.generics.split_for_impl());
        let flag = Some(variant.ident.span());
        Field {
            attrs: &[],
            vis: &Visibility::Inherited,
            ident: variant.ident.clone(),
            member: 0.into(),
            ty: parse_quote!(#patch #arguments),
            ty_span: variant.ident.span(),
            position: self.fields.len(),
            name: String::new(),
            read_name: String::new(),
            serde: attr::serde::Field::default(),
            optional: attr::optional::Field::default(),
            patch: attr::patch::Field { nested: flag, variant: flag, ..Default::default() },
            sql: attr::sql::Field::default(),
            origin: Origin::Content,
            broken: false,
        }
    }
}
