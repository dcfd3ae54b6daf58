//! `#[changeset(..)]`.

use syn::{Attribute, Ident, LitStr, Meta, Path, Type};

use super::{Flag, for_each_item};
use crate::diagnostics::Diagnostics;

#[derive(Default)]
pub(crate) struct Container {
    pub(crate) name: Option<Ident>,
    pub(crate) derives: Vec<Path>,
    pub(crate) attributes: Vec<Meta>,
    pub(crate) diesel: Flag,
    pub(crate) values: Option<Type>,
    pub(crate) krate: Option<Path>,
}

#[derive(Default)]
pub(crate) struct Field {
    pub(crate) skip: Flag,
    pub(crate) column: Option<LitStr>,
    pub(crate) attributes: Vec<Meta>,
}

impl Container {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "changeset", errors, &mut |item| match item.name.as_str() {
            "name" => item.code(&mut this.name),
            "derive" => item.list::<Path>().map(|list| this.derives.extend(list)),
            "attribute" => item.list::<Meta>().map(|list| this.attributes.extend(list)),
            "diesel" => item.flag(&mut this.diesel),
            "values" => item.set(&mut this.values, item.after_equals("dyn ToSql")?.parse()?),
            "crate" => item.code(&mut this.krate),
            _ => Err(item
                .unknown("struct", "`name`, `derive`, `attribute`, `diesel`, `values` or `crate`")),
        });
        this
    }
}

impl Field {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Diagnostics) -> Self {
        let mut this = Self::default();
        for_each_item(attrs, "changeset", errors, &mut |item| match item.name.as_str() {
            "skip" => item.flag(&mut this.skip),
            "column" => item.set(&mut this.column, item.string()?),
            "attribute" => item.list::<Meta>().map(|list| this.attributes.extend(list)),
            _ => Err(item.unknown("field", "`skip`, `column` or `attribute`")),
        });
        this
    }
}
