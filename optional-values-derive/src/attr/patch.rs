//! `#[patch(..)]`.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, ExprPath, Ident, Member, Meta, Path, Token, Type};

use super::serde::{Fallback, fallback};
use super::{Flag, for_each_item};
use crate::diagnostics::Diagnostics;

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) target: Option<Type>,
    pub(crate) name: Option<Ident>,
    pub(crate) derives: Vec<Path>,
    pub(crate) attributes: Vec<Meta>,
    pub(crate) no_diff: Flag,
    pub(crate) no_serialize: Flag,
    pub(crate) no_deserialize: Flag,
    pub(crate) drop_rules: Flag,
    pub(crate) ignore_null: Flag,
    /// The target is `repr(packed)`. Only `Patchable` writes this.
    pub(crate) packed: Flag,
    /// The patch is for this struct variant of its target. Only `Patchable` writes this.
    pub(crate) variant: Option<Ident>,
    /// For the patch of a struct variant: the name of the whole enum's patch. Only `Patchable`
    /// writes this.
    pub(crate) within: Option<Ident>,
    pub(crate) krate: Option<Path>,
}

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) skip: Flag,
    pub(crate) include: Flag,
    pub(crate) default: Option<Fallback>,
    pub(crate) nested: Flag,
    pub(crate) replace: Flag,
    pub(crate) replace_values: Flag,
    pub(crate) to: Option<TargetPath>,
    pub(crate) with: Option<ExprPath>,
    pub(crate) into: Flag,
    pub(crate) read_only: Flag,
    pub(crate) immutable: Flag,
    pub(crate) reset: Flag,
    pub(crate) ignore_null: Flag,
    pub(crate) fixed_keys: Flag,
    pub(crate) unguarded: Flag,
    pub(crate) keep_rules: Flag,
    pub(crate) drop_rules: Flag,
    /// This flattened field must refuse the keys of the model's skipped fields. Only `Patchable`
    /// writes this.
    pub(crate) reserves_keys: Flag,
    /// This field holds the patch for all the fields of a struct variant. Only `Patchable` writes
    /// this.
    pub(crate) variant: Flag,
    /// The model's codec swallows errors where the runtime cannot see that. Only `Patchable` writes
    /// this.
    pub(crate) hides_errors: Flag,
    /// This variant's content may be null, and no format may drop that. Only `Patchable` writes this.
    pub(crate) keeps_null: Flag,
    pub(crate) attributes: Vec<Meta>,
}

/// A field of the target, such as `size.width`.
pub(crate) struct TargetPath(pub(crate) Vec<Member>);

impl Parse for TargetPath {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        Ok(Self(Punctuated::<_, Token![.]>::parse_separated_nonempty(input)?.into_iter().collect()))
    }
}

impl Container {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "patch", errors, &mut |item| match item.name.as_str() {
            "target" => item.code(&mut this.target),
            "name" => item.code(&mut this.name),
            "derive" => item.list::<Path>().map(|list| this.derives.extend(list)),
            "attribute" => item.list::<Meta>().map(|list| this.attributes.extend(list)),
            "no_diff" => item.flag(&mut this.no_diff),
            "no_serialize" => item.flag(&mut this.no_serialize),
            "no_deserialize" => item.flag(&mut this.no_deserialize),
            "drop_rules" => item.flag(&mut this.drop_rules),
            "ignore_null" => item.flag(&mut this.ignore_null),
            "__variant" => item.code(&mut this.variant),
            "__within" => item.code(&mut this.within),
            "__packed" => item.flag(&mut this.packed),
            "crate" => item.code(&mut this.krate),
            _ => Err(item.unknown(
                "struct",
                "`target`, `name`, `derive`, `attribute`, `no_diff`, `no_serialize`, \
                 `no_deserialize`, `ignore_null`, `drop_rules` or `crate`",
            )),
        });
        this
    }

    /// The options for a struct variant's patch: those that it inherits from its enum, and then its
    /// own.
    pub(crate) fn parse_variant(
        of_enum: &[Attribute],
        own: &[Attribute],
        errors: &mut Diagnostics,
    ) -> Self {
        const SHARED: [&str; 6] = ["derive", "optional", "garde", "validate", "allow", "cfg_attr"];

        let mut this = Self { name: None, ..Self::parse(of_enum, &mut Diagnostics::default()) };
        this.attributes.retain(|meta| SHARED.iter().any(|name| meta.path().is_ident(name)));
        for_each_item(own, "patch", errors, &mut |item| match item.name.as_str() {
            "name" => item.code(&mut this.name),
            "derive" => item.list::<Path>().map(|list| this.derives.extend(list)),
            "attribute" => item.list::<Meta>().map(|list| this.attributes.extend(list)),
            "ignore_null" => item.flag(&mut this.ignore_null),
            _ => {
                Err(item
                    .unknown("struct variant", "`name`, `derive`, `attribute` or `ignore_null`"))
            }
        });
        this
    }
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "patch", errors, &mut |item| {
            match item.name.as_str() {
            "skip" => item.flag(&mut this.skip),
            "include" => item.flag(&mut this.include),
            "default" => fallback(item, &mut this.default),
            "nested" => item.flag(&mut this.nested),
            "replace" => item.flag(&mut this.replace),
            "replace_values" => item.flag(&mut this.replace_values),
            "into" => item.flag(&mut this.into),
            "read_only" => item.flag(&mut this.read_only),
            "immutable" => item.flag(&mut this.immutable),
            "reset" => item.flag(&mut this.reset),
            "ignore_null" => item.flag(&mut this.ignore_null),
            "fixed_keys" => item.flag(&mut this.fixed_keys),
            "unguarded" => item.flag(&mut this.unguarded),
            "keep_rules" => item.flag(&mut this.keep_rules),
            "drop_rules" => item.flag(&mut this.drop_rules),
            "__variant" => item.flag(&mut this.variant),
            "__reserves_keys" => item.flag(&mut this.reserves_keys),
            "__hides_errors" => item.flag(&mut this.hides_errors),
            "__keeps_null" => item.flag(&mut this.keeps_null),
                "to" => item.code(&mut this.to),
            "with" => item.code(&mut this.with),
            "attribute" => item.list::<Meta>().map(|list| this.attributes.extend(list)),
            _ => Err(item.unknown(
                "field",
                "`skip`, `include`, `default`, `nested`, `replace`, `replace_values`, `fixed_keys`, \
                 `to`, `with`, `into`, `read_only`, `immutable`, `reset`, `ignore_null`, \
                 `unguarded`, `attribute`, `keep_rules` or `drop_rules`",
            )),
        }
        });
        this
    }
}
