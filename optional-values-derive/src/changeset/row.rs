//! The model as `Changeset` sees it: a row of columns. No `#[patch]` or `#[serde]` attribute counts.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Fields, GenericParam, Ident, Path, Type, parse_quote};

use crate::attr::{self, Entry};
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::integrations::diesel;
use crate::{emit, types};

pub(super) struct Row<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) options: attr::changeset::Container,
    /// The name of the changeset.
    pub(super) name: Ident,
    pub(super) krate: Path,
    /// The model's entries for Diesel. Empty without `#[changeset(diesel)]`.
    pub(super) diesel: Vec<Entry>,
    /// The fields that are not skipped.
    pub(super) columns: Vec<RowField<'a>>,
}

pub(super) struct RowField<'a> {
    pub(super) field: &'a syn::Field,
    pub(super) ident: Ident,
    /// With `Self` spelled out.
    pub(super) ty: Type,
    pub(super) options: attr::changeset::Field,
    /// Its entries for Diesel. Empty without `#[changeset(diesel)]`.
    pub(super) diesel: Vec<Entry>,
    /// The name of its column.
    pub(super) name: String,
    /// Whether a change to it is written. `is_empty`, `columns` and Diesel's derive all go by this.
    pub(super) is_stored: bool,
}

impl<'a> Row<'a> {
    pub(super) fn parse(input: &'a DeriveInput, errors: &mut Diagnostics) -> Self {
        let options = attr::changeset::Container::parse(&input.attrs, errors);
        let default_name = || format_ident!("{}Changeset", input.ident, span = input.ident.span());
        let mut this = Self {
            input,
            name: options.name.clone().unwrap_or_else(default_name),
            krate: options.krate.clone().unwrap_or_else(|| parse_quote!(::optional_values)),
            diesel: options
                .diesel
                .map(|_| diesel::entries(&input.attrs, &options.attributes))
                .unwrap_or_default(),
            options,
            columns: Vec::new(),
        };
        if let Data::Struct(syn::DataStruct { fields: Fields::Named(fields), .. }) = &input.data {
            for field in &fields.named {
                let column = this.parse_field(field, errors);
                this.columns.extend(column);
            }
        } else {
            errors.at(
                input.ident.span(),
                "`Changeset` needs a struct with named fields, one for each column",
            );
            this.options.diesel = None;
        }
        this
    }

    /// `None` for a field that is skipped, or has an error.
    fn parse_field(&self, field: &'a syn::Field, errors: &mut Diagnostics) -> Option<RowField<'a>> {
        let reported = errors.count();
        let options = attr::changeset::Field::parse(&field.attrs, errors);
        let unused = options
            .column
            .as_ref()
            .map(Spanned::span)
            .or(options.attributes.first().map(Spanned::span));
        errors.conflict(
            options.skip,
            unused,
            "a skipped field is not in the changeset; remove this, or `skip`",
        );
        if options.skip.is_some() {
            return None;
        }
        let entries = self
            .options
            .diesel
            .map(|_| diesel::entries(&field.attrs, &options.attributes))
            .unwrap_or_default();
        let (ident, by_diesel) = (field.ident.as_ref()?, diesel::column_name(&entries));
        if let (Some(ours), Some(theirs)) = (&options.column, &by_diesel)
            && ours.value() != *theirs
        {
            errors.warn(
                ours.span(),
                format_args!(
                    "`column_name` says `{theirs}`, and is followed; remove this `column`"
                ),
            );
        }
        let name = by_diesel.unwrap_or_else(|| declared_name(ident, &options));
        let is_key = self.options.diesel.is_some() && diesel::is_key(&self.diesel, &name);
        let column = RowField {
            field,
            ident: emit::unlinted(ident),
            ty: syn::parse2(self.without_self(&field.ty)).unwrap_or_else(|_| field.ty.clone()),
            options,
            name,
            is_stored: !is_key && attr::find(&entries, "skip_update").is_none(),
            diesel: entries,
        };
        if let Some((span, problem)) = self.problem_with(&column) {
            errors.at(span, problem);
        }
        (errors.count() == reported).then_some(column)
    }

    fn problem_with(&self, column: &RowField<'_>) -> Option<(proc_macro2::Span, &'static str)> {
        let name_of = |column: &RowField<'_>| declared_name(&column.ident, &column.options);
        let (has_values, name) = (self.options.values.is_some(), name_of(column));
        if let Some(embed) = column.diesel("embed")
            && (has_values || types::nullable_inner(&column.ty).is_some())
        {
            return Some((
                embed.span,
                "an embedded struct cannot be an `Option`, and `values` cannot list its columns; mark \
                 the field `#[changeset(skip)]`, or move its fields into this struct",
            ));
        }
        let given = column.options.column.as_ref().map(Spanned::span);
        let problem = if given.is_some() && !has_values && self.options.diesel.is_none() {
            "only `#[changeset(values = ..)]` and `#[changeset(diesel)]` use a column's name; add one \
             of them to the struct, or remove this"
        } else if name.is_empty() || name.contains('\0') {
            "a column's name cannot be empty, or hold a NUL"
        } else if has_values && self.columns.iter().any(|other| name_of(other) == name) {
            "another field has this column; change `#[changeset(column)]`, or skip one of the two"
        } else {
            return None;
        };
        Some((given.or(column.field.ident.as_ref().map(Ident::span))?, problem))
    }

    pub(super) fn without_self(&self, code: impl ToTokens) -> TokenStream {
        types::without_self(code.into_token_stream(), &self.input.ident, &self.input.generics)
    }

    /// The model's type, with its parameters.
    pub(super) fn model(&self) -> TokenStream {
        self.without_self(quote!(Self))
    }

    /// The fields whose changes are written.
    pub(super) fn stored(&self) -> impl Iterator<Item = &RowField<'a>> {
        self.columns.iter().filter(|column| column.is_stored)
    }

    /// The type of a marker field, if the fields `held` do not use all of the model's parameters.
    pub(super) fn marker(&self, held: &[&Type]) -> Option<TokenStream> {
        let is_unused = |parameter: &GenericParam| {
            let name = types::parameter_name(parameter);
            !matches!(parameter, GenericParam::Const(_))
                && !held.iter().any(|ty| types::mentions(ty, &|word| word == name))
        };
        let model = self.model();
        self.input
            .generics
            .params
            .iter()
            .any(is_unused)
            .then(|| quote!(::core::marker::PhantomData<fn() -> #model>))
    }

    /// The fields that depend on a type parameter, and so need bounds.
    pub(super) fn generic_columns(&self) -> Vec<&RowField<'a>> {
        self.columns
            .iter()
            .filter(|column| types::is_generic(&column.ty, &self.input.generics))
            .into_vec()
    }
}

/// The name of a field's column, by our own attributes.
fn declared_name(ident: &Ident, options: &attr::changeset::Field) -> String {
    options.column.as_ref().map_or_else(|| ident.unraw().to_string(), syn::LitStr::value)
}

impl RowField<'_> {
    pub(super) fn diesel(&self, name: &str) -> Option<&Entry> {
        attr::find(&self.diesel, name)
    }

    /// What the changeset holds for this field when it has changed.
    pub(super) fn changed_type(&self, krate: &Path) -> Type {
        let ty = &self.ty;
        match self.diesel("embed") {
            // Diesel would write every column of the struct itself, and skip those that are `None`.
            Some(_) => parse_quote!(<#ty as #krate::Changeset>::Changeset),
            None => ty.clone(),
        }
    }

    /// For generated code whose errors belong on the field's type.
    pub(super) fn span(&self) -> proc_macro2::Span {
        proc_macro2::Span::call_site().located_at(self.field.ty.span())
    }
}
