//! `impl JsonSchema`.

use proc_macro2::TokenStream;
use quote::quote;

use super::LIBRARY;
use crate::diagnostics::Diagnostics;
use crate::integrations::mirror::{self, Mirror, Property};
use crate::integrations::{Version, garde};
use crate::model::{Field, Input, Style};
use crate::{attr, emit, types};

pub(in crate::integrations) fn warnings(input: &Input<'_>) -> TokenStream {
    if input.optional.schemars.or(input.optional.schemars_0_8).is_some() {
        return TokenStream::new();
    }
    mirror::warn_of_their_derive(input, LIBRARY.namespace, "described_by_schemars")
}

pub(in crate::integrations) fn expand(
    input: &Input<'_>,
    version: Version,
    errors: &mut Diagnostics,
) -> TokenStream {
    let properties = mirror::properties(input, &LIBRARY, &["with", "schema_with", "skip"], errors);
    let name = input.read_name();
    let options = mirror::merged(
        &LIBRARY,
        &mirror::options(input, &LIBRARY, errors),
        [
            quote!(crate = "__support::schemars"),
            quote!(rename = #name),
            mirror::bound(
                input,
                input.generics,
                &properties,
                &quote!(__support::schemars::JsonSchema),
            ),
        ],
    );
    let fields = properties.iter().map(|property| field(input, property, version)).collect();
    let declaration =
        Mirror { generics: input.generics, fields, wire_namespace: "serde", has_marker: true }
            .declare(input);

    let (_, arguments, _) = input.generics.split_for_impl();
    let (json_schema, mirror) =
        (quote!(__support::schemars::JsonSchema), quote!(__Mirror #arguments));
    let generics = emit::bounded(input.generics, [quote!(#mirror: #json_schema)]);
    let (module, methods) = for_version(version, &quote!(<#mirror as #json_schema>), &properties);
    let implementation = emit::trait_impl(
        input,
        &generics,
        &json_schema,
        quote! {
            fn schema_id() -> __ov::Cow<'static, __ov::str> {
                __ov::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            #methods
        },
    );
    quote! {
        const _: () = {
            use __ov::schemars::#module as __support;

            #[derive(#json_schema)]
            #options
            #declaration

            #implementation
        };
    }
}

/// The version's module in `__private::schemars`, and its methods that ask the mirror.
fn for_version(
    version: Version,
    mirror: &TokenStream,
    properties: &[Property<'_>],
) -> (TokenStream, TokenStream) {
    let generator = quote!(__generator: &mut __support::schemars::SchemaGenerator);
    if version == Version::Newest {
        let methods = quote! {
            fn inline_schema() -> __ov::bool { #mirror::inline_schema() }

            fn schema_name() -> __ov::Cow<'static, __ov::str> { #mirror::schema_name() }

            fn json_schema(#generator) -> __support::schemars::Schema {
                #mirror::json_schema(__generator)
            }
        };
        return (quote!(v1), methods);
    }
    let [nullable, read_only, write_only] =
        [lacks_null, is_read_only, is_write_only].map(|is_listed| {
            properties.iter().filter(move |it| is_listed(it)).map(|it| &it.field.read_name)
        });
    let methods = quote! {
        fn is_referenceable() -> __ov::bool { #mirror::is_referenceable() }

        fn schema_name() -> __ov::String { #mirror::schema_name() }

        fn json_schema(#generator) -> __support::schemars::schema::Schema {
            let __keys = __support::Corrections {
                nullable: &[#(#nullable),*], read_only: &[#(#read_only),*], write_only: &[#(#write_only),*],
            };
            __support::finish(#mirror::json_schema(__generator), &__keys, __generator)
        }
    };
    (quote!(v0_8), methods)
}

/// A `schema_with` function takes the place of `Nullability`, which would have added null.
fn lacks_null(property: &Property<'_>) -> bool {
    property.has("schema_with") && property.nullable == Some(true)
}

fn is_write_only(property: &Property<'_>) -> bool {
    property.field.serde.skip_serializing.is_some()
}

fn is_read_only(property: &Property<'_>) -> bool {
    property.field.patch.read_only.is_some()
}

fn field(input: &Input<'_>, property: &Property<'_>, version: Version) -> TokenStream {
    let (field, value) = (property.field, &property.value);
    let mut own = property.entries.clone();
    own.retain(|entry| entry.name != "required");
    let mut ours = Vec::new();
    if version == Version::Newest {
        ours.extend(is_read_only(property).then(|| quote!(extend("readOnly" = true))));
        ours.extend(lacks_null(property).then(|| quote!(transform = __support::allow_null)));
    }
    let (options, ty) = match field.key() {
        None if input.style == Style::Enum => (Vec::new(), quote!(__support::BesideTag<#value>)),
        _ if field.is_content() => (Vec::new(), quote!(#value)),
        _ => presence(input, property, version),
    };

    // Schemars reads validator's rules too, and since version 1 garde's.
    let garde = garde::rules_for_schema(field).into_iter().map(|rule| input.moved(rule));
    let garde = (version == Version::Newest).then(|| quote!(#[garde(#(#garde),*)]));
    let validator = attr::entries(field.attrs, "validate")
        .into_iter()
        .filter(|rule| rule.name != "required")
        .map(|rule| input.moved(rule));
    let attributes = quote! {
        #[serde(#(#options),*)]
        #[schemars(#(#own,)* #(#ours),*)]
        #garde
        #[validate(#(#validator),*)]
    };
    property.declare(attributes, ty)
}

/// The serde options and the type that make the key required or not, and nullable or not.
fn presence(
    input: &Input<'_>,
    property: &Property<'_>,
    version: Version,
) -> (Vec<TokenStream>, TokenStream) {
    let Property { field: field @ Field { name, read_name, serde, .. }, value, .. } = property;
    let text = |path: &syn::ExprPath| input.without_self(path).to_string();
    let mut options = vec![quote!(rename(serialize = #name, deserialize = #read_name))];
    options.extend(serde.flatten.map(|_| quote!(flatten)));
    // Schemars 0.8 would require such a field, even if it has a default.
    if is_write_only(property) && version == Version::Newest {
        options.push(quote!(skip_serializing));
    }
    options.extend(serde.skip_deserializing.map(|_| quote!(skip_deserializing)));

    // A plain field is described as schemars would, default and all, if it has its own type.
    let has_own_default = serde.default.is_some()
        && (version == Version::Newest || !is_write_only(property))
        && field.whole_codec().is_none()
        && types::is_same(value, &field.ty);
    if property.nullable.is_none() && (property.required || field.is_flattened() || has_own_default)
    {
        let default = serde.default.as_ref().map(|default| default.function.as_ref().map(text));
        options.extend(default.map(|function| {
            function.map_or_else(|| quote!(default), |function| quote!(default = #function))
        }));
        options.extend(
            serde
                .skip_serializing_if
                .as_ref()
                .map(text)
                .map(|skip| quote!(skip_serializing_if = #skip)),
        );
        return (options, quote!(#value));
    }
    if !property.required {
        options.push(quote!(default, skip_serializing_if = "__support::always"));
    }
    let (adds_null, removes_null) =
        (property.nullable == Some(true), property.nullable == Some(false));
    (options, quote!(__support::Nullability<#value, #adds_null, #removes_null>))
}
