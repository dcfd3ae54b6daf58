//! Collects errors and warnings, so that one run reports them all.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::gather::Gather;

#[derive(Default)]
pub(crate) struct Diagnostics {
    errors: Vec<syn::Error>,
    warnings: TokenStream,
}

impl Diagnostics {
    pub(crate) fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.push(syn::Error::new(span, message));
    }

    /// Reports `message` at the second of two attributes, if both are there.
    pub(crate) fn conflict(&mut self, first: Option<Span>, second: Option<Span>, message: &str) {
        if let (Some(_), Some(span)) = (first, second) {
            self.at(span, message);
        }
    }

    /// A macro can warn only by using something deprecated. `span` must be one of the user's, as
    /// the compiler says nothing about a derive's own tokens.
    pub(crate) fn warn(&mut self, span: Span, message: impl Display) {
        let note = message.to_string();
        self.warnings.extend(quote_spanned! {span=>
            const _: () = {
                #[deprecated(note = #note)]
                const fn optional_values() {}
                optional_values();
            };
        });
    }

    /// The number of errors.
    pub(crate) fn count(&self) -> usize {
        self.errors.len()
    }

    pub(crate) fn into_tokens(self, with_warnings: bool) -> TokenStream {
        let errors = self.errors.into_iter().map(syn::Error::into_compile_error);
        errors.chain(with_warnings.then_some(self.warnings)).into_stream()
    }
}
