//! How the databases differ in their names.

use alloc::format;
use alloc::string::String;

use super::library::Database;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    MySql,
    Postgres,
    Sqlite,
    /// `Any`, which does not say what it is connected to, or a driver of another crate.
    Unknown,
}

impl Dialect {
    pub(super) fn of<DB: Database>() -> Self {
        match DB::NAME {
            "MySQL" => Self::MySql,
            "PostgreSQL" => Self::Postgres,
            "SQLite" => Self::Sqlite,
            _ => Self::Unknown,
        }
    }

    /// How many of `columns` are `name`, as the database compares them.
    pub(super) fn count(self, name: &str, columns: &[String]) -> usize {
        let is_same = |other: &&String| {
            *other == name || self != Self::Postgres && other.eq_ignore_ascii_case(name)
        };
        columns.iter().filter(is_same).count()
    }

    pub(super) fn quoted(self, name: &str) -> String {
        let quote = if self == Self::MySql { "`" } else { "\"" };
        format!("{quote}{}{quote}", name.replace(quote, &quote.repeat(2)))
    }
}

#[test]
fn a_quote_in_a_name_is_doubled() {
    assert_eq!(Dialect::Postgres.quoted("a\"b`"), "\"a\"\"b`\"");
    assert_eq!(Dialect::MySql.quoted("a\"b`"), "`a\"b```");
}
