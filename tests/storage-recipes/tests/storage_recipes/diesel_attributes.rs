//! What becomes of each of Diesel's attributes in a changeset.
#![allow(clippy::ref_option_ref, reason = "Diesel's derive borrows each field")]

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use optional_values::{Changeset, OptionalFields};

diesel::table! {
    shop_items (code) {
        code -> Integer,
        id -> Integer,
        a -> Nullable<Text>,
        b -> Nullable<Text>,
    }
}

type Row = (i32, i32, Option<String>, Option<String>);

/// Runs an update on the row `(1, 1, 'a', 'b')`, and gives the row as SQL would spell it.
macro_rules! after {
    ($changeset:expr) => {{
        let connection = &mut SqliteConnection::establish(":memory:").unwrap();
        let setup = "CREATE TABLE shop_items (code INTEGER, id INTEGER, a TEXT, b TEXT);
                     INSERT INTO shop_items VALUES (1, 1, 'a', 'b')";
        connection.batch_execute(setup).unwrap();
        diesel::update(shop_items::table).set($changeset).execute(connection).unwrap();
        let (code, id, a, b): Row = shop_items::table.first(connection).unwrap();
        format!("{code} {id} {} {}", a.as_deref().unwrap_or("NULL"), b.as_deref().unwrap_or("NULL"))
    }};
}

#[derive(Clone, PartialEq)]
struct Color(&'static str);

impl From<Color> for String {
    fn from(color: Color) -> Self {
        color.0.into()
    }
}

#[test]
fn the_table_is_named_after_the_model_and_its_primary_key_is_not_written() {
    #[derive(Changeset)]
    #[diesel(primary_key(code))]
    #[changeset(diesel)]
    struct ShopItem {
        code: i32,
        id: i32,
        #[diesel(column_name = b)]
        note: Option<String>,
    }
    let old = ShopItem { code: 1, id: 1, note: Some("b".into()) };
    assert_eq!(
        after!(ShopItemChangeset::between(&old, &ShopItem { code: 2, id: 3, note: None })),
        "1 3 a NULL"
    );
}

#[test]
fn treat_none_as_null_clears_nothing_that_did_not_change() {
    #[derive(Changeset)]
    #[diesel(table_name = shop_items, treat_none_as_null = true)]
    #[changeset(diesel)]
    struct Item<'a> {
        #[diesel(treat_none_as_null = true)]
        a: Option<&'a str>,
        b: Option<&'a str>,
    }
    let changes =
        ItemChangeset::between(&Item { a: None, b: None }, &Item { a: None, b: Some("new") });
    assert_eq!(after!(&changes), "1 1 a new");
}

#[test]
fn serialize_as_converts_the_value_of_a_nullable_field() {
    #[derive(Clone, PartialEq)]
    struct Maybe(Option<&'static str>);
    impl From<Maybe> for Option<String> {
        fn from(maybe: Maybe) -> Self {
            maybe.0.map(String::from)
        }
    }
    #[derive(Changeset)]
    #[diesel(table_name = shop_items)]
    #[changeset(diesel)]
    struct Item {
        #[diesel(serialize_as = String)]
        a: Option<Color>,
        #[diesel(serialize_as = Option<String>)]
        b: Maybe,
    }
    let item = |a: Option<_>, b| Item { a: a.map(Color), b: Maybe(b) };
    let from_red = |new| ItemChangeset::between(&item(Some("red"), Some("red")), &new);
    assert_eq!(after!(from_red(item(Some("blue"), Some("red")))), "1 1 blue b");
    assert_eq!(after!(from_red(item(None, Some("blue")))), "1 1 NULL blue");
    assert_eq!(after!(from_red(item(Some("red"), None))), "1 1 a NULL");
}

#[test]
fn an_embedded_struct_writes_only_its_own_changes() {
    #[derive(Changeset)]
    #[diesel(table_name = shop_items)]
    #[changeset(diesel)]
    struct Texts {
        a: Option<&'static str>,
        b: Option<&'static str>,
    }
    #[derive(Changeset)]
    #[diesel(table_name = shop_items)]
    #[changeset(diesel)]
    struct Item {
        #[diesel(embed)]
        texts: Texts,
    }
    let item = |a| Item { texts: Texts { a, b: Some("stale") } };
    assert!(ItemChangeset::between(&item(None), &item(None)).is_empty());
    assert_eq!(after!(ItemChangeset::between(&item(Some("a")), &item(None))), "1 1 NULL b");
}

#[test]
fn skip_update_is_compared_but_not_written() {
    #[derive(Changeset)]
    #[diesel(table_name = shop_items)]
    #[changeset(diesel)]
    struct Item<T> {
        a: &'static str,
        #[diesel(skip_update)]
        #[changeset(column = "b")]
        computed: T,
    }
    let between =
        |a| ItemChangeset::between(&Item { a: "a", computed: 1 }, &Item { a, computed: 2 });
    assert!(between("a").is_empty() && between("a").computed == Some(2));
    assert_eq!(after!(between("new")), "1 1 new b");
}

/// What the warning about a `required` `Option` advises.
#[test]
fn a_required_double_option_clears_its_column() {
    #[derive(OptionalFields, AsChangeset)]
    #[diesel(table_name = shop_items)]
    #[allow(clippy::option_option)]
    struct Update {
        #[optional(required)]
        a: Option<Option<String>>,
    }
    assert_eq!(after!(crate::from::<Update>(serde_json::json!({"a": null}))), "1 1 NULL b");
}
