//! A model's attributes for other libraries, as they apply to its patch.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Meta, Type};

use super::library::{Class, Library, Table};
use super::{garde, orms, schemars, sqlx, ts_rs, utoipa, validator};
use crate::attr::{self, Entry, Flag};
use crate::diagnostics::Diagnostics;
use crate::emit::attribute;
use crate::gather::Gather;
use crate::model::{Field, Input, Style};
use crate::types;

/// The attributes of these libraries always reach the patch. They do nothing until an option or a
/// derive reads them.
const SCHEMAS: [&Library; 3] = [&schemars::LIBRARY, &utoipa::LIBRARY, &ts_rs::LIBRARY];

/// Derives that are known not to validate. Any other may be `Validate` under another name.
const OTHER_DERIVES: &str = "Clone Copy Debug PartialEq Eq PartialOrd Ord Hash SqlUpdate Serialize \
    Deserialize AsChangeset DeriveIntoActiveModel Validate";

pub(crate) struct Forwarder<'a> {
    model: &'a Input<'a>,
    errors: &'a mut Diagnostics,
    derives: Vec<Entry>,
    has_garde: bool,
    has_validator: bool,
    /// Functions of the patch, which its rules call.
    pub(crate) functions: TokenStream,
}

/// Each path in a `derive(..)`, even under `cfg_attr`.
fn derives_in(tokens: TokenStream, found: &mut Vec<Entry>) {
    let mut is_derive = false;
    for token in tokens {
        match &token {
            TokenTree::Group(list) if is_derive => found.extend(attr::split(list.stream())),
            TokenTree::Group(group) => derives_in(group.stream(), found),
            _ => {}
        }
        is_derive = matches!(token, TokenTree::Ident(word) if word == "derive");
    }
}

fn names(entries: &[Entry]) -> String {
    entries.iter().map(|entry| format!("`{}`", entry.name)).into_vec().join(", ")
}

/// Where attributes stand: on the model, or on a field of it.
#[derive(Clone, Copy)]
struct Source<'a> {
    attrs: &'a [Attribute],
    /// From `#[patch(attribute(..))]`.
    explicit: &'a [Meta],
    keep_rules: Flag,
    drop_rules: Flag,
}

impl<'a> Source<'a> {
    fn of(field: &'a Field<'_>) -> Self {
        let patch = &field.patch;
        Self {
            attrs: field.attrs,
            explicit: &patch.attributes,
            keep_rules: patch.keep_rules,
            drop_rules: patch.drop_rules,
        }
    }
}

impl<'a> Forwarder<'a> {
    pub(crate) fn new(model: &'a Input<'a>, errors: &'a mut Diagnostics) -> Self {
        let (listed, attributes) = (&model.patch.derives, &model.patch.attributes);
        let mut derives = Vec::new();
        derives_in(quote!(derive(#(#listed),*) #(#attributes)*), &mut derives);
        let has = |derive: &Entry, name: &str| types::mentions(derive, &|word| word == name);
        let is_unknown =
            |derive: &Entry| !OTHER_DERIVES.split_whitespace().any(|name| has(derive, name));
        let validates = |not_from| {
            derives.iter().any(|derive| {
                (has(derive, "Validate") || is_unknown(derive)) && !has(derive, not_from)
            })
        };
        let (has_garde, has_validator) = (validates("validator"), validates("garde"));
        Self { model, errors, derives, has_garde, has_validator, functions: TokenStream::new() }
    }

    fn validators(&self) -> impl Iterator<Item = &'static Library> + use<> {
        let garde = self.has_garde.then_some(&garde::LIBRARY);
        garde.into_iter().chain(self.has_validator.then_some(&validator::LIBRARY))
    }

    /// The model's entries for one library, except those that `#[patch(attribute(..))]` overrides.
    fn inherited(&mut self, source: Source<'_>, namespace: &str, table: &Table) -> Vec<Entry> {
        let mut entries = attr::entries(source.attrs, namespace);
        if source.explicit.iter().any(|meta| meta.path().is_ident(namespace)) {
            let explicit = attr::entries_in(source.explicit, namespace);
            let can_repeat =
                |entry: &Entry| source.keep_rules.is_some() && entry.is(&["custom", "inner", "if"]);
            entries.retain(|entry| {
                can_repeat(entry) || !explicit.iter().any(|other| other.name == entry.name)
            });
            if source.keep_rules.is_some() {
                entries.retain(|entry| entry.name != "skip" || namespace == "sql");
            } else {
                let mut lost = std::mem::take(&mut entries);
                let is_idle = |entry: &Entry| {
                    entry.is(&["skip", "default", "allow_unvalidated"]) && namespace != "sql"
                };
                lost.retain(|entry| !is_idle(entry) && table.class(entry) != Some(Class::Harmless));
                if let (Some(first), None) = (lost.first(), source.drop_rules) {
                    let message = format!(
                        "`attribute({namespace}(..))` takes the place of the model's, so the patch \
                         loses {}; add `#[patch(keep_rules)]` to a field to have both, or \
                         `#[patch(drop_rules)]`",
                        names(&lost)
                    );
                    self.errors.warn(first.span, message);
                }
            }
        }
        entries.into_iter().map(|entry| self.model.moved(entry)).into_vec()
    }

    /// Leaves out the rules that cannot run on a patch, and warns of each.
    fn runnable(
        &mut self,
        rules: Vec<Entry>,
        source: Source<'_>,
        table: &Table,
        needs_more: impl Fn(&Entry) -> bool,
    ) -> Vec<Entry> {
        let is_lost =
            |rule: &Entry| matches!(table.class(rule), Some(Class::Warned(_))) || needs_more(rule);
        let (lost, mut kept): (Vec<_>, Vec<_>) = rules.into_iter().partition(is_lost);
        if let (Some(first), None) = (lost.first(), source.drop_rules) {
            let message = format!(
                "{} checks a whole value and a patch holds only a part of it, so the patch does \
                 not get that rule; give `web::validator::validate_model` or \
                 `web::garde::validate_model` to `apply_checked`, and add `#[patch(drop_rules)]` here",
                names(&lost)
            );
            self.errors.warn(first.span, message);
        }
        kept.retain(|rule| table.class(rule) != Some(Class::Harmless));
        table.check(&kept, self.errors);
        kept
    }

    /// The attributes of the patch itself. A library's settings carry over, but descriptions of the
    /// whole model do not.
    pub(crate) fn container(&mut self) -> TokenStream {
        let model = self.model;
        let source = Source {
            attrs: model.attrs,
            explicit: &model.patch.attributes,
            keep_rules: None,
            drop_rules: model.patch.drop_rules,
        };
        if model.style == Style::Named {
            self.warn_of_schema_derives();
        }
        let mut attributes = attr::copied(model.attrs, "sqlx");
        for Library { namespace, on_struct, .. } in self.validators() {
            let mut settings = self.inherited(source, namespace, on_struct);
            settings
                .retain(|setting| setting.name != "transparent" || model.style == Style::Newtype);
            attributes.extend(attribute(
                namespace,
                &self.runnable(settings, source, on_struct, |_| false),
            ));
        }
        attributes
    }

    /// No version of these derives describes an `OptionalValue` correctly, and utoipa 4 compiles all the same.
    fn warn_of_schema_derives(&mut self) {
        for (name, option) in [("JsonSchema", "schemars"), ("ToSchema", "utoipa"), ("TS", "ts")] {
            if let Some(derive) =
                self.derives.iter().find(|derive| types::mentions(derive, &|word| word == name))
            {
                let message = format!(
                    "a derived `{name}` cannot describe a patch; write `#[patch(attribute(optional({option})))]` in \
                     its place. If we have no feature for your version of that library, describe a \
                     hand-written struct of `Option`s"
                );
                self.errors.warn(derive.span, message);
            }
        }
    }

    /// The attributes for a patch's field whose value has the type `value`. Also returns whether a
    /// validation rule forbids null.
    pub(crate) fn field(
        &mut self,
        field: &Field<'_>,
        value: &Type,
        is_part: bool,
    ) -> (TokenStream, bool) {
        let source = Source::of(field);
        let mut attributes = self.schemas(field, is_part);
        attributes.extend(self.columns(field));
        orms::check_model(&self.derives, field, self.errors);

        let dives = field.patch.variant.filter(|_| self.has_garde);
        attributes.extend(dives.map(|_| quote!(#[garde(dive)])));

        let mut is_required = false;
        for Library { namespace, on_field, .. } in self.validators() {
            let mut rules = self.inherited(source, namespace, on_field);
            if rules.is_empty() {
                continue;
            }
            if !field.is_content() && types::nullable_inner(&field.ty).is_some() {
                is_required |= rules.extract_if(.., |rule| rule.name == "required").count() > 0;
            }
            let model = self.model;
            let needs_more = |rule: &Entry| {
                is_part && on_field.class(rule).is_none_or(|class| class != Class::Honoured)
                    || garde::needs_other_fields(model, rule)
            };
            let rules = self.runnable(rules, source, on_field, needs_more);
            let has_explicit = source.explicit.iter().any(|meta| meta.path().is_ident(namespace));
            let rules = match *namespace {
                "garde" => garde::rules_for_patch(model, field, value, rules, has_explicit),
                _ => validator::rules_for_patch(model, field, value, rules, &mut self.functions),
            };
            attributes.extend(attribute(namespace, &rules));
        }
        (attributes, is_required)
    }

    /// The attributes that say in which column the field is stored.
    pub(crate) fn columns(&mut self, field: &Field<'_>) -> TokenStream {
        let source = Source::of(field);
        let ours = attribute("sql", &self.inherited(source, "sql", &Table(&[])));
        let theirs = attribute("sqlx", &self.inherited(source, "sqlx", &sqlx::LIBRARY.on_field));
        quote!(#ours #theirs)
    }

    /// The field's attributes for the schema libraries.
    pub(crate) fn schemas(&mut self, field: &Field<'_>, is_part: bool) -> TokenStream {
        let attributes = SCHEMAS.iter().filter_map(|Library { namespace, on_field, .. }| {
            let mut entries = self.inherited(Source::of(field), namespace, on_field);
            entries.retain(|entry| match on_field.class(entry) {
                Some(Class::OfAbsence) => false,
                Some(Class::OfValue) => !is_part,
                _ => true,
            });
            attribute(namespace, &entries)
        });
        attributes.into_stream()
    }

    /// Attributes that make a validator skip the patch's marker field. Garde requires one on every
    /// field.
    pub(crate) fn marker(&self) -> TokenStream {
        self.validators()
            .filter_map(|library| attribute(library.namespace, &[quote!(skip)]))
            .into_stream()
    }
}
