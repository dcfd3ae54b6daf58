//! `#[serde(..)]`: the one reader that all the derives share.

use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, ExprPath, Lifetime, LitStr, Result, Token, WherePredicate, parse_quote_spanned,
};

use super::case::{self, Case};
use super::{Flag, Item, for_each_item};
use crate::diagnostics::Diagnostics;

/// A setting that can differ between writing and reading.
pub(crate) struct Sided<T> {
    pub(crate) write: Option<T>,
    pub(crate) read: Option<T>,
}

impl<T> Default for Sided<T> {
    fn default() -> Self {
        Self { write: None, read: None }
    }
}

pub(crate) type Bounds = Punctuated<WherePredicate, Token![,]>;

/// `default`, or `default = "path"`.
pub(crate) struct Fallback {
    pub(crate) span: proc_macro2::Span,
    pub(crate) function: Option<ExprPath>,
}

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) rename: Sided<String>,
    pub(crate) rename_all: Sided<Case>,
    pub(crate) rename_all_fields: Sided<Case>,
    pub(crate) bound: Sided<Bounds>,
    pub(crate) default: Option<Fallback>,
    pub(crate) deny_unknown_fields: Flag,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) transparent: Flag,
    pub(crate) expecting: Option<LitStr>,
}

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) rename: Sided<String>,
    pub(crate) aliases: Vec<String>,
    pub(crate) bound: Sided<Bounds>,
    pub(crate) with: Sided<ExprPath>,
    pub(crate) default: Option<Fallback>,
    pub(crate) flatten: Flag,
    pub(crate) skip_serializing: Flag,
    pub(crate) skip_deserializing: Flag,
    pub(crate) skip_serializing_if: Option<ExprPath>,
    /// Empty for a bare `borrow`, which takes every lifetime of the type.
    pub(crate) borrow: Option<Punctuated<Lifetime, Token![+]>>,
}

#[derive(Default)]
pub(crate) struct Variant {
    pub(crate) rename: Sided<String>,
    pub(crate) rename_all: Sided<Case>,
    pub(crate) aliases: Vec<String>,
    pub(crate) skip_serializing: Flag,
    pub(crate) skip_deserializing: Flag,
}

impl Variant {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "serde", errors, &mut |item| match item.name.as_str() {
            "rename" => sided(item, &mut this.rename, text),
            "rename_all" => sided(item, &mut this.rename_all, case::rule),
            "alias" => item.string().map(|alias| this.aliases.push(alias.value())),
            "skip" => item
                .flag(&mut this.skip_serializing)
                .and_then(|()| item.flag(&mut this.skip_deserializing)),
            "skip_serializing" => item.flag(&mut this.skip_serializing),
            "skip_deserializing" => item.flag(&mut this.skip_deserializing),
            // `other` is not passed on. On a patch, it would let an unknown tag replace the value.
            "other" => Ok(()),
            _ => Err(item.unknown(
                "patched variant",
                "`rename`, `rename_all`, `alias`, `other`, `skip`, `skip_serializing` or \
                 `skip_deserializing`; put any other on the variant's field",
            )),
        });
        this
    }
}

impl Container {
    /// `of_any_style` is true for the derives that also take newtypes and enums.
    pub(crate) fn parse(attrs: &[Attribute], of_any_style: bool, errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "serde", errors, &mut |item| {
            match item.name.as_str() {
            "rename" => sided(item, &mut this.rename, text),
            "rename_all" => sided(item, &mut this.rename_all, case::rule),
            "bound" => sided(item, &mut this.bound, bounds),
            "default" => fallback(item, &mut this.default),
            "deny_unknown_fields" => item.flag(&mut this.deny_unknown_fields),
            "tag" => item.set(&mut this.tag, item.string()?),
            "expecting" => item.set(&mut this.expecting, item.string()?),
            "rename_all_fields" if of_any_style => sided(item, &mut this.rename_all_fields, case::rule),
            "content" if of_any_style => item.set(&mut this.content, item.string()?),
            "transparent" if of_any_style => item.flag(&mut this.transparent),
            "untagged" if of_any_style => Err(item.error(
                "a patch must name its variant; give this enum a tag, or remove the derive and \
                 replace it whole",
            )),
            // Serde is always reached through the runtime crate.
            "crate" => item.string().map(drop),
            name @ ("from" | "try_from" | "into" | "remote" | "transparent") => {
                Err(item.error(format_args!(
                    "`#[serde({name})]` puts another type on the wire, so these fields would not \
                     be the ones sent; put this derive on that type instead"
                )))
            }
            _ => Err(item.unknown(
                "struct",
                "`rename`, `rename_all`, `bound`, `default`, `deny_unknown_fields`, `tag`, \
                 `expecting` or `crate`",
            )),
        }
        });
        this
    }
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "serde", errors, &mut |item| match item.name.as_str() {
            "rename" => sided(item, &mut this.rename, text),
            "alias" => item.string().map(|alias| this.aliases.push(alias.value())),
            "bound" => sided(item, &mut this.bound, bounds),
            "with" | "serialize_with" | "deserialize_with" => codec(item, &mut this.with),
            "default" => fallback(item, &mut this.default),
            "flatten" => item.flag(&mut this.flatten),
            "skip" => item
                .flag(&mut this.skip_serializing)
                .and_then(|()| item.flag(&mut this.skip_deserializing)),
            "skip_serializing" => item.flag(&mut this.skip_serializing),
            "skip_deserializing" => item.flag(&mut this.skip_deserializing),
            "skip_serializing_if" => item.code(&mut this.skip_serializing_if),
            "borrow" if item.is_bare() => item.set(&mut this.borrow, Punctuated::new()),
            "borrow" => item.set(
                &mut this.borrow,
                item.string()?.parse_with(Punctuated::parse_separated_nonempty)?,
            ),
            _ => Err(item.unknown(
                "field",
                "`rename`, `alias`, `bound`, `with`, `serialize_with`, `deserialize_with`, \
                 `default`, `flatten`, `skip`, `skip_serializing`, `skip_deserializing`, \
                 `skip_serializing_if` or `borrow`",
            )),
        });
        this
    }
}

/// Reads `with`, `serialize_with` or `deserialize_with`.
pub(super) fn codec(item: &Item<'_>, slot: &mut Sided<ExprPath>) -> Result<()> {
    match item.name.as_str() {
        "serialize_with" => item.code(&mut slot.write),
        "deserialize_with" => item.code(&mut slot.read),
        _ => {
            let mut module = None::<ExprPath>;
            item.code(&mut module)?;
            item.set(&mut slot.write, parse_quote_spanned!(item.span()=> #module::serialize))?;
            item.set(&mut slot.read, parse_quote_spanned!(item.span()=> #module::deserialize))
        }
    }
}

pub(super) fn fallback(item: &Item<'_>, slot: &mut Option<Fallback>) -> Result<()> {
    let mut function = None;
    if !item.is_bare() {
        item.code(&mut function)?;
    }
    item.set(slot, Fallback { span: item.span(), function })
}

/// Reads `name = ".."` or `name(serialize = "..", deserialize = "..")`.
fn sided<T>(
    item: &Item<'_>,
    slot: &mut Sided<T>,
    parse: impl Fn(&LitStr) -> Result<T>,
) -> Result<()> {
    if !item.meta.input.peek(syn::token::Paren) {
        let literal = item.string()?;
        item.set(&mut slot.write, parse(&literal)?)?;
        return item.set(&mut slot.read, parse(&literal)?);
    }
    let sides = syn::meta::parser(|meta| {
        let side = if meta.path.is_ident("serialize") {
            &mut slot.write
        } else if meta.path.is_ident("deserialize") {
            &mut slot.read
        } else {
            return Err(meta.error("write `serialize = \"..\"` or `deserialize = \"..\"`"));
        };
        item.set(side, parse(&meta.value()?.parse()?)?)
    });
    sides.parse2(item.parenthesized()?)
}

fn bounds(text: &LitStr) -> Result<Bounds> {
    text.parse_with(Punctuated::parse_terminated)
}

#[expect(clippy::unnecessary_wraps, reason = "it is passed as the other parsers are")]
fn text(literal: &LitStr) -> Result<String> {
    Ok(literal.value())
}
