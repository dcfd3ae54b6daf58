//! `impl JsonSchema`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::mirror::{self, Property, bound, descriptions, entries, merged, mirror, on_the_wire};
use crate::model::{Field, Struct};
use crate::{attr, emit};

pub(super) fn expand(input: &Struct<'_>) -> TokenStream {
    let properties: Vec<_> =
        on_the_wire(input).map(|field| Property::new(input, field, "schemars", "with")).collect();
    let name = input.serde.rename.read.clone().unwrap_or_else(|| input.ident.unraw().to_string());
    let options = merged(
        &entries(input.attrs, "schemars").collect::<Vec<_>>(),
        [
            quote!(crate = "__support::schemars"),
            quote!(rename = #name),
            bound(input, input.generics, &properties, &quote!(__support::schemars::JsonSchema)),
        ],
    );
    let declaration =
        mirror(input, input.generics, properties.iter().map(|property| field(input, property)));

    let (_, arguments, _) = input.generics.split_for_impl();
    let (json_schema, mirror) =
        (quote!(__support::schemars::JsonSchema), quote!(__Mirror #arguments));
    let generics = emit::bounded(input.generics, [quote!(#mirror: #json_schema)]);
    let implementation = emit::trait_impl(
        input,
        &generics,
        &json_schema,
        quote! {
            fn inline_schema() -> __ov::bool {
                <#mirror as #json_schema>::inline_schema()
            }

            fn schema_name() -> __ov::Cow<'static, __ov::str> {
                <#mirror as #json_schema>::schema_name()
            }

            fn schema_id() -> __ov::Cow<'static, __ov::str> {
                __ov::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            fn json_schema(
                __generator: &mut __support::schemars::SchemaGenerator,
            ) -> __support::schemars::Schema {
                <#mirror as #json_schema>::json_schema(__generator)
            }
        },
    );
    quote! {
        const _: () = {
            use __ov::schemars as __support;

            #[derive(#json_schema)]
            #[schemars(#options)]
            #declaration

            #implementation
        };
    }
}

fn field(input: &Struct<'_>, property: &Property<'_>) -> TokenStream {
    let Property { field: field @ Field { ident, name, read_name, serde, .. }, value, .. } =
        property;
    let text = |path: &syn::ExprPath| input.without_self(path).to_string();
    let mut options = vec![quote!(rename(serialize = #name, deserialize = #read_name))];
    options.extend(serde.flatten.map(|_| quote!(flatten)));
    options.extend(serde.skip_serializing.map(|_| quote!(skip_serializing)));
    options.extend(serde.skip_deserializing.map(|_| quote!(skip_deserializing)));

    // A plain field is described as schemars would, default and all, if it has its own type.
    let has_own_default = serde.default.is_some() && field.whole_codec().is_none();
    let is_retyped = value.to_token_stream().to_string() != field.ty.to_token_stream().to_string();
    let ty = if property.nullable.is_none()
        && (property.required || field.is_flattened() || has_own_default && !is_retyped)
    {
        options.extend(serde.default.as_ref().map(|default| {
            if let Some(function) = default.function.as_ref().map(text) {
                quote!(default = #function)
            } else {
                quote!(default)
            }
        }));
        options.extend(
            serde
                .skip_serializing_if
                .as_ref()
                .map(text)
                .map(|skip| quote!(skip_serializing_if = #skip)),
        );
        quote!(#value)
    } else {
        if !property.required {
            options.push(quote!(default, skip_serializing_if = "__support::always"));
        }
        let nullable = property.nullable.unwrap_or(false);
        quote!(__support::Member<#value, #nullable>)
    };
    let (descriptions, own) = (descriptions(field.attrs), merged(&property.entries, []));
    // Schemars reads these too.
    let rules = attr::named(field.attrs, "garde").chain(attr::named(field.attrs, "validate"));
    quote! {
        #descriptions
        #[serde(#(#options),*)]
        #[schemars(#own)]
        #(#rules)*
        #ident: #ty
    }
}

pub(super) fn refuse_their_derive(input: &Struct<'_>) -> Option<TokenStream> {
    (cfg!(feature = "schemars") && input.optional.schemars.is_none())
        .then(|| mirror::refuse_their_derive(input, "schemars", &quote!(HAS_JSON_SCHEMA)))?
}

/// A generated patch with this option gets the attributes of its model's fields.
pub(super) fn is_on_patch(model: &Struct<'_>) -> bool {
    model.patch.has_option("schemars")
}
