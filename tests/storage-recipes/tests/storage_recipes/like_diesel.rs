//! For a model whose fields have all changed, a changeset gives the SQL that Diesel's own derive gives.
//!
//! `.ci/oldest` runs this file on the oldest Diesel that we name too, under `cfg(earlier_versions)`.
#![allow(clippy::ref_option_ref, reason = "Diesel's derive borrows each field")]
#![allow(deprecated, reason = "the older attributes are tested")]

use diesel::pg::Pg;
use diesel::prelude::*;
use diesel::sql_types::Text;
use optional_values::Changeset;

diesel::table! {
    items (n) {
        n -> Integer,
        id -> Integer,
        a -> Nullable<Text>,
        b -> Nullable<Text>,
        old -> Text,
        new -> Text,
        value -> Text,

    }
}

/// It is an expression by value, but not by reference.
#[derive(Debug)]
pub(crate) struct Upper(String);

impl From<&str> for Upper {
    fn from(text: &str) -> Self {
        Self(text.to_uppercase())
    }
}

impl diesel::expression::AsExpression<diesel::sql_types::Nullable<Text>> for Upper {
    type Expression = diesel::dsl::AsExprOf<String, diesel::sql_types::Nullable<Text>>;

    fn as_expression(self) -> Self::Expression {
        self.0.into_sql::<diesel::sql_types::Nullable<Text>>()
    }
}

/// The statement with its values. A value and `Some` of it are sent alike, so both are shown alike.
macro_rules! sql {
    ($changes:expr) => {
        diesel::debug_query::<Pg, _>(&diesel::update(items::table).set($changes))
            .to_string()
            .replace("Some(", "")
            .replace(')', "")
    };
}

/// A test for each model. A field has its old and its new value after its type.
macro_rules! like_diesel {
    ($(
        $(#[cfg($condition:meta)])?
        fn $test:ident: $(#[$($on_struct:tt)*])* $(<$($lifetime:lifetime),*>)? {
            $($(#[$($on_field:tt)*])* $field:ident: [$($ty:tt)*] = $old:expr => $new:expr,)*
        }
    )*) => {$(
        $(#[cfg($condition)])?
        #[test]
        fn $test() {
            #[derive(AsChangeset, Changeset)]
            #[changeset(diesel)]
            $(#[$($on_struct)*])*
            #[allow(dead_code)]
            struct Item $(<$($lifetime),*>)? { $($(#[$($on_field)*])* $field: $($ty)*,)* }

            let (old, new) = (Item { $($field: $old),* }, Item { $($field: $new),* });
            let changes = ItemChangeset::between(&old, &new);
            let by_reference = sql!(&changes);
            assert_eq!(by_reference, sql!(changes));
            assert_eq!(by_reference, sql!(new));
        }
    )*};
}

like_diesel! {
    fn the_default_table_and_key: { id: [i32] = 1 => 2, n: [i32] = 1 => 2, }
    fn a_composite_key: #[diesel(table_name = items, primary_key(n, a))] {
        n: [i32] = 1 => 2, id: [i32] = 1 => 2, a: [Option<String>] = None => Some("a".into()),
    }
    fn the_last_of_two_keys: #[diesel(primary_key(id))] #[diesel(primary_key(n))] { n: [i32] = 1 => 2, id: [i32] = 1 => 2, }
    fn column_names: #[diesel(table_name = self::items)] {
        #[diesel(column_name = id)] key: [i32] = 1 => 2,
        #[diesel(column_name = "n")] id: [i32] = 1 => 2,
        #[diesel(column_name = a)] #[diesel(column_name = b)] note: [&'static str] = "" => "b",
    }
    fn the_older_attributes: #[table_name = "items"] #[primary_key(n)] #[changeset_options(treat_none_as_null = "true")] {
        n: [i32] = 1 => 2, id: [i32] = 1 => 2, #[column_name = "b"] a: [Option<&'static str>] = Some("b") => None,
    }
    fn none_as_null: #[diesel(treat_none_as_null = true)] { a: [Option<&'static str>] = Some("a") => None, }
    fn two_lifetimes: <'a, 'b> { a: [&'a str] = "" => "a", b: [&'b str] = "" => "b", }
    fn a_lifetime_that_only_the_key_has: #[diesel(primary_key(a))] <'a> { a: [&'a str] = "" => "a", n: [i32] = 1 => 2, }
    fn conversions: {
        #[diesel(serialize_as = String)] a: [&'static str] = "" => "a",
        #[diesel(serialize_as = String)] b: [Option<&'static str>] = None => Some("b"),
    }
    fn a_conversion_of_the_whole_option: #[diesel(treat_none_as_null = true)] {
        #[diesel(serialize_as = Option<String>)] a: [Option<String>] = Some("a".into()) => None,
    }
    fn a_conversion_to_an_owned_expression: {
        #[diesel(serialize_as = Upper)] a: [&'static str] = "" => "a",
    }
    fn settings_for_other_derives: #[diesel(treat_none_as_default_value = false, belongs_to(Upper), check_for_backend(Pg))] {
        #[diesel(serialize_as = String)] a: [Option<&'static str>] = None => Some("a"),
        #[diesel(sql_type = Text, deserialize_as = String, select_expression = items::b, select_expression_type = items::b)]
        b: [&'static str] = "" => "b",
    }
    #[cfg(not(earlier_versions))]
    fn newer_settings_of_a_field: #[diesel(base_query = items::table, base_query_type = items::table)] {
        #[diesel(skip_update)] n: [i32] = 1 => 2,
        #[diesel(skip_insertion, treat_none_as_null = true)] a: [Option<&'static str>] = Some("a") => None,
        #[diesel(treat_none_as_default_value = false, serialize_as = String)] b: [Option<&'static str>] = None => Some("b"),
    }
}

#[test]
#[cfg(not(earlier_versions))]
fn an_embedded_struct() {
    #[derive(AsChangeset, Changeset)]
    #[diesel(table_name = items)]
    #[changeset(diesel)]
    struct Texts {
        a: &'static str,
    }
    #[derive(AsChangeset, Changeset)]
    #[changeset(diesel)]
    struct Item {
        n: i32,
        #[diesel(embed)]
        texts: Texts,
    }
    let [old, new] = [(1, ""), (2, "a")].map(|(n, a)| Item { n, texts: Texts { a } });
    assert_eq!(sql!(ItemChangeset::between(&old, &new)), sql!(new));
}

#[test]
fn a_key_and_a_skipped_field_are_not_columns_to_write() {
    #[derive(Changeset)]
    #[diesel(primary_key(n, id))]
    #[changeset(diesel, values = dyn std::fmt::Debug)]
    struct Item<T> {
        n: i32,
        id: i32,
        #[diesel(column_name = b)]
        #[changeset(attribute(diesel(serialize_as = Upper)))]
        a: &'static str,
        #[changeset(attribute(diesel(skip_update)))]
        computed: T,
    }
    let between = |a| {
        ItemChangeset::between(
            &Item { n: 1, id: 1, a: "a", computed: 1 },
            &Item { n: 2, id: 2, a, computed: 2 },
        )
    };
    assert!(between("a").is_empty() && between("a").columns().is_empty());
    assert_eq!(format!("{:?}", between("b").columns()), r#"[("b", "b")]"#);
    assert_eq!(sql!(between("b")), r#"UPDATE "items" SET "b" = $1 -- binds: ["B"]"#);
}

/// Diesel's `Insertable` converts the whole `Option` under this setting, so a model may have only that conversion.
#[test]
fn a_conversion_that_takes_none() {
    #[derive(Clone, PartialEq)]
    struct Color;
    impl From<Option<Color>> for Upper {
        fn from(color: Option<Color>) -> Self {
            color.map_or("none", |_| "red").into()
        }
    }
    #[derive(Changeset)]
    #[diesel(treat_none_as_default_value = false)]
    #[changeset(diesel)]
    struct Item {
        #[diesel(serialize_as = Upper)]
        a: Option<Color>,
    }
    assert!(
        sql!(ItemChangeset::between(&Item { a: Some(Color) }, &Item { a: None }))
            .ends_with(r#"["NONE"]"#)
    );
}

mod with_columns_in_scope {
    #[allow(unused_imports, clippy::wildcard_imports)]
    use super::items::dsl::*;

    #[derive(optional_values::Changeset)]
    #[diesel(table_name = super::items)]
    #[changeset(diesel, values = dyn std::fmt::Debug)]
    #[allow(dead_code)]
    struct Item {
        #[diesel(serialize_as = super::Upper)]
        a: Option<&'static str>,
        old: String,
        new: String,
        value: String,
    }
}
