//! The input of a derive, as every derive sees it: a struct, a newtype or an enum.

mod field;
mod parse;
mod variants;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Generics, Ident, Path, Visibility, parse_quote};

pub(crate) use self::field::{Field, Origin};
pub(crate) use self::parse::{absent_fields, allows_deprecated};
use crate::diagnostics::Diagnostics;
use crate::{attr, types};

/// The name of a made-up field in `absent`, which stands for the `#[serde(tag)]` of a struct.
pub(crate) const TAG: &str = "__tag";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derive {
    OptionalFields,
    Patch,
    Patchable,
    SqlUpdate,
    GeneratedPatch,
}

pub(crate) struct Input<'a> {
    pub(crate) derive: Derive,
    pub(crate) attrs: &'a [Attribute],
    pub(crate) vis: &'a Visibility,
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) serde: attr::serde::Container,
    pub(crate) optional: attr::optional::Container,
    pub(crate) patch: attr::patch::Container,
    pub(crate) style: Style,
    /// The fields. For an enum, these are the contents of all its variants.
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) variants: Vec<Variant<'a>>,
    /// For an enum: each struct variant as an input of its own, with the enum's name and
    /// parameters.
    pub(crate) parts: Vec<Input<'a>>,
    /// The enum variant that this was built from, if any.
    pub(crate) variant: Option<&'a syn::Variant>,
    /// The skipped and `read_only` fields of a generated patch's model.
    pub(crate) absent: Vec<Field<'a>>,
    pub(crate) is_packed: bool,
    /// The type has `#[allow(deprecated)]`, which silences our warnings.
    pub(crate) is_quiet: bool,
    /// The derive does not take such an input. That has been reported, and `fields` is empty.
    pub(crate) broken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Named,
    /// One field is the content. Any other field is skipped.
    Newtype,
    Enum,
}

pub(crate) struct Variant<'a> {
    pub(crate) attrs: &'a [Attribute],
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    pub(crate) read_name: String,
    pub(crate) serde: attr::serde::Variant,
    /// The position of the variant's content in `fields`. For a struct variant, that is a made-up
    /// field that holds the variant's own patch.
    pub(crate) content: Option<usize>,
}

impl<'a> Input<'a> {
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

    /// Works out what `ignore_null` means for each field of a DTO. Call it after the attributes
    /// have been checked, as it changes them.
    pub(crate) fn settle_ignore_null(&mut self) {
        for field in &mut self.fields {
            field.settle_ignore_null(self.patch.ignore_null, self.patch.target.is_some());
        }
    }

    /// The fields that have no error.
    pub(crate) fn sound_fields(&self) -> impl Iterator<Item = &Field<'a>> + Clone {
        self.fields.iter().filter(|field| !field.broken)
    }

    /// The fields that have a key in a body, `read_only` ones included.
    pub(crate) fn on_the_wire(&self) -> impl Iterator<Item = &Field<'a>> {
        self.sound_fields().filter(|field| field.is_on_the_wire()).chain(self.read_only())
    }

    /// The model's `read_only` fields. A patch accepts their keys, and ignores their values.
    pub(crate) fn read_only(&self) -> impl Iterator<Item = &Field<'a>> {
        self.absent.iter().filter(|field| field.patch.read_only.is_some())
    }

    pub(crate) fn is_adjacently_tagged(&self) -> bool {
        self.style == Style::Enum && self.serde.content.is_some()
    }

    /// Whether this is a patch, and applies `field` to its target.
    pub(crate) fn applies(&self, field: &Field<'_>) -> bool {
        self.patch.target.is_some() && field.is_applied()
    }

    /// Whether `field` can change something, and so has a path.
    pub(crate) fn can_change(&self, field: &Field<'_>) -> bool {
        field.is_tracked() || field.sql.column.is_some() || self.applies(field)
    }

    /// The name of the type where it is read.
    pub(crate) fn read_name(&self) -> String {
        self.serde.rename.read.clone().unwrap_or_else(|| self.ident.unraw().to_string())
    }

    /// The name of a model's patch.
    pub(crate) fn patch_name(&self) -> Ident {
        self.patch.name.clone().unwrap_or_else(|| match self.variant {
            Some(syn::Variant { ident, .. }) => {
                format_ident!("{}{ident}Patch", self.ident, ident = ident, span = ident.span())
            }
            None => format_ident!("{}Patch", self.ident, span = self.ident.span()),
        })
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

    /// Prepares another library's entry for a generated struct, where `Self` would mean something
    /// else.
    pub(crate) fn moved(&self, entry: attr::Entry) -> attr::Entry {
        attr::Entry { tokens: self.without_self(entry.tokens), ..entry }
    }

    /// `code` with `Self` spelled out, in a way that suits both types and expressions.
    pub(crate) fn without_self(&self, code: impl ToTokens) -> TokenStream {
        types::without_self(code.into_token_stream(), self.ident, self.generics)
    }
}
