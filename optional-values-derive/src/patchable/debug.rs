//! `impl Debug` for a patch that has a secret, in place of the standard derive.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Path, Type};

use super::{Model, PatchField};
use crate::gather::Gather;
use crate::model::{Field, Style};
use crate::{emit, types};

fn is_secret(field: &Field<'_>) -> bool {
    !field.is_serialized() || field.gives_to_patch("serde", "skip_serializing")
}

/// Whether we implement `derive` ourselves. A `debug` attribute shows that it is another crate's derive.
pub(super) fn replaces(model: &Model<'_>, derive: &Path) -> bool {
    let fields = || model.members.iter().map(|member| member.field);
    let mut attributes =
        fields().flat_map(|field| &field.patch.attributes).chain(&model.input.patch.attributes);
    let name = derive.to_token_stream().to_string().replace(' ', "");
    ["Debug", "fmt::Debug", "std::fmt::Debug", "core::fmt::Debug"]
        .contains(&name.trim_start_matches("::"))
        && fields().any(is_secret)
        && !attributes.any(|attribute| attribute.path().is_ident("debug"))
}

pub(super) fn expand(model: &Model<'_>) -> Option<TokenStream> {
    let (input, patch) = (model.input, &model.patch);
    input.patch.derives.iter().find(|derive| replaces(model, derive))?;
    let arms = if input.style == Style::Enum {
        let arms = input.variants().map(|(variant, content)| {
            let (ident, content) = (variant.ident, content.and_then(|field| model.member(field)));
            arm(&quote!(Self::#ident), ident, content.as_slice())
        });
        arms.into_stream()
    } else {
        arm(&quote!(Self), patch, &model.members.iter().into_vec())
    };
    let bounds = bounded_types(model).into_iter().map(|ty| quote!(#ty: ::core::fmt::Debug));
    let generics = emit::bounded(&model.generics, bounds);
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = input.without_self(where_clause);
    Some(quote! {
        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #patch #arguments #where_clause {
            fn fmt(&self, __to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self { #arms }
            }
        }
    })
}

/// The match arm that shows a struct or a variant.
fn arm(path: &TokenStream, name: &syn::Ident, members: &[&PatchField<'_>]) -> TokenStream {
    let bindings = (0..members.len()).map(|at| format_ident!("__member{at}")).into_vec();
    let calls = members.iter().zip(&bindings).map(|(PatchField { field, .. }, binding)| {
        let label = (!field.is_content()).then(|| field.ident.unraw().to_string()).into_iter();
        let value = match is_secret(field) {
            true if field.is_content() || field.is_flattened() => quote!(&__ov::Hidden),
            true => quote!(&#binding.as_ref().map(|_| __ov::Hidden)),
            false => quote!(#binding),
        };
        quote!(.field(#(#label,)* #value))
    });
    let is_tuple = members.iter().any(|member| member.field.is_content());
    let start = if is_tuple { quote!(debug_tuple) } else { quote!(debug_struct) };
    let (name, members) = (name.unraw().to_string(), members.iter().map(|member| member.name()));
    quote!(#path { #(#members: #bindings,)* .. } => __to.#start(#name) #(#calls)* .finish(),)
}

/// The types on which the standard derive puts a bound: each parameter, and each `T::Patch` in a field.
fn bounded_types(model: &Model<'_>) -> Vec<TokenStream> {
    let generics = &model.generics;
    let mut found = generics.type_params().map(|it| it.ident.to_token_stream()).into_vec();
    for member in &model.members {
        types::rewritten(&member.value, |part| {
            if matches!(part, Type::Path(ty) if ty.qself.is_none())
                && types::is_parameter(part, generics)
            {
                found.push(part.to_token_stream());
            }
            true
        });
    }
    found
}
