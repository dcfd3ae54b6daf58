//! `#[optional(setters)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::{emit, types};

pub(super) fn expand(input: &Input<'_>, errors: &mut Diagnostics) -> TokenStream {
    let fields = input.sound_fields().filter(|field| field.is_on_the_wire());
    let spelled_out = emit::assertions(
        input,
        input.generics,
        &fields.clone().map(emit::confirm_spelling).into_stream(),
    );
    let methods = fields.map(|field| {
        let mut methods = setters(input, field);
        methods.extend(is_clearable(field).then(|| clear(input, field)));
        methods.extend(
            (is_clearable(field) && input.optional.null_setters)
                .then(|| with_null(input, field, errors)),
        );
        methods
    });
    let (parameters, _, where_clause) = input.generics.split_for_impl();
    let ty = input.ty();
    quote! {
        #spelled_out

        #[allow(dead_code)]
        impl #parameters #ty #where_clause { #(#methods)* }
    }
}

fn setters(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (vis, Field { ident, ty, .. }) = (input.vis, field);
    let (with, set) =
        (format_ident!("with_{ident}", ident = ident), format_ident!("set_{ident}", ident = ident));
    let value_type = types::value_type(ty);
    // Through `impl Into<u16>`, the literal 80 would be taken for an `i32`, and not compile.
    let (parameter, value) = if input.optional.exact_setters && types::is_number(value_type) {
        (quote!(#value_type), quote!(value))
    } else {
        let into = quote!(::core::convert::Into::<#value_type>);
        (quote!(impl ::core::convert::Into<#value_type>), quote!(#into::into(value)))
    };
    let value = match types::nullable_inner(ty) {
        Some(_) => quote!(__ov::Nullable::from_states(_ov::OptionalValue::Value(#value))),
        None => value,
    };
    let (with_doc, set_doc) =
        (format!("Returns this with `{ident}` set."), format!("Sets `{ident}`."));
    quote! {
        #[doc = #with_doc]
        #[must_use]
        #vis fn #with(mut self, value: #parameter) -> Self {
            self.#set(value);
            self
        }

        #[doc = #set_doc]
        #vis fn #set(&mut self, value: #parameter) -> &mut Self {
            self.#ident = #value;
            self
        }
    }
}

fn is_clearable(field: &Field<'_>) -> bool {
    let has_null =
        types::is_named(&field.ty, &["OptionalValue"]) || field.optional.required.is_some();
    has_null && field.optional.not_null.is_none()
}

fn clear(input: &Input<'_>, field: &Field<'_>) -> TokenStream {
    let (vis, ident, kind) = (input.vis, &field.ident, emit::kind(field));
    let (clear, doc) =
        (format_ident!("clear_{ident}", ident = ident), format!("Sets `{ident}` to null."));
    quote! {
        #[doc = #doc]
        #vis fn #clear(&mut self) -> &mut Self {
            self.#ident = #kind.finish(_ov::OptionalValue::Null);
            self
        }
    }
}

fn with_null(input: &Input<'_>, field: &Field<'_>, errors: &mut Diagnostics) -> TokenStream {
    let (vis, ident) = (input.vis, &field.ident);
    let (clear, with) = (
        format_ident!("clear_{ident}", ident = ident),
        format_ident!("with_{ident}_null", ident = ident),
    );
    let twin = format_ident!("{ident}_null", ident = ident);
    if let Some(twin) =
        input.sound_fields().find(|other| other.ident == twin && other.is_on_the_wire())
    {
        errors.at(
            twin.ident.span(),
            format_args!("`{with}` would both set this and clear `{ident}`; rename one of them"),
        );
        return TokenStream::new();
    }
    let doc = format!("Returns this with `{ident}` set to null.");
    quote! {
        #[doc = #doc]
        #[must_use]
        #vis fn #with(mut self) -> Self {
            self.#clear();
            self
        }
    }
}
