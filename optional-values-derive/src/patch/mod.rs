//! `#[derive(Patch)]`. The patch that `Patchable` generates goes through it too.

mod check;
mod keep;
mod members;
mod variants;

use proc_macro2::TokenStream;
use quote::quote;

use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::integrations::orms;
#[cfg(feature = "sqlx")]
use crate::integrations::sqlx::expand as sqlx;
use crate::model::{Input, Style};
use crate::{emit, guards, strategy};

/// The bodies of `Patch`'s methods.
struct Methods {
    stage: TokenStream,
    create: TokenStream,
    compose: TokenStream,
    /// The body of `__merges`. `None` if the patch always merges.
    merges: Option<TokenStream>,
}

pub(crate) fn derive(input: &mut Input<'_>, errors: &mut Diagnostics) -> TokenStream {
    // Any other error would only mislead someone who has put this derive on a model.
    if input.patch.target.is_none() && !input.broken {
        errors.at(
            input.ident.span(),
            "say what this patch changes: add `#[patch(target = Model)]`; or, if this is the model \
             itself, derive `Patchable` in place of `Patch`",
        );
        return TokenStream::new();
    }
    check::attributes(input, errors);
    if let Some(syn::Type::Path(target)) = &mut input.patch.target {
        for segment in &mut target.path.segments {
            segment.ident = emit::unlinted(&segment.ident);
        }
    }
    let target = input.patch.target.as_ref().map(|target| input.without_self(target));
    let applied = input.sound_fields().filter(|field| input.applies(field)).into_vec();
    let target = target.unwrap_or_else(|| quote!(()));

    let Methods { stage, create, compose, merges } = match input.style {
        Style::Enum => variants::methods(input),
        Style::Named | Style::Newtype => members::methods(input, &applied),
    };
    let merges = merges.map(|body| quote!(fn __merges(&self) -> __ov::bool { #body }));
    let keep = keep::method(input, &applied);
    #[cfg(feature = "sqlx")]
    let keep = keep.into_iter().chain(sqlx::refuses_null(input, &applied)).collect::<TokenStream>();
    let captures = input.generics.params.iter().map(emit::argument);
    let mut items = emit::trait_impl(
        input,
        input.generics,
        quote!(_ov::Patch),
        quote! {
            type Target = #target;

            fn compose(self, __later: Self) -> __ov::Result<Self, _ov::Error> { #compose }

            fn create(self) -> __ov::Result<<Self as _ov::Patch>::Target, _ov::Error> { #create }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn __stage<'__p>(
                self,
                __target: &<Self as _ov::Patch>::Target,
            ) -> __ov::Result<impl ::core::ops::FnOnce(&mut #target) + '__p + use<'__p, #(#captures),*>, _ov::Error>
            where
                Self: '__p,
            {
                #stage
            }

            #keep
            #merges
        },
    );
    items.extend(emit::trait_impl(input, input.generics, quote!(__ov::Mergeable), quote!()));
    #[cfg(feature = "sqlx")]
    items.extend(sqlx::unmodelled_newtype(input));
    let refusals = applied.iter().filter_map(|field| check::refuse_ambiguity(input, field));
    items.extend(emit::assertions(input, input.generics, &refusals.into_stream()));

    let warnings = applied.iter().flat_map(|field| {
        [
            strategy::warn_if_replaced(field),
            guards::warn_if_replaced(input, field),
            strategy::warn_if_read_by_serde(input, field),
        ]
    });
    let mut output = emit::scope(input, items);
    output.extend(emit::warnings(
        input,
        &warnings.flatten().chain([orms::warnings(input)]).into_stream(),
    ));
    output
}
