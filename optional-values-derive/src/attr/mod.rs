//! Reads attributes: one module for each namespace, and here what they share.

pub(crate) mod case;
pub(crate) mod changeset;
pub(crate) mod optional;
pub(crate) mod patch;
pub(crate) mod serde;
pub(crate) mod sql;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Error, LitStr, Meta, Result, Token};

use crate::diagnostics::Diagnostics;
use crate::gather::Gather;

/// An attribute that takes no value: its span if the user wrote it, and otherwise `None`.
pub(crate) type Flag = Option<Span>;

/// One entry of an attribute's list, read as far as its name.
struct Item<'a> {
    name: String,
    namespace: &'a str,
    meta: ParseNestedMeta<'a>,
}

/// Calls `read` for each entry of `#[namespace(..)]`. After a bad entry it goes on with the next.
fn for_each_item(
    attrs: &[Attribute],
    namespace: &str,
    errors: &mut Diagnostics,
    read: &mut dyn FnMut(&Item<'_>) -> Result<()>,
) {
    for attr in named(attrs, namespace) {
        let list = attr.parse_nested_meta(|meta| {
            let item = Item { name: meta.path.to_token_stream().to_string(), namespace, meta };
            if let Err(error) = read(&item) {
                errors.push(error);
                skip_entry(item.meta.input)?;
            }
            Ok(())
        });
        if let Err(error) = list {
            errors.push(error);
        }
    }
}

fn skip_entry(input: ParseStream<'_>) -> Result<()> {
    while !at_end_of_entry(input) {
        input.parse::<TokenTree>()?;
    }
    Ok(())
}

fn at_end_of_entry(input: ParseStream<'_>) -> bool {
    input.is_empty() || input.peek(Token![,])
}

impl Item<'_> {
    fn span(&self) -> Span {
        self.meta.path.span()
    }

    fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.span(), message)
    }

    fn unknown(&self, place: &str, expected: &str) -> Error {
        let Self { name, namespace, .. } = self;
        self.error(format_args!(
            "unknown attribute `{name}`; on a {place}, `#[{namespace}(..)]` takes {expected}"
        ))
    }

    fn is_bare(&self) -> bool {
        at_end_of_entry(self.meta.input)
    }

    fn set<T>(&self, slot: &mut Option<T>, value: T) -> Result<()> {
        if slot.is_some() {
            return Err(self.error(format_args!("`{}` is given twice; remove one", self.name)));
        }
        *slot = Some(value);
        Ok(())
    }

    fn flag(&self, slot: &mut Flag) -> Result<()> {
        if !self.is_bare() {
            return Err(self.error(format_args!(
                "`{0}` takes no value; write `#[{1}({0})]`",
                self.name, self.namespace
            )));
        }
        self.set(slot, self.span())
    }

    fn after_equals(&self, example: &str) -> Result<ParseStream<'_>> {
        self.meta.value().map_err(|_| self.error(format_args!("write `{} = {example}`", self.name)))
    }

    fn string(&self) -> Result<LitStr> {
        self.after_equals("\"..\"")?.parse()
    }

    /// Reads `= value`. Serde wants quotes around code, so they are accepted everywhere.
    fn code<T: Parse>(&self, slot: &mut Option<T>) -> Result<()> {
        let input = self.after_equals("path")?;
        let value =
            if input.peek(LitStr) { input.parse::<LitStr>()?.parse()? } else { input.parse()? };
        self.set(slot, value)
    }

    fn parenthesized(&self) -> Result<TokenStream> {
        if !self.meta.input.peek(syn::token::Paren) {
            return Err(self.error(format_args!("write `{}(..)`", self.name)));
        }
        let content;
        syn::parenthesized!(content in self.meta.input);
        content.parse()
    }

    fn list<T: Parse>(&self) -> Result<Punctuated<T, Token![,]>> {
        Punctuated::parse_terminated.parse2(self.parenthesized()?)
    }
}

/// The attributes of one namespace.
pub(crate) fn named<'a>(
    attrs: &'a [Attribute],
    namespace: &'a str,
) -> impl Iterator<Item = &'a Attribute> {
    attrs.iter().filter(move |attr| attr.path().is_ident(namespace))
}

/// The attributes of one namespace, as tokens to put on a generated item.
pub(crate) fn copied(attrs: &[Attribute], namespace: &str) -> TokenStream {
    named(attrs, namespace).map(ToTokens::to_token_stream).into_stream()
}

/// One entry of another crate's attribute, such as `length(min = 2)` in
/// `#[validate(length(min = 2))]`.
#[derive(Clone)]
pub(crate) struct Entry {
    /// Its first word.
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) tokens: TokenStream,
}

impl Entry {
    pub(crate) fn is(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
    }

    /// Whether a flag is on: bare, or with any value but `false`.
    pub(crate) fn is_on(&self) -> bool {
        self.value().to_string() != "false"
    }

    /// What follows `name =`.
    pub(crate) fn value(&self) -> TokenStream {
        self.tokens.clone().into_iter().skip(2).collect()
    }

    /// The value as code, with or without quotes around it.
    pub(crate) fn code<T: Parse>(&self) -> Option<T> {
        let quoted = syn::parse2::<LitStr>(self.value()).and_then(|text| text.parse());
        quoted.or_else(|_| syn::parse2(self.value())).ok()
    }

    /// What is in `name(..)`.
    pub(crate) fn arguments(&self) -> TokenStream {
        match self.tokens.clone().into_iter().nth(1) {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        }
    }

    pub(crate) fn entries(&self) -> Vec<Self> {
        split(self.arguments())
    }
}

impl ToTokens for Entry {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// The entries of each `#[namespace(..)]`.
pub(crate) fn entries(attrs: &[Attribute], namespace: &str) -> Vec<Entry> {
    entries_in(attrs.iter().map(|attr| &attr.meta), namespace)
}

pub(crate) fn entries_in<'a>(
    metas: impl IntoIterator<Item = &'a Meta>,
    namespace: &str,
) -> Vec<Entry> {
    let lists = metas.into_iter().filter_map(|meta| match meta {
        Meta::List(list) if list.path.is_ident(namespace) => Some(list.tokens.clone()),
        _ => None,
    });
    lists.flat_map(split).into_vec()
}

/// The first entry of that name.
pub(crate) fn find<'a>(entries: &'a [Entry], name: &str) -> Option<&'a Entry> {
    entries.iter().find(|entry| entry.name == name)
}

/// Whether there is a `#[namespace(name)]`.
pub(crate) fn has(attrs: &[Attribute], namespace: &str, name: &str) -> bool {
    find(&entries(attrs, namespace), name).is_some()
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Splits at commas, but not at those between a type's arguments, nor after a comparison's `<`.
pub(crate) fn split(list: TokenStream) -> Vec<Entry> {
    let tokens: Vec<_> = list.into_iter().collect();
    let mut unclosed = tokens.iter().filter(|token| is_mark(token, '>')).count();
    let mut angles = 0_usize;
    let is_separator = |token: &TokenTree| {
        if is_mark(token, '<') && unclosed > angles {
            angles += 1;
        } else if is_mark(token, '>') {
            (angles, unclosed) = (angles.saturating_sub(1), unclosed - 1);
        }
        is_mark(token, ',') && angles == 0
    };
    let entry = |tokens: &[TokenTree]| {
        let first = tokens.first()?;
        Some(Entry {
            name: first.to_string(),
            span: first.span(),
            tokens: tokens.iter().cloned().collect(),
        })
    };
    tokens.split(is_separator).filter_map(entry).into_vec()
}
