//! `#[derive(Patch)]`. The patch that `Patchable` generates goes through it too.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use crate::errors::Errors;
use crate::model::{Field, Struct};
use crate::{emit, types, valid};

pub(crate) fn derive(input: &mut Struct<'_>, errors: &mut Errors) -> TokenStream {
    check(input, errors);
    let target = input.patch.target.as_ref().map(|target| input.without_self(target));
    let fields: Vec<_> =
        input.sound_fields().filter(|field| is_applied(field) && target.is_some()).collect();
    let target = target.unwrap_or_else(|| quote!(()));

    let ((stages, commits), build) = (stage(&fields), build(&fields));
    let compose = if input.broken { quote!(__ov::broken()) } else { compose(input) };
    let captures = input.generics.params.iter().map(emit::argument);
    let mut items = emit::trait_impl(
        input,
        input.generics,
        quote!(_ov::Patch),
        quote! {
            type Target = #target;

            // `__stage` without the closure, which would copy every field once more.
            #[inline]
            fn apply_to(self, __target: &mut Self::Target) -> __ov::Result<(), _ov::Error> {
                #stages
                #commits
                __ov::Ok(())
            }

            fn compose(self, __later: Self) -> __ov::Result<Self, _ov::Error> { #compose }

            #[inline]
            fn __stage<'__p>(
                self,
                __target: &Self::Target,
            ) -> __ov::Result<impl ::core::ops::FnOnce(&mut #target) + '__p + use<'__p, #(#captures),*>, _ov::Error>
            where
                Self: '__p,
            {
                #stages
                __ov::Ok(move |__target: &mut Self::Target| { #commits })
            }

            fn __build(self) -> __ov::Result<Self::Target, _ov::Error> { #build }
        },
    );
    items.extend(emit::trait_impl(input, input.generics, quote!(__ov::Mergeable), quote!()));
    emit::scope(input, items)
}

/// An `untracked` field is no change, unless it says otherwise.
pub(crate) fn is_applied(field: &Field<'_>) -> bool {
    let asked_for =
        field.patch.include.is_some() || field.patch.to.is_some() || field.patch.with.is_some();
    field.patch.skip.is_none() && (field.optional.untracked.is_none() || asked_for)
}

fn check(input: &mut Struct<'_>, errors: &mut Errors) {
    let options = &input.patch;
    if options.target.is_none() && !input.broken {
        errors
            .at(input.ident.span(), "say what this patch changes: add `#[patch(target = Model)]`");
    }
    let for_models = [
        options.name.as_ref().map(Spanned::span),
        options.derives.first().map(Spanned::span),
        options.attributes.first().map(Spanned::span),
        options.no_diff,
        options.no_serialize,
        options.no_deserialize,
    ];
    for span in for_models.into_iter().flatten() {
        errors.at(span, FOR_MODELS);
    }

    let generics = input.generics;
    let mut places: Vec<(Vec<String>, String)> = Vec::new();
    input.check_fields(errors, |field, errors| {
        valid::patched_field(field, errors);
        let default = field.patch.default.as_ref().map(|default| default.span);
        if let Some(span) = default.or(field.patch.attributes.first().map(Spanned::span)) {
            errors.at(span, FOR_MODELS);
        }
        if !is_applied(field) {
            return;
        }
        if is_unmarked(field) && types::is_parameter(types::pointee(&field.ty), generics) {
            errors.at(
                field.ty.span(),
                "a type parameter could be merged or replaced; add `#[patch(nested)]` or \
                 `#[patch(replace)]`",
            );
        }
        // Otherwise the outcome would hang on the order of the fields, and `compose` would be wrong.
        let place: Vec<_> =
            place(field).iter().map(|member| member.to_token_stream().to_string()).collect();
        if let Some((_, other)) =
            places.iter().find(|(other, _)| other.starts_with(&place) || place.starts_with(other))
        {
            let message = format!(
                "`{other}` already patches this part of the target; change `to`, or skip one"
            );
            errors.at(field.ident.span(), message);
        }
        places.push((place, field.ident.to_string()));
    });
}

const FOR_MODELS: &str =
    "this is for a model that derives `Patchable`; on a hand-written patch, remove it";

fn is_unmarked(field: &Field<'_>) -> bool {
    field.nested().or(field.replace()).is_none()
}

/// The field of the target.
pub(crate) fn place(field: &Field<'_>) -> Vec<Member> {
    field
        .patch
        .to
        .as_ref()
        .map_or_else(|| vec![field.ident.clone().into()], |place| place.0.clone())
}

/// The runtime's description of a patch field whose value has the type `ty`.
pub(crate) fn member(field: &Field<'_>, ty: &Type) -> TokenStream {
    let strategy = match field.nested() {
        Some(_) if field.patch.skip.is_none() => {
            per_key(field, ty).unwrap_or_else(|| quote!(__ov::Nested))
        }
        _ => quote!(__ov::Replace),
    };
    let (rule, name) =
        (emit::rule(field), emit::option((!field.is_flattened()).then_some(&field.name)));
    quote_spanned!(field.span()=> (__ov::Member { strategy: #strategy, rule: #rule, name: #name }))
}

/// The `V` of a map of `OptionalValue<V>` or `Option<V>`. Free-form JSON has a null of its own.
fn entry_type(ty: &Type) -> Option<&Type> {
    let value = types::map_value(ty)?;
    types::nullable_inner(value).or(types::is_named(value, &["Value"]).then_some(value))
}

fn per_key(field: &Field<'_>, ty: &Type) -> Option<TokenStream> {
    let entry = entry_type(ty)?;
    let strategy = match field.patch.replace_values {
        Some(_) => quote!(__ov::Replace),
        None => per_key(field, entry).unwrap_or_else(|| quote!(<__ov::Field<#entry>>::STRATEGY)),
    };
    Some(quote!(__ov::PerKey(#strategy)))
}

pub(crate) fn own_member(field: &Field<'_>) -> TokenStream {
    member(field, types::value_type(&field.ty))
}

/// The field in three states, converted.
pub(crate) fn states(field: &Field<'_>) -> TokenStream {
    let (probe, rule, Field { ident, .. }) = (emit::probe(field), emit::rule(field), field);
    let value = match field.patch.reserved.as_slice() {
        [] => quote!(self.#ident),
        reserved => quote!(__ov::refuse_reserved_keys(self.#ident, &[#(#reserved),*])?),
    };
    let states = quote_spanned!(field.span()=> #probe::into_states(#value, #rule));
    match &field.patch.with {
        Some(converter) => {
            let member = own_member(field);
            quote_spanned!(field.span()=> #member.convert(#states, #converter)?)
        }
        None => states,
    }
}

/// Fails to compile where something would be replaced that could be merged.
fn refuse_ambiguity(field: &Field<'_>) -> Option<TokenStream> {
    if is_unmarked(field) {
        let (probe, place) = (emit::probe(field), place(field));
        let answer = if field.patch.with.is_some() {
            quote_spanned!(field.span()=> __ov::Field::of(&__target.#(#place).*).mergeable())
        } else {
            quote_spanned!(field.span()=> #probe::MERGEABLE)
        };
        return Some(quote_spanned!(field.span()=> __ov::refuse_unmarked(#answer);));
    }
    field.nested().filter(|_| field.patch.replace_values.is_none())?;
    let entry =
        std::iter::successors(entry_type(types::value_type(&field.ty)), |entry| entry_type(entry))
            .last()?;
    Some(quote_spanned! {field.span()=>
        __ov::refuse_unmarked_entry((<__ov::Field<#entry>>::STRATEGY, <__ov::Field<#entry>>::MERGEABLE));
    })
}

/// The statements that may fail, and those that then change the target.
fn stage(fields: &[&Field<'_>]) -> (TokenStream, TokenStream) {
    let (mut checks, mut commits) = (TokenStream::new(), TokenStream::new());
    for field in fields {
        let (member, states, place, span) =
            (own_member(field), states(field), place(field), field.span());
        let place = quote_spanned!(span=> __target.#(#place).*);
        checks.extend(refuse_ambiguity(field));
        if field.nested().is_none() && field.patch.with.is_none() {
            let (probe, rule, ident) = (emit::probe(field), emit::rule(field), field.ident);
            checks.extend(quote_spanned! {span=>
                #member.check(#probe::states(&self.#ident, #rule), &#place)?;
            });
            commits.extend(quote_spanned!(span=> __ov::Member::assign(#states, &mut #place);));
        } else {
            let commit = format_ident!("__commit{}", field.position, span = span);
            checks.extend(quote_spanned!(span=> let #commit = #member.stage(#states, &#place)?;));
            commits.extend(quote_spanned!(span=> #commit(&mut #place);));
        }
    }
    (checks, commits)
}

fn build(fields: &[&Field<'_>]) -> TokenStream {
    let parts = fields.iter().map(|field| {
        let (member, states) = (own_member(field), states(field));
        if let [part] = place(field).as_slice() { quote_spanned! {field.span()=>
            #member.build(#states, |__target: &Self::Target| &__target.#part, &mut __draft.#part)?;
        } } else { quote!(#member.refuse_to_build(&#states)?;) }
    });
    quote! {
        #[allow(unused_mut)]
        let mut __draft = <__ov::Field<Self::Target>>::draft()?;
        #(#parts)*
        <__ov::Field<Self::Target>>::finish_draft(__draft)
    }
}

fn compose(input: &Struct<'_>) -> TokenStream {
    let fields = input.fields.iter().map(|field @ Field { ident, .. }| {
        if field.broken {
            return quote!(#ident: __later.#ident);
        }
        let (probe, member) = (emit::probe(field), own_member(field));
        quote_spanned! {field.span()=>
            #ident: #probe::compose(#member, self.#ident, __later.#ident)?
        }
    });
    quote!(__ov::Ok(Self { #(#fields),* }))
}
