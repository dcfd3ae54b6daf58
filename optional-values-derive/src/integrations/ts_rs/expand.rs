//! `impl TS`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{GenericParam, Generics, Ident, Type, parse_quote};

use super::LIBRARY;
use crate::attr::Entry;
use crate::diagnostics::Diagnostics;
use crate::integrations::library::Class;
use crate::integrations::mirror::{self, Mirror, Property};
use crate::integrations::stand_ins::StandIns;
use crate::model::Input;
use crate::{emit, types};

pub(in crate::integrations) fn warnings(input: &Input<'_>) -> TokenStream {
    if input.optional.ts.is_some() {
        return TokenStream::new();
    }
    mirror::warn_of_their_derive(input, LIBRARY.namespace, "described_by_ts_rs")
}

/// The impl, and the test that `export` asks for.
pub(in crate::integrations) fn expand(
    input: &Input<'_>,
    errors: &mut Diagnostics,
) -> (TokenStream, TokenStream) {
    let mut properties = mirror::properties(input, &LIBRARY, &["as", "type", "skip"], errors);
    let mut options = mirror::options(input, &LIBRARY, errors);
    let is_exported = options.extract_if(.., |entry| entry.name == "export").count() > 0;
    options.retain(|entry| LIBRARY.on_struct.class(entry) != Some(Class::Harmless));

    // To declare a generic type, ts-rs puts dummies for its parameters. They are not `Patchable`.
    let mut stand_ins = StandIns::new(input);
    for property in &mut properties {
        stand_ins.replace_in(&mut property.value, |_, _| false);
    }
    let outside_recursion: Vec<_> = properties
        .iter()
        .map(|property| types::in_place_of_own(&property.value, input.ident, &parse_quote!(())))
        .collect();
    let (generics, arguments) = stand_ins.finish(|name| {
        outside_recursion.iter().any(|ty| types::mentions(ty, &|word| word == name))
    });
    let own_arguments = generics.params.iter().map(emit::argument);
    let own = parse_quote!(__Mirror<#(#own_arguments),*>);

    let fields = properties
        .iter()
        .map(|property| {
            field(input, property, &types::in_place_of_own(&property.value, input.ident, &own))
        })
        .collect();
    let declaration =
        Mirror { generics: &generics, fields, wire_namespace: "ts", has_marker: false }
            .declare(input);
    let (name, aliases) = (input.read_name(), &stand_ins.aliases);
    let merged = mirror::merged(
        &LIBRARY,
        &options,
        [quote!(crate = "__ov::ts_rs::ts_rs"), quote!(rename = #name)],
    );
    let declaration = quote! {
        #(#aliases)*

        #[derive(__ov::ts_rs::ts_rs::TS)]
        #merged
        #declaration
    };
    let implementation = implementation(input, &quote!(__Mirror<#(#arguments),*>));
    let export = is_exported.then(|| export_test(input, &declaration, &generics, &options));
    (quote!(const _: () = { #declaration #implementation };), export.unwrap_or_default())
}

fn field(input: &Input<'_>, property: &Property<'_>, value: &Type) -> TokenStream {
    let (field, name) = (property.field, &property.field.read_name);
    let mut entries = property.entries.clone();
    entries.retain(|entry| entry.name != "optional");
    let mut ours = Vec::new();
    let mut ty = quote!(#value);
    if property.nullable == Some(false) && !types::has_no_members(value) {
        let is_parameter = types::is_parameter(types::pointee(value), input.generics);
        ty = quote!(__ov::ts_rs::NotNull<#ty, #is_parameter>);
    } else if property.nullable == Some(true) {
        ty = quote!(::core::option::Option<#ty>);
        // A type in quotes takes the place of all that ts-rs would write.
        for entry in entries.iter_mut().filter(|entry| entry.name == "type") {
            if let Ok(text) = syn::parse2::<syn::LitStr>(entry.value()) {
                let text = format!("({}) | null", text.value());
                entry.tokens = quote!(type = #text);
            }
        }
    }
    if field.is_flattened() {
        ours.push(quote!(flatten));
    } else if !field.is_content() {
        ours.push(quote!(rename = #name));
        if !property.required {
            ours.push(quote!(optional));
            ty = quote!(::core::option::Option<#ty>);
        }
    }
    property.declare(mirror::merged(&LIBRARY, &entries, ours), ty)
}

fn implementation(input: &Input<'_>, mirror: &TokenStream) -> TokenStream {
    let ts = quote!(__ov::ts_rs::ts_rs::TS);
    let generics = emit::bounded(input.generics, [quote!(#mirror: #ts)]);
    emit::trait_impl(input, &generics, &ts, quote!(__ov::ts_rs::described_by!(#mirror);))
}

/// A test inside `const _` would not be run, so this one declares the mirror again.
fn export_test(
    input: &Input<'_>,
    declaration: &TokenStream,
    generics: &Generics,
    options: &[Entry],
) -> TokenStream {
    let concrete: Vec<_> =
        options.iter().filter(|entry| entry.name == "concrete").flat_map(Entry::entries).collect();
    let argument = |name: &Ident| {
        concrete
            .iter()
            .find(|entry| name == &entry.name)
            .map_or_else(|| quote!(__ov::ts_rs::ts_rs::Dummy), Entry::value)
    };
    let arguments = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) => Some(argument(&parameter.ident)),
        GenericParam::Lifetime(_) => Some(quote!('static)),
        GenericParam::Const(_) => None,
    });
    let (krate, name) = (
        input.krate(),
        format_ident!("export_bindings_{}", input.ident.unraw().to_string().to_lowercase()),
    );
    quote! {
        #[cfg(test)]
        #[test]
        fn #name() {
            use #krate::__private::prelude::*;

            #declaration
            __ov::ts_rs::export::<__Mirror<#(#arguments),*>>();
        }
    }
}
