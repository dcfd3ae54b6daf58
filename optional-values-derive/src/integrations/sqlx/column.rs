//! Where a field is stored, by our attributes and by those of sqlx 0.9's `FromRow`.

use std::collections::HashMap;

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Generics, LitStr, Member, Type};

use super::LIBRARY;
use crate::attr::{self, Entry, find};
use crate::diagnostics::Diagnostics;
use crate::model::{Field, Input, TAG};
use crate::{strategy, types};

#[expect(clippy::large_enum_variant, reason = "one is held at a time")]
pub(super) enum Destination {
    Column(Column),
    /// The columns of a nested patch, with a prefix.
    Columns(String),
}

pub(super) struct Column {
    pub(super) name: String,
    /// Whether `FromRow`'s attributes gave the name.
    is_renamed: bool,
    pub(super) json: JsonStorage,
    /// The type that `FromRow` reads, and converts from.
    pub(super) try_from: Option<(Type, proc_macro2::Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum JsonStorage {
    No,
    /// Null is SQL's NULL.
    Nullable,
    /// Null is JSON's `null`, which is all that `#[sqlx(json)]` can read as `None`.
    NotNull,
}

fn text(entry: &Entry) -> Option<String> {
    syn::parse2::<LitStr>(entry.value()).ok().map(|text| text.value())
}

/// A field that a patch does not apply is not stored either, unless it names a column.
pub(super) fn is_stored(field: &Field<'_>) -> bool {
    let is_unread = attr::has(field.attrs, "sqlx", "skip");
    field.sql.skip.is_none() && (field.sql.column.is_some() || field.is_applied() && !is_unread)
}

/// Whether a model's field that its patch leaves out is stored in a column.
pub(super) fn has_column(field: &Field<'_>) -> bool {
    field.sql.skip.is_none() && !attr::has(field.attrs, "sqlx", "skip") && field.ident != TAG
}

/// The span of `#[sqlx(try_from)]`, if the field has that and no `#[sql(bind)]` to say what to
/// store.
fn unanswered_conversion(field: &Field<'_>) -> Option<Entry> {
    find(&attr::entries(field.attrs, "sqlx"), "try_from")
        .filter(|_| field.sql.bind.is_none())
        .cloned()
}

/// Whether a flattened field's columns belong to another type, so that the field cannot be stored.
/// An `Option` is stored as it is, because `try_from` is the only way in which `FromRow` can
/// flatten one.
pub(super) fn is_unconverted(field: &Field<'_>) -> bool {
    let is_optional =
        types::nullable_inner(&field.ty).is_some() && field.optional.not_null.is_none();
    unanswered_conversion(field).is_some() && !is_optional
}

pub(super) fn destination(
    input_attrs: &[syn::Attribute],
    field: &Field<'_>,
) -> Option<Destination> {
    let (sql, theirs) = (&field.sql, attr::entries(field.attrs, "sqlx"));
    let is_one_column =
        sql.column.is_some() || sql.merge.is_some() || find(&theirs, "json").is_some();
    let is_spread =
        field.is_flattened() || field.is_content() || find(&theirs, "flatten").is_some();
    if sql.flatten.is_some() || is_spread && !is_one_column {
        return Some(Destination::Columns(
            sql.prefix.as_ref().map(LitStr::value).unwrap_or_default(),
        ));
    }
    let own = match strategy::target_path(field).as_slice() {
        [Member::Named(name)] => Some(name.unraw().to_string()),
        _ => None,
    };
    let case = find(&attr::entries(input_attrs, "sqlx"), "rename_all").and_then(text);
    let renamed = find(&theirs, "rename").and_then(text).or_else(|| recased(own.as_ref()?, &case?));
    let json = match find(&theirs, "json") {
        Some(json) if json.arguments().is_empty() => JsonStorage::NotNull,
        None if sql.json.is_none() => JsonStorage::No,
        _ => JsonStorage::Nullable,
    };
    let try_from = unanswered_conversion(field).and_then(|entry| Some((entry.code()?, entry.span)));
    let is_renamed = sql.column.is_none() && renamed.is_some();
    let name = sql.column.as_ref().map(LitStr::value).or(renamed).or(own)?;
    Some(Destination::Column(Column { name, is_renamed, json, try_from }))
}

/// Changes a name's case with `heck`, as sqlx does. Serde splits words a little differently.
fn recased(name: &str, case: &str) -> Option<String> {
    use heck::{ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

    Some(match case {
        "lowercase" => name.to_lowercase(),
        "UPPERCASE" => name.to_uppercase(),
        "snake_case" => name.to_snake_case(),
        "SCREAMING_SNAKE_CASE" => name.to_shouty_snake_case(),
        "kebab-case" => name.to_kebab_case(),
        "camelCase" => name.to_lower_camel_case(),
        "PascalCase" => name.to_upper_camel_case(),
        _ => return None,
    })
}

pub(super) fn check(input: &mut Input<'_>, errors: &mut Diagnostics) {
    attr::sql::refuse_on_struct(input.attrs, errors);
    let options = LIBRARY.of_struct(input.attrs, errors);
    if let Some(case) = find(&options, "rename_all")
        .filter(|case| text(case).and_then(|case| recased("a", &case)).is_none())
    {
        errors.warn(
            case.span,
            "this crate does not know this `rename_all` rule; name each column with \
             `#[sql(column = \"..\")]`",
        );
    }
    let (attrs, generics, has_target) = (input.attrs, input.generics, input.patch.target.is_some());
    let mut columns = HashMap::new();
    input.check_fields(errors, |field, errors| {
        LIBRARY.of_field(field.attrs, errors);
        if !is_stored(field) {
            return;
        }
        let destination = destination(attrs, field);
        let is_spread = matches!(destination, Some(Destination::Columns(_)));
        check_attributes(field, has_target, is_spread, errors);
        if let Some(conversion) = unanswered_conversion(field) {
            warn_of_conversion(field, is_spread, conversion.span, errors);
        }
        if let Some(problem) = why_unstorable(field, destination.as_ref(), generics) {
            errors.at(field.ident.span(), problem);
        } else if let Some(Destination::Column(Column { name, is_renamed, .. })) = destination {
            let problem = "another field has this column; change `#[sql(column)]`, or skip one";
            match columns.insert(name, is_renamed) {
                None => {}
                Some(false) if !is_renamed => errors.at(field.ident.span(), problem),
                // A warning is enough, because `push_set` refuses such a patch at run time.
                Some(_) => errors.warn(field.ident.span(), problem),
            }
        }
    });
}

/// Warns where `FromRow` converts a field and we cannot convert it back. We can do that only for a
/// single, plain column.
fn warn_of_conversion(
    field: &Field<'_>,
    is_spread: bool,
    span: proc_macro2::Span,
    errors: &mut Diagnostics,
) {
    if is_spread {
        let outcome = if is_unconverted(field) { "is refused" } else { "is stored unconverted" };
        errors.warn(
            span,
            format_args!(
                "`FromRow` reads these columns as another type, so a patch of them {outcome}; \
                 name the type to store with `#[sql(bind = Type)]`, even if that is the patch's \
                 own type, or add `#[sql(skip)]`"
            ),
        );
    } else if field.sql.merge.is_some() {
        errors.warn(
            span,
            "`FromRow` converts this column, but a merge cannot; if its JSON is that of the field, add \
             `#[allow(deprecated)]` to the struct, and otherwise write `#[sql(skip)]`",
        );
    }
}

fn why_unstorable(
    field: &Field<'_>,
    destination: Option<&Destination>,
    generics: &Generics,
) -> Option<&'static str> {
    let is_parameter = types::is_parameter(types::pointee(&field.ty), generics);
    match destination {
        _ if !field.is_deserialized()
            && field.sql.column.is_none()
            && field.patch.include.is_none() =>
        {
            Some(
                "serde hides this field from clients; add `#[sql(skip)]`, or \
             `#[sql(column = \"..\")]` to store it",
            )
        }
        None => Some(
            "`to` does not name a single field, so the column's name is not known; add \
         `#[sql(column = \"..\")]`",
        ),
        Some(Destination::Columns(_)) => None,
        Some(_) if field.nested().is_some() && field.sql.merge.is_none() => Some(
            "a nested patch holds only a part of its value, and would overwrite the whole column; \
             add `#[sql(merge)]` for a JSON column, `#[sql(flatten)]` to give its fields columns \
             of their own, or `#[sql(skip)]`",
        ),
        Some(_) if field.is_unmarked() && is_parameter => Some(
            "a type parameter could be a partial patch; add `#[patch(replace)]` to overwrite the \
             whole column",
        ),
        Some(Destination::Column(Column { name, .. })) => {
            (name.is_empty() || name.contains('\0')).then_some("this is not a column's name")
        }
    }
}

fn check_attributes(
    field: &Field<'_>,
    has_target: bool,
    is_spread: bool,
    errors: &mut Diagnostics,
) {
    let (sql, patch) = (&field.sql, &field.patch);
    let as_one_column = sql.column.as_ref().map(Spanned::span).or(sql.json).or(sql.merge);
    errors.conflict(
        sql.flatten,
        as_one_column,
        "a flattened field has no column of its own; remove this",
    );
    errors.conflict(
        sql.merge,
        sql.bind.as_ref().map(Spanned::span),
        "`merge` always stores JSON, so it cannot be combined with `bind`; remove one",
    );
    if let (Some(prefix), None) = (&sql.prefix, sql.flatten) {
        errors.at(
            prefix.span(),
            "`prefix` is for the columns of a nested patch; write `#[sql(flatten, prefix = \
             \"..\")]`",
        );
    }
    if let (Some(span), None) = (sql.merge, field.nested()) {
        errors.at(
            span,
            "`merge` is for a field that is merged; add `#[patch(nested)]`, or write `json` to \
             replace it",
        );
    }
    if let (Some(span), None) = (patch.with.as_ref().map(Spanned::span).or(patch.into), &sql.bind) {
        errors.at(
            span,
            "name what this converter returns with `#[sql(bind = Type)]`, or add `#[sql(skip)]`",
        );
    }
    match patch.reset {
        Some(span) if !has_target => errors.at(
            span,
            "`reset` needs to know the model, to find the type of the default; add \
             `#[patch(target = Model)]` and derive `Patch`",
        ),
        Some(span) if is_spread && field.nested().is_some() => errors.at(
            span,
            "a nested value's default cannot be spread over its columns; put `reset` on its \
             fields, or add `#[sql(skip)]`",
        ),
        _ => {}
    }
}
