//! `#[derive(Patchable)]`.

mod declare;
mod diff;
mod draft;
mod helpers;
mod patch_type;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{GenericParam, Generics, Ident, Type, parse_quote};

use crate::attr::serde::Fallback;
use crate::diagnostics::Diagnostics;
use crate::model::{Field, Struct, Style};
use crate::{emit, guards, integrations, types, valid};

/// A model, with what has been worked out about its patch.
struct Model<'a> {
    input: &'a Struct<'a>,
    patch: Ident,
    /// The model's, with what patching it requires.
    generics: Generics,
    members: Vec<Member<'a>>,
}

/// A field that the patch has too.
struct Member<'a> {
    field: &'a Field<'a>,
    /// What the patch's `OptionalValue` holds.
    value: Type,
}

pub(crate) fn derive(input: &mut Struct<'_>, errors: &mut Diagnostics) -> TokenStream {
    check(input, errors);
    // A codec converts a content as a whole.
    for content in input.fields.iter_mut().filter(|field| field.is_content()) {
        content.patch.replace = content.patch.replace.or(content.whole_codec());
    }
    integrations::serde_with::check(input, errors);
    let model = Model::new(input);
    let (patch, (_, parameters, _)) = (&model.patch, input.generics.split_for_impl());
    let (mut output, rules) = declare::patch(&model, errors);

    let mut items = emit::trait_impl(
        input,
        &model.generics,
        quote!(_ov::Patchable),
        quote!(type Patch = #patch #parameters;),
    );
    items.extend(mergeable(input));
    items.extend(guards::of_model(input));
    items.extend(helpers::impls(&model, &rules));
    items.extend(draft::expand(&model));
    items.extend(input.patch.no_diff.is_none().then(|| diff::expand(&model)));
    let spellings = model.sound_members().map(|member| emit::confirm_spelling(member.field));
    items.extend(emit::assertions(input, input.generics, &spellings.collect()));
    output.extend(emit::scope(input, items));
    let warnings = model.sound_members().filter_map(|member| warn_if_doubled(member.field));
    output.extend(emit::warnings(input, &warnings.collect()));
    output
}

/// A statement that warns if the field is an `Option<Option<T>>`, even through an alias.
fn warn_if_doubled(field: &Field<'_>) -> Option<TokenStream> {
    let is_open = field.nested().or(field.whole_codec()).is_none() && !field.is_content();
    types::argument(&field.ty, &["Option"], 0)
        .filter(|inner| is_open && !types::is_plain(inner))?;
    let probe = emit::probe(field);
    Some(emit::may_warn(quote!(#probe::ASK), "doubled_in_a_model", field.ident.span()))
}

/// A newtype could be merged only if its content could. The `for` lets that bound be false.
fn mergeable(input: &Struct<'_>) -> TokenStream {
    let is_open = |field: &&Field<'_>| field.is_content() && input.style == Style::Newtype;
    let content = input.fields.iter().find(is_open).map(|Field { ty, .. }| ty);
    let is_map =
        |ty: &&Type| types::map_value(ty).is_some() || types::is_generic(ty, input.generics);
    let bound = content.filter(|ty| !is_map(ty)).map(|ty| quote!(for<'__any> #ty: __ov::Mergeable));
    emit::trait_impl(
        input,
        &emit::bounded(input.generics, bound),
        quote!(__ov::Mergeable),
        quote!(),
    )
}

impl<'a> Model<'a> {
    fn new(input: &'a Struct<'a>) -> Self {
        let patch =
            input.patch.name.clone().unwrap_or_else(|| {
                format_ident!("{}Patch", input.ident, span = input.ident.span())
            });
        let mut bounds = draft::bounds(input);
        let members = input
            .fields
            .iter()
            .filter(|field| !field.is_skipped())
            .map(|field| Member { field, value: patch_type::of(input, &patch, field, &mut bounds) })
            .collect();
        Self { input, patch, generics: emit::bounded(input.generics, bounds), members }
    }

    /// Whether the patch gets `Serialize`.
    fn is_written(&self) -> bool {
        self.input.patch.no_serialize.or(self.input.optional.no_serialize).is_none()
    }

    /// Whether the patch gets `Deserialize`.
    fn is_read(&self) -> bool {
        self.input.patch.no_deserialize.or(self.input.optional.no_deserialize).is_none()
    }

    /// The member for a variant's field.
    fn member(&self, field: &Field<'_>) -> Option<&Member<'a>> {
        self.members.iter().find(|member| member.field.position == field.position)
    }

    /// A patch names its target, so it has every parameter of it. If only a skipped field uses one,
    /// the patch has this marker.
    fn marker(&self) -> Option<syn::Member> {
        let without_recursion = |member: &Member<'_>| {
            types::in_place_of_own(&member.value, &self.patch, &parse_quote!(()))
        };
        let is_needed = self.generics.params.iter().any(|parameter| {
            let name = types::parameter_name(parameter);
            !matches!(parameter, GenericParam::Const(_))
                && !self
                    .members
                    .iter()
                    .any(|member| types::mentions(&without_recursion(member), &|word| word == name))
        });
        is_needed.then(|| {
            if self.input.style == Style::Named { parse_quote!(__target) } else { 1.into() }
        })
    }

    fn sound_members(&self) -> impl Iterator<Item = &Member<'a>> + Clone {
        self.members.iter().filter(|member| !member.field.broken)
    }
}

impl Member<'_> {
    /// How the patch names it.
    fn name(&self) -> syn::Member {
        if self.field.is_content() { 0.into() } else { self.field.member.clone() }
    }
}

fn check(input: &mut Struct<'_>, errors: &mut Diagnostics) {
    const FOR_PATCHES: &str =
        "this is for a hand-written patch that derives `Patch`; on a model, remove it";

    if let Some(target) = &input.patch.target {
        errors.at(target.span(), FOR_PATCHES);
    }
    if let (Some(span), Style::Newtype) = (input.patch.ignore_null, input.style) {
        errors.at(span, "a newtype has no key of its own; put this on the field that holds it");
    }
    input.check_fields(errors, |field, errors| {
        valid::patched_field(field, errors);
        let to = field.patch.to.as_ref().and_then(|place| place.0.first()).map(Spanned::span);
        if let Some(span) = to.or(field.patch.with.as_ref().map(Spanned::span)).or(field.patch.into)
        {
            errors.at(span, FOR_PATCHES);
        }
        if field.is_skipped() {
            return;
        }
        let is_nullable = types::nullable_inner(&field.ty).is_some() && !field.is_content();
        if let Some(Fallback { span, function: Some(_) }) = field.patch.default
            && is_nullable
            && field.patch.reset.is_none()
        {
            errors.warn(
                span,
                "this has no effect: a value that is created without this member has none, as a \
                 diff leaves it out; remove it, or add `reset` to give null this default",
            );
        }
        let hidden = field
            .serde
            .skip_serializing
            .map(|span| (span, "`skip_serializing` hides this field in responses"));
        let untracked = field.optional.untracked.map(|span| (span, "this field is `untracked`"));
        if let (Some((span, reason)), None) =
            (hidden.or(untracked), field.patch.include.or(field.serde.skip_deserializing))
        {
            errors.warn(
                span,
                format_args!(
                    "{reason}, but the generated patch lets clients set it; add `#[patch(skip)]` \
                     to leave it out, or `#[patch(include)]` if that is meant"
                ),
            );
        }
        if let Some(span) = field.serde.flatten {
            if field.nested().is_none() {
                errors.at(
                    span,
                    "the members of a flattened field are patched one by one; add \
                     `#[patch(nested)]`",
                );
            } else if types::nullable_inner(&field.ty).is_some() {
                errors.at(
                    span,
                    "a flattened field has no key to clear it by; flatten the inner type, or \
                     add `#[patch(skip)]`",
                );
            }
        }
        errors.conflict(
            field.whole_codec().or(field.inner_codec()),
            field.nested(),
            "`with` converts this field as a whole, so it cannot be patched in parts; write \
             `replace`",
        );
    });
}
