//! `collect`, in a form that compiles faster.
//!
//! Every user builds this crate, without optimization. For each type of iterator, `collect` brings
//! size hints and specializations with it, which together made a fifth of the crate's code.

use proc_macro2::TokenStream;

pub(crate) trait Gather: Iterator + Sized {
    fn into_vec(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }

    fn into_stream(self) -> TokenStream
    where
        Self: Iterator<Item = TokenStream>,
    {
        self.into_vec().into_iter().collect()
    }
}

impl<I: Iterator> Gather for I {}
