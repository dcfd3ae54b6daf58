//! `AsChangeset` on a DTO.

use diesel::prelude::*;
use optional_values::OptionalFields;
use serde_json::json;

use crate::from;

diesel::table! {
    contacts (id) {
        id -> BigInt,
        last_name -> Text,
        parent -> Nullable<BigInt>,
    }
}

#[derive(OptionalFields, AsChangeset)]
#[diesel(table_name = contacts)]
#[allow(clippy::option_option)]
struct Update {
    #[optional(not_null)]
    last_name: Option<String>,
    parent: Option<Option<i64>>,
}

#[test]
fn null_is_set_and_unspecified_is_not() {
    let connection = &mut SqliteConnection::establish(":memory:").unwrap();
    for setup in [
        "CREATE TABLE contacts (id INTEGER PRIMARY KEY, last_name TEXT NOT NULL, parent INTEGER)",
        "INSERT INTO contacts VALUES (1, 'Byron', 2)",
    ] {
        diesel::sql_query(setup).execute(connection).unwrap();
    }
    for (body, updated, last_name, parent) in [
        (json!({}), None, "Byron", Some(2_i64)),
        (json!({"last_name": "King"}), Some(1), "King", Some(2)),
        (json!({"parent": null}), Some(1), "King", None),
    ] {
        let statement = diesel::update(contacts::table.find(1)).set(from::<Update>(body));
        assert_eq!(statement.execute(connection).optional_empty_changeset(), Ok(updated));
        assert_eq!(contacts::table.first(connection), Ok((1_i64, last_name.to_owned(), parent)));
    }
}
