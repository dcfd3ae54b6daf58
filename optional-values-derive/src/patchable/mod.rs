//! `#[derive(Patchable)]`.

mod check;
mod debug;
mod declare;
mod diff;
mod draft;
mod helpers;
mod patch_type;
mod variants;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Generics, Ident, Type, parse_quote};

pub(crate) use self::check::warn_of_keys;
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Field, Input, Style};
use crate::{emit, guards, types};

/// A model, with what has been worked out about its patch.
struct Model<'a> {
    input: &'a Input<'a>,
    patch: Ident,
    /// The model's generics, with the bounds that patching it requires.
    generics: Generics,
    members: Vec<PatchField<'a>>,
    /// One for each struct variant.
    parts: Vec<Model<'a>>,
    /// The name of the patch for the whole model. For a struct variant, that is the enum's patch.
    whole: Ident,
    /// The `#[serde(..)]` options that an enum's patch shares with its parts.
    shared_options: Option<TokenStream>,
}

/// A field of the model that the patch has too.
struct PatchField<'a> {
    field: &'a Field<'a>,
    /// What the patch's `OptionalValue` holds.
    value: Type,
}

pub(crate) fn derive(input: &mut Input<'_>, errors: &mut Diagnostics) -> TokenStream {
    check::attributes(input, errors);
    let mut model = Model::new(input, &input.patch_name());
    variants::join(&mut model);
    let (patch, (_, parameters, _)) = (&model.patch, input.generics.split_for_impl());
    let mut items = emit::trait_impl(
        input,
        &model.generics,
        quote!(_ov::Patchable),
        quote!(type Patch = #patch #parameters;),
    );
    items.extend(mergeable(input));
    items.extend(guards::of_model(input));
    items.extend(input.patch.no_diff.is_none().then(|| diff::expand(&model)));
    let mut output = patch_of(&model, items, errors);
    output.extend(
        model.parts.iter().map(|part| patch_of(part, TokenStream::new(), errors)).into_vec(),
    );
    output
}

/// Declares the patch, and beside it a scope with `items` and the patch's helpers.
fn patch_of(model: &Model<'_>, mut items: TokenStream, errors: &mut Diagnostics) -> TokenStream {
    let (input, (mut output, rules)) = (model.input, declare::patch(model, errors));
    items.extend(helpers::impls(model, &rules));
    items.extend(draft::expand(model));
    items.extend(debug::expand(model));
    let spellings = model.sound_members().map(|member| emit::confirm_spelling(member.field));
    items.extend(emit::assertions(input, input.generics, &spellings.into_stream()));
    output.extend(emit::scope(input, items));
    let warnings = model.sound_members().filter_map(|member| warn_if_doubled(member.field));
    output.extend(emit::warnings(input, &warnings.chain(warn_if_ignored(model)).into_stream()));
    output
}

/// Statements that warn of each `#[optional(..)]` that the patch does not inherit, unless the model
/// is a DTO too.
fn warn_if_ignored(model: &Model<'_>) -> Vec<TokenStream> {
    let (input, options) = (model.input, &model.input.optional);
    let on_struct = [
        options.setters,
        options.schemars,
        options.schemars_0_8,
        options.utoipa,
        options.utoipa_5,
        options.ts,
    ];
    let on_fields = model.sound_members().map(|PatchField { field, .. }| {
        let is_option = types::is_named(&field.ty, &["Option"]);
        field.optional.required.or(field.optional.not_null.filter(|_| is_option))
    });
    // A struct variant has a copy of its enum's options.
    let spans = on_struct.into_iter().filter(|_| input.variant.is_none()).chain(on_fields);
    let ty = input.ty();
    let warn = |span| emit::may_warn(quote!(<__ov::Field<#ty>>::ASK), "only_for_dtos", span);
    spans.flatten().map(warn).into_vec()
}

/// A statement that warns if the field is an `Option<Option<T>>`, even through an alias.
fn warn_if_doubled(field: &Field<'_>) -> Option<TokenStream> {
    let is_open = field.nested().or(field.whole_codec()).is_none() && !field.is_content();
    types::argument(&field.ty, &["Option"], 0)
        .filter(|inner| is_open && !types::is_plain(inner))?;
    let probe = emit::probe(field);
    Some(emit::may_warn(quote!(#probe::ASK), "doubled_in_a_model", field.ident.span()))
}

/// `impl Mergeable` for the model. A newtype is mergeable only if its content is. With `for`, the
/// compiler accepts that bound even where it is false.
fn mergeable(input: &Input<'_>) -> TokenStream {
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
    fn new(input: &'a Input<'a>, whole: &Ident) -> Self {
        let mut bounds = draft::bounds(input);
        let members = input
            .fields
            .iter()
            .filter(|field| !field.is_skipped())
            .map(|field| PatchField {
                field,
                value: patch_type::of(input, whole, field, &mut bounds),
            })
            .into_vec();
        Self {
            input,
            patch: input.patch_name(),
            generics: emit::bounded(input.generics, bounds),
            members,
            parts: input.parts.iter().map(|part| Self::new(part, whole)).into_vec(),
            whole: whole.clone(),
            shared_options: None,
        }
    }

    /// Whether the patch gets `Serialize`.
    fn is_serialized(&self) -> bool {
        self.input.patch.no_serialize.or(self.input.optional.no_serialize).is_none()
    }

    /// Whether the patch gets `Deserialize`.
    fn is_deserialized(&self) -> bool {
        self.input.patch.no_deserialize.or(self.input.optional.no_deserialize).is_none()
    }

    /// The member for a variant's field.
    fn member(&self, field: &Field<'_>) -> Option<&PatchField<'a>> {
        self.members.iter().find(|member| member.field.position == field.position)
    }

    /// The model of the struct variant whose patch `content` holds.
    fn part(&self, content: &Field<'_>) -> Option<&Self> {
        let is_its =
            |part: &&Self| part.input.variant.is_some_and(|variant| variant.ident == content.ident);
        content.patch.variant.and_then(|_| self.parts.iter().find(is_its))
    }

    /// The name of the patch's marker field, if it needs one. A patch has every generic parameter
    /// of its model, even one that only a skipped field uses.
    fn marker(&self) -> Option<syn::Member> {
        let without_recursion = |member: &PatchField<'_>| {
            types::in_place_of_own(&member.value, &self.whole, &parse_quote!(()))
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

    fn sound_members(&self) -> impl Iterator<Item = &PatchField<'a>> + Clone {
        self.members.iter().filter(|member| !member.field.broken)
    }
}

impl PatchField<'_> {
    /// The field's name, or its position, in the patch.
    fn name(&self) -> syn::Member {
        if self.field.is_content() { 0.into() } else { self.field.member.clone() }
    }
}
