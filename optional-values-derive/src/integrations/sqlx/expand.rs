//! `#[derive(SqlUpdate)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Type, parse_quote};

use super::column::{self, Column, Destination, JsonStorage};
use crate::diagnostics::Diagnostics;
use crate::model::{Derive, Field, Input, Style};
use crate::strategy::{self, Action, Strategy};
use crate::{emit, types};

/// The code for one field.
#[derive(Default)]
struct Assignment {
    bounds: Vec<TokenStream>,
    assign: TokenStream,
    clear: TokenStream,
    warnings: TokenStream,
}

/// `version` is the module of `__private::sqlx` for the user's sqlx.
pub(crate) fn derive(
    input: &mut Input<'_>,
    version: &TokenStream,
    errors: &mut Diagnostics,
) -> TokenStream {
    column::check(input, errors);
    let stored = input.sound_fields().filter(|field| column::is_stored(field));
    let assignments: Vec<_> = stored
        .clone()
        .filter_map(|field| {
            Some(assignment(input, field, &column::destination(input.attrs, field)?))
        })
        .collect();

    let mut generics =
        emit::bounded(input.generics, assignments.iter().flat_map(|field| field.bounds.clone()));
    generics.params.push(parse_quote!(__DB: __sqlx::library::Database));
    let (assign, clear) = (
        assignments.iter().map(|field| &field.assign),
        assignments.iter().map(|field| &field.clear),
    );
    let guarded = input.absent.iter().filter_map(|field| clear_guarded(input, field));
    let mut items = emit::trait_impl(
        input,
        &generics,
        quote!(__sqlx::SqlUpdate<__DB>),
        quote! {
            fn __assign(self, __set: &mut __sqlx::Assignments<__DB>) -> __ov::Result<(), _ov::Error> {
                #(#assign)*
                __ov::Ok(())
            }

            fn __clear(__set: &mut __sqlx::Assignments<__DB>) -> __ov::Result<(), _ov::Error> {
                #(#clear)*
                #(#guarded)*
                __ov::Ok(())
            }
        },
    );
    items.extend(emit::assertions(
        input,
        input.generics,
        &stored.clone().map(emit::confirm_spelling).collect(),
    ));

    let mut warnings: TokenStream =
        assignments.iter().map(|field| field.warnings.clone()).collect();
    warnings.extend(stored.filter_map(|field| strategy::warn_if_read_by_serde(input, field)));
    let mut output = emit::scope(input, quote!(use __ov::sqlx::#version as __sqlx; #items));
    output.extend(emit::warnings(input, &warnings));
    output
}

/// The statement that clears the column of a model's field that its patch leaves out.
fn clear_guarded(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let key = emit::option(field.key());
    let member = quote!(__ov::Member::new((), __ov::Rule::Optional, #key));
    Some(match column::destination(input.attrs, field).filter(|_| column::has_column(field))? {
        Destination::Column(Column { name, .. }) => quote!(__set.clear_guarded(#member, #name)?;),
        Destination::Columns(_) => quote!(__set.clear_unknown(#member)?;),
    })
}

/// The method `Patch::__refuses_null`, for a hand-written patch. A generated one has `not_null` on
/// those fields instead.
pub(crate) fn refuses_null(input: &Input<'_>, applied: &[&Field<'_>]) -> Option<TokenStream> {
    let arms = applied.iter().filter(|field| field.patch.reset.is_none()).map(|field| {
        let (position, target) = (field.position, strategy::target_probe(input, field));
        quote!(#position => !#target.can_be_null(),)
    });
    (input.derive == Derive::Patch).then(|| {
        quote! {
            __ov::if_sqlx! {
                fn __refuses_null(__position: __ov::usize) -> __ov::bool {
                    match __position { #(#arms)* _ => false }
                }
            }
        }
    })
}

fn assignment(input: &Input<'_>, field: &Field<'_>, destination: &Destination) -> Assignment {
    let (span, mut rule, key) = (field.span(), emit::rule(field), emit::option(field.key()));
    if input.applies(field) {
        let position = field.position;
        rule = quote!(__ov::sqlx::rule(#rule, <__ov::Field<Self>>::REFUSES_NULL(#position)));
    }
    let member = quote_spanned!(span=> __ov::Member::new((), #rule, #key));
    if let (Destination::Column(column), Some(_)) = (destination, field.sql.merge) {
        return merge(input, field, &member, column);
    }
    let (mut value, mut ty) = (states(input, field), field.value_type().clone());
    if let Some(default) = strategy::reset(field) {
        let target = strategy::target_probe(input, field);
        value = quote_spanned!(span=> __ov::sqlx::or_reset(#value, #target, #default));
    }
    if field.patch.immutable.is_some() {
        value = quote!(__set.immutable(#member, #value)?);
    }
    if let Some(bind) = &field.sql.bind {
        value = quote_spanned!(span=> #member.convert(#value, ::core::convert::TryInto::<#bind>::try_into)?);
        ty = bind.clone();
    }
    match destination {
        Destination::Columns(prefix) => {
            // Where apply replaces a value, it also clears the members that are `None`.
            let is_whole = field.replace().is_some()
                || field.is_unmarked() && input.patch.target.is_some() && !field.is_content();
            let assign = if column::is_unconverted(field) {
                quote_spanned!(span=> __set.unconverted::<#ty>(#member, #value)?;)
            } else {
                quote_spanned!(span=> __set.columns::<#ty>(#member, #prefix, #is_whole, #value)?;)
            };
            Assignment {
                bounds: vec![quote_spanned!(span=> #ty: __sqlx::SqlUpdate<__DB>)],
                assign,
                clear: quote!(__set.clear_columns::<#ty>(#member, #prefix)?;),
                ..Assignment::default()
            }
        }
        Destination::Column(column) => one_column(input, field, &member, column, value, ty),
    }
}

/// Like `strategy::states`, but it unwraps only the wrappers that are spelled out, so that the
/// value has the type that the bounds name.
fn states(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let hides_option =
        types::is_named(&field.ty, &["Option"]) && types::doubled_inner(&field.ty).is_none();
    if hides_option && !field.is_converted() && !field.is_content() {
        let (kind, own) = (emit::kind(field), &field.member);
        return quote_spanned!(field.span()=> #kind.single().into_states(self.#own));
    }
    strategy::states(input, field)
}

fn one_column(
    input: &Input<'_>,
    field: &Field<'_>,
    member: &TokenStream,
    column: &Column,
    mut value: TokenStream,
    mut ty: Type,
) -> Assignment {
    let (span, name, mut warnings) = (field.span(), &column.name, TokenStream::new());
    let mut refusal = None;
    if field.replace().is_none() {
        let stored = quote_spanned!(span=> <__ov::Field<#ty>>::ASK.stored());
        refusal = Some(
            quote_spanned!(span=> __ov::sqlx::refuse_partial_column((#stored.mergeable(), #stored.partial()));),
        );
        warnings.extend(strategy::warn_if_replaced(field).filter(|_| input.patch.target.is_none()));
    }
    if let Some((read_as, at)) = &column.try_from {
        let pair = types::made_static(&parse_quote!((#ty, #read_as)));
        let converts = if types::is_generic(&pair, input.generics) {
            quote!(true)
        } else {
            warnings.extend(emit::may_warn(
                quote!(<__ov::Field<#pair>>::ASK),
                "converted_back",
                *at,
            ));
            quote!({ <__ov::Field<#pair>>::CONVERTS })
        };
        let store = quote!(<#ty as __ov::sqlx::Store<#read_as, #converts>>);
        value = quote_spanned!(span=> #member.convert(#value, #store::store)?);
        ty = parse_quote!(#store::As);
    }

    let (bound, encode): (Type, _) = match column.json {
        JsonStorage::No => (ty.clone(), quote!(::core::convert::identity)),
        JsonStorage::Nullable => {
            (parse_quote!(__sqlx::library::types::Json<#ty>), quote!(__sqlx::json_or_sql_null))
        }
        JsonStorage::NotNull => {
            (parse_quote!(__sqlx::library::types::Json<__ov::Option<#ty>>), quote!(__sqlx::json))
        }
    };
    let mut bounds = vec![bindable(input, &bound, span)];
    let is_json = column.json != JsonStorage::No;
    bounds.extend(
        (is_json && types::is_generic(&ty, input.generics))
            .then(|| quote!(#ty: __ov::serde::Serialize)),
    );
    if !types::has_no_floats(&ty) {
        let probe = quote!(<__ov::Field<#ty>>);
        value = quote!(__set.storable(#member, #value, #probe::ASK.outliner(), #is_json || #probe::IS_JSON)?);
    }
    Assignment {
        bounds,
        assign: quote_spanned!(span=> #refusal __set.column::<Self, #ty, #bound>(#member, #name, #value, #encode)?;),
        clear: quote!(__set.clear_column::<Self, #bound>(#member, #name)?;),
        warnings,
    }
}

/// The bound that lets the patch bind a `ty`. It must hold for any lifetime, because a borrowed
/// value can be encoded only for as long as it lives.
fn bindable(input: &Input<'_>, ty: &Type, span: proc_macro2::Span) -> TokenStream {
    if types::lifetimes(ty, input.generics).iter().all(|lifetime| lifetime.ident == "static") {
        return quote_spanned!(span=> Self: __sqlx::Binds<'static, __ov::Option<#ty>, __DB>);
    }
    let ty = types::with_lifetime(ty, "'__q");
    quote_spanned!(span=> for<'__q> Self: __sqlx::Binds<'__q, __ov::Option<#ty>, __DB>)
}

fn merge(
    input: &Input<'_>,
    field: &Field<'_>,
    member: &TokenStream,
    column: &Column,
) -> Assignment {
    let (span, name, ty, value) =
        (field.span(), &column.name, field.value_type(), strategy::states(input, field));
    let (bound, depth) = unmodelled(input, field);
    let (stores_json_null, is_flattened) =
        (column.json == JsonStorage::NotNull, field.is_flattened());
    let null = strategy::reset(field).map_or_else(
        || quote!(|| __ov::None::<()>),
        |default| {
            let target = strategy::target_probe(input, field);
            quote!(|| #target.kind(__ov::Rule::Required).single().into_states(#target.make(#default)).into_value())
        },
    );
    let mut bounds = vec![quote!(Self: __sqlx::Binds<'static, __ov::String, __DB>)];
    if types::is_generic(ty, input.generics) {
        bounds.extend([quote!(#ty: __ov::serde::Serialize), bound]);
    }
    let column = quote! {
        __sqlx::JsonColumn { name: #name, depth: #depth, stores_json_null: #stores_json_null, is_flattened: #is_flattened }
    };
    Assignment {
        bounds,
        assign: quote_spanned!(span=> __set.merge::<Self, _>(#member, &#column, #value, #null)?;),
        clear: quote!(__set.clear_untyped(#member, #name)?;),
        ..Assignment::default()
    }
}

/// The bound that the field is free-form JSON or a map of scalars, and how deep its objects go.
fn unmodelled(input: &Input<'_>, field: &Field<'_>) -> (TokenStream, TokenStream) {
    let strategy = Strategy::of(field);
    let (leaf, levels, span) = (strategy.leaf, strategy.levels(), field.span());
    let is_patch = match strategy.action {
        Action::JsonValues => return (quote!((): ::core::marker::Sized), quote!(__ov::Some(1))),
        Action::Ask if !types::is_generic(leaf, input.generics) => {
            let leaf = types::made_static(leaf);
            quote!({ <__ov::Field<#leaf>>::IS_PATCH })
        }
        Action::Ask if types::has_no_members(leaf) => quote!(false),
        Action::Ask | Action::Merge => quote!(true),
        Action::Replace => quote!(false),
    };
    let unmodelled = quote_spanned!(span=> __ov::sqlx::Unmodelled<#is_patch>);
    (
        quote!(for<'__any> #leaf: #unmodelled),
        quote_spanned!(span=> __ov::sqlx::deeper(<#leaf as #unmodelled>::DEPTH, #levels)),
    )
}

/// A newtype's patch can be merged in SQL if its content's can.
pub(crate) fn unmodelled_newtype(input: &Input<'_>) -> Option<TokenStream> {
    let is_wanted = input.style == Style::Newtype;
    let content = input
        .sound_fields()
        .find(|field| is_wanted && field.is_content() && field.patch.fixed_keys.is_none())?;
    let is_recursive = types::mentions(&content.ty, &|word| word == input.ident);
    let (bound, depth) = Some(unmodelled(input, content)).filter(|_| !is_recursive)?;
    let generics = emit::bounded(input.generics, [bound]);
    let depth = quote!(const DEPTH: __ov::Option<__ov::usize> = #depth;);
    let unmodelled =
        emit::trait_impl(input, &generics, quote!(__ov::sqlx::Unmodelled<true>), depth);
    Some(quote!(__ov::if_sqlx! { #unmodelled }))
}
