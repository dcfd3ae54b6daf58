//! `#[sql(..)]`.

use syn::{Attribute, LitStr, Type};

use super::{Flag, for_each_item};
use crate::diagnostics::Diagnostics;

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) column: Option<LitStr>,
    pub(crate) skip: Flag,
    pub(crate) json: Flag,
    pub(crate) merge: Flag,
    pub(crate) bind: Option<Type>,
    pub(crate) flatten: Flag,
    pub(crate) prefix: Option<LitStr>,
}

pub(crate) fn refuse_on_struct(attrs: &[Attribute], errors: &mut Diagnostics) {
    for_each_item(attrs, "sql", errors, &mut |item| {
        Err(item.error("`#[sql(..)]` goes on a field; the table is named in the query"))
    });
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "sql", errors, &mut |item| match item.name.as_str() {
            "column" => item.set(&mut this.column, item.string()?),
            "skip" => item.flag(&mut this.skip),
            "json" => item.flag(&mut this.json),
            "merge" => item.flag(&mut this.merge),
            "bind" => item.code(&mut this.bind),
            "flatten" => item.flag(&mut this.flatten),
            "prefix" => item.set(&mut this.prefix, item.string()?),
            _ => Err(item.unknown(
                "field",
                "`column`, `skip`, `json`, `merge`, `bind`, `flatten` or `prefix`",
            )),
        });
        this
    }
}
