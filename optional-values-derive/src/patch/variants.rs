//! `Patch` for an enum: the same variant is merged, and another is built.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::Methods;
use crate::model::Input;
use crate::strategy;

/// The name of the enum that is patched.
pub(super) fn model<'a>(input: &'a Input<'_>) -> Option<&'a syn::Ident> {
    match &input.patch.target {
        Some(Type::Path(target)) => target.path.segments.last().map(|last| &last.ident),
        _ => None,
    }
}

/// The struct variant that is patched, if this is the patch of one.
pub(super) fn struct_variant(input: &Input<'_>) -> Option<TokenStream> {
    let (model, variant) = (model(input)?, input.patch.variant.as_ref()?);
    Some(quote!(#model::#variant))
}

pub(super) fn methods(input: &Input<'_>) -> Methods {
    let model = model(input);
    let (mut stage, mut create, mut compose, mut merges) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (variant, content) in input.variants() {
        let name = variant.ident;
        let Some(field) = content else {
            create.push(quote!(Self::#name => #model::#name));
            continue;
        };
        if field.broken {
            create.push(quote!(Self::#name(_) => __ov::broken()));
            continue;
        }
        let member = strategy::member(input, field);
        let built = quote!(#member.build_variant(__patch)?);
        // The patch of a struct variant has the whole enum for its target.
        if field.patch.variant.is_some() {
            stage.push(quote!((Self::#name(__patch), _) => #member.stage_variant(__patch, __target, |__all| __ov::Some(__all)),));
            create.push(quote!(Self::#name(__patch) => #built));
        } else {
            stage.push(quote! {
                (Self::#name(__patch), #model::#name(__content)) => #member.stage_variant(
                    __patch,
                    __content,
                    |__target| if let #model::#name(__content) = __target { __ov::Some(__content) } else { __ov::None },
                ),
            });
            create.push(quote!(Self::#name(__patch) => #model::#name(#built)));
        }
        compose.push(quote! {
            (Self::#name(__first), Self::#name(__later)) => #member.compose_values(__first, __later).map(Self::#name),
        });
        merges.push(quote!(Self::#name(__patch) => #member.merges(__patch),));
    }
    Methods {
        stage: quote! {
            match (self, __target) {
                #(#stage)*
                (__patch, _) => _ov::Patch::create(__patch).map(__ov::replace_variant),
            }
        },
        create: quote!(__ov::Ok(match self { #(#create),* })),
        compose: quote! {
            match (self, __later) {
                #(#compose)*
                (_, __later) => __ov::after_other_variant(__later),
            }
        },
        merges: Some(quote!(match self { #(#merges)* _ => false })),
    }
}
