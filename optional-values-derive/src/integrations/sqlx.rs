//! `#[derive(SqlUpdate)]`.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{LitStr, Member, Type, parse_quote};

use crate::errors::Errors;
use crate::model::{Field, Struct};
use crate::{attr, emit, patch, types};

/// Where a field goes.
enum Destination {
    Column(String),
    /// The columns of a nested patch, with a prefix.
    Columns(String),
}

/// The code for one field.
struct Assignment {
    bound: TokenStream,
    assign: TokenStream,
    clear: TokenStream,
}

pub(crate) fn derive(input: &mut Struct<'_>, errors: &mut Errors) -> TokenStream {
    check(input, errors);
    let stored = input.sound_fields().filter(|field| is_stored(field));
    let assignments: Vec<_> =
        stored.clone().filter_map(|field| Some(assignment(field, &destination(field)?))).collect();

    let mut generics =
        emit::bounded(input.generics, assignments.iter().map(|field| field.bound.clone()));
    generics.params.push(parse_quote!(__DB: __ov::sqlx::Database));
    let (assign, clear) = (
        assignments.iter().map(|field| &field.assign),
        assignments.iter().map(|field| &field.clear),
    );
    let mut items = quote!(
        use __ov::sqlx::PlainColumn as _;
    );
    items.extend(emit::trait_impl(input, &generics, quote!(_ov::SqlUpdate<__DB>), quote! {
        fn __assign(
            self,
            __set: &mut __ov::sqlx::Assignments<__DB>,
            __prefix: &__ov::str,
        ) -> __ov::Result<(), _ov::Error> {
            #(#assign)*
            __ov::Ok(())
        }

        fn __clear(__set: &mut __ov::sqlx::Assignments<__DB>, __prefix: &__ov::str) { #(#clear)* }
    }));
    items.extend(emit::assertions(
        input,
        input.generics,
        &stored.map(emit::confirm_spelling).collect(),
    ));
    emit::scope(input, items)
}

/// A field that a patch does not apply is not stored either, unless it names a column.
fn is_stored(field: &Field<'_>) -> bool {
    field.sql.skip.is_none() && (field.sql.column.is_some() || patch::is_applied(field))
}

fn destination(field: &Field<'_>) -> Option<Destination> {
    let sql = &field.sql;
    if sql.flatten.is_some() || field.is_flattened() && sql.column.is_none() {
        return Some(Destination::Columns(
            sql.prefix.as_ref().map(LitStr::value).unwrap_or_default(),
        ));
    }
    match (&sql.column, patch::place(field).as_slice()) {
        (Some(column), _) => Some(Destination::Column(column.value())),
        (None, [Member::Named(name)]) => Some(Destination::Column(name.unraw().to_string())),
        (None, _) => None,
    }
}

fn check(input: &mut Struct<'_>, errors: &mut Errors) {
    attr::sql::refuse_on_struct(input.attrs, errors);
    let generics = input.generics;
    let mut columns = HashSet::new();
    input.check_fields(errors, |field, errors| {
        let sql = &field.sql;
        if !is_stored(field) {
            return;
        }
        let as_one_column = sql.column.as_ref().map(Spanned::span).or(sql.json);
        errors.conflict(
            sql.flatten,
            as_one_column,
            "a flattened field has no column of its own; remove this",
        );
        if let (Some(prefix), None) = (&sql.prefix, sql.flatten) {
            errors.at(
                prefix.span(),
                "`prefix` is for the columns of a nested patch; write `#[sql(flatten, prefix = \
                 \"..\")]`",
            );
        }
        if let (Some(converter), None) = (&field.patch.with, &sql.bind) {
            errors.at(
                converter.span(),
                "name what this converter returns with `#[sql(bind = Type)]`, or add \
                 `#[sql(skip)]`",
            );
        }
        let problem = match destination(field) {
            _ if !field.is_read() && sql.column.is_none() && field.patch.include.is_none() => {
                "serde hides this field from clients; add `#[sql(skip)]`, or `#[sql(column = \
                 \"..\")]` to store it"
            }
            None => "`to` names no column here; add `#[sql(column = \"..\")]`",
            Some(Destination::Columns(_)) => return,
            Some(_) if field.nested().is_some() => {
                "a nested patch holds only a part of its value, and would overwrite the whole \
                 column; add `#[sql(flatten)]` to give its fields columns of their own, or \
                 `#[sql(skip)]`"
            }
            Some(_)
                if field.replace().is_none()
                    && types::is_parameter(types::pointee(&field.ty), generics) =>
            {
                "a type parameter could be a partial patch; add `#[patch(replace)]` to \
                 overwrite the whole column"
            }
            Some(Destination::Column(name)) if name.is_empty() || name.contains('\0') => {
                "this is not a column's name"
            }
            Some(Destination::Column(name)) => {
                if columns.insert(name) {
                    return;
                }
                "another field has this column; change `#[sql(column)]`, or skip one"
            }
        };
        errors.at(field.ident.span(), problem);
    });
}

fn assignment(field: &Field<'_>, destination: &Destination) -> Assignment {
    let (span, member) = (field.span(), patch::own_member(field));
    let mut value = patch::states(field);
    let mut ty = types::value_type(&field.ty).clone();
    if let Some(bind) = &field.sql.bind {
        value = quote_spanned! {span=>
            #member.convert(#value, ::core::convert::TryInto::<#bind>::try_into)?
        };
        ty = bind.clone();
    }
    match destination {
        Destination::Columns(prefix) => Assignment {
            bound: quote_spanned!(span=> #ty: _ov::SqlUpdate<__DB>),
            assign: quote_spanned! {span=>
                __set.columns::<#ty, _>(&#member, __prefix, #prefix, #value)?;
            },
            clear: quote!(__set.clear_columns::<#ty>(__prefix, #prefix);),
        },
        Destination::Column(column) => {
            let whole = field.replace().is_none().then(|| refuse_partial(field, &ty));
            if field.sql.json.is_some() {
                value = quote!(#value.map(__ov::sqlx::Json));
                ty = parse_quote!(__ov::sqlx::Json<#ty>);
            }
            Assignment {
                bound: quote_spanned!(span=> __ov::Option<#ty>: __ov::sqlx::Bindable<__DB>),
                assign: quote_spanned! {span=>
                    #whole __set.column::<#ty, _>(&#member, __prefix, #column, #value)?;
                },
                clear: quote!(__set.clear_column::<#ty>(__prefix, #column);),
            }
        }
    }
}

fn refuse_partial(field: &Field<'_>, ty: &Type) -> TokenStream {
    let stored = quote_spanned!(field.span()=> <__ov::Field<#ty>>::STORED);
    quote_spanned! {field.span()=>
        __ov::sqlx::refuse_partial_column((#stored.mergeable(), #stored.partial()));
    }
}

/// A generated patch with this derive gets the `#[sql(..)]` of its model's fields.
pub(super) fn is_on_patch(model: &Struct<'_>) -> bool {
    model.patch.derives("SqlUpdate", "")
}
