//! `#[optional(..)]`.

use syn::{Attribute, ExprPath, Path};

use super::serde::{Sided, codec};
use super::{Flag, for_each_item};
use crate::diagnostics::Diagnostics;

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) setters: Flag,
    /// `setters(null)`.
    pub(crate) null_setters: bool,
    pub(crate) no_serialize: Flag,
    pub(crate) no_deserialize: Flag,
    pub(crate) schemars: Flag,
    pub(crate) utoipa: Flag,
    pub(crate) ts: Flag,
    pub(crate) krate: Option<Path>,
}

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) not_null: Flag,
    pub(crate) required: Flag,
    pub(crate) with: Sided<ExprPath>,
    pub(crate) empty_as_null: Flag,
    pub(crate) untracked: Flag,
    pub(crate) nested: Flag,
    pub(crate) replace: Flag,
}

impl Container {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "optional", errors, &mut |item| {
            match item.name.as_str() {
            "setters" if item.is_bare() => item.flag(&mut this.setters),
            "setters" => {
                item.set(&mut this.setters, item.span())?;
                this.null_setters = item.parenthesized().is_ok_and(|list| list.to_string() == "null");
                this.null_setters.then_some(()).ok_or_else(|| item.error("write `setters` or `setters(null)`"))
            }
            "no_serialize" => item.flag(&mut this.no_serialize),
            "no_deserialize" => item.flag(&mut this.no_deserialize),
            "schemars" if cfg!(feature = "schemars") => item.flag(&mut this.schemars),
            "utoipa" if cfg!(feature = "utoipa") => item.flag(&mut this.utoipa),
            "ts" if cfg!(feature = "ts-rs") => item.flag(&mut this.ts),
            name @ ("schemars" | "utoipa" | "ts") => Err(item.error(format_args!(
                "add \"{}\" to the features of `optional-values` in Cargo.toml",
                if name == "ts" { "ts-rs" } else { name }
            ))),
            "crate" => item.code(&mut this.krate),
            _ => Err(item.unknown(
                "struct",
                "`setters`, `no_serialize`, `no_deserialize`, `schemars`, `utoipa`, `ts` or `crate`",
            )),
        }
        });
        this
    }
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "optional", errors, &mut |item| match item.name.as_str() {
            "not_null" => item.flag(&mut this.not_null),
            "required" => item.flag(&mut this.required),
            "with" | "serialize_with" | "deserialize_with" => codec(item, &mut this.with),
            "empty_as_null" => item.flag(&mut this.empty_as_null),
            "untracked" => item.flag(&mut this.untracked),
            "nested" => item.flag(&mut this.nested),
            "replace" => item.flag(&mut this.replace),
            _ => Err(item.unknown(
                "field",
                "`not_null`, `required`, `with`, `serialize_with`, `deserialize_with`, \
                 `empty_as_null`, `untracked`, `nested` or `replace`",
            )),
        });
        this
    }
}
