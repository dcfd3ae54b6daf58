//! `#[optional(..)]`.

use syn::{Attribute, ExprPath, Path};

use super::serde::{Sided, codec};
use super::{Flag, Item, for_each_item};
use crate::diagnostics::Diagnostics;

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) setters: Flag,
    /// `setters(null)`.
    pub(crate) null_setters: bool,
    /// `setters(exact)`.
    pub(crate) exact_setters: bool,
    pub(crate) no_serialize: Flag,
    pub(crate) no_deserialize: Flag,
    pub(crate) schemars: Flag,
    pub(crate) schemars_0_8: Flag,
    pub(crate) utoipa: Flag,
    pub(crate) utoipa_5: Flag,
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
            "setters" => this.parse_setters(item),
            "no_serialize" => item.flag(&mut this.no_serialize),
            "no_deserialize" => item.flag(&mut this.no_deserialize),
            "schemars" if cfg!(feature = "schemars-1") => item.flag(&mut this.schemars),
            "schemars_0_8" if cfg!(feature = "schemars-0_8") => item.flag(&mut this.schemars_0_8),
            "utoipa" if cfg!(feature = "utoipa-6") => item.flag(&mut this.utoipa),
            "utoipa_5" if cfg!(feature = "utoipa-5") => item.flag(&mut this.utoipa_5),
            "ts" if cfg!(feature = "ts-rs") => item.flag(&mut this.ts),
            name @ ("schemars" | "schemars_0_8" | "utoipa" | "utoipa_5" | "ts") => {
                Err(item.error(missing_feature(name)))
            }
            "crate" => item.code(&mut this.krate),
            _ => Err(item.unknown(
                "struct",
                "`setters`, `no_serialize`, `no_deserialize`, `schemars`, `schemars_0_8`, `utoipa`, \
                 `utoipa_5`, `ts` or `crate`",
            )),
        }
        });
        this
    }

    fn parse_setters(&mut self, item: &Item<'_>) -> syn::Result<()> {
        item.set(&mut self.setters, item.span())?;
        let options = item.parenthesized().map(super::split).unwrap_or_default();
        let has = |name| options.iter().any(|option| option.tokens.to_string() == name);
        (self.null_setters, self.exact_setters) = (has("null"), has("exact"));
        let known = usize::from(self.null_setters) + usize::from(self.exact_setters);
        if known == 0 || known < options.len() {
            return Err(item.error(
                "write `setters`, `setters(null)`, `setters(exact)` or `setters(null, exact)`",
            ));
        }
        Ok(())
    }
}

/// What to say about a schema option whose feature is off.
fn missing_feature(option: &str) -> String {
    let (feature, versions) = match option {
        "schemars" => ("schemars", Some(("schemars 1", "0.8", "schemars_0_8", "schemars-0_8"))),
        "schemars_0_8" => ("schemars-0_8", Some(("schemars 0.8", "1", "schemars", "schemars"))),
        "utoipa" => ("utoipa", Some(("utoipa 6", "5", "utoipa_5", "utoipa-5"))),
        "utoipa_5" => ("utoipa-5", Some(("utoipa 5", "6", "utoipa", "utoipa"))),
        _ => ("ts-rs", None),
    };
    let advice = format!("add \"{feature}\" to the features of `optional-values` in Cargo.toml");
    let Some((library, other_version, other_option, other_feature)) = versions else {
        return advice;
    };
    format!(
        "{advice}. That is for {library}; for version {other_version}, write \
         `#[optional({other_option})]` and add \"{other_feature}\""
    )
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
