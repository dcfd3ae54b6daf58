//! Merging a patch into a JSON column, by RFC 7396, in the statement itself.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::Serialize;
use serde_json::{Map, Value};

use super::dialect::Dialect;
use super::library::Database;
use super::{Assignments, Binds, QueryBuilder};
use crate::patch::engine::Member;
use crate::path::Budget;
use crate::{Error, ErrorKind, OptionalValue, json};

/// MariaDB's limit. Beyond it, its JSON functions give NULL.
const MAX_DEPTH: usize = 31;

/// On PostgreSQL each object is a term of the expression, and binds the keys that lead to it.
const MAX_OBJECTS: usize = 500;

pub struct JsonColumn {
    pub name: &'static str,
    pub depth: Option<usize>,
    /// Whether a cleared column holds JSON's `null` in place of SQL's NULL.
    pub stores_json_null: bool,
    /// The field has no key of its own, so it is there even if the body has nothing for it.
    pub is_flattened: bool,
}

impl<DB: Database> Assignments<DB> {
    /// Merges `patch` into a JSON column. If the patch is null, the column gets what the function
    /// `null` returns.
    pub fn merge<P: Binds<'static, String, DB>, D: Serialize>(
        &mut self,
        member: Member<()>,
        column: &JsonColumn,
        patch: OptionalValue<impl Serialize>,
        null: impl FnOnce() -> Option<D>,
    ) -> Result<(), Error> {
        let Some(patch) = self.allowed(member, patch)? else { return Ok(()) };
        let (dialect, is_whole) = (Dialect::of::<DB>(), self.is_whole || patch.is_none());
        let value = match patch {
            Some(patch) => json::losses::to_lossless_value(&patch),
            None => match null() {
                None if !column.stores_json_null => return self.clear_untyped(member, column.name),
                default => json::losses::to_lossless_value(&default),
            },
        };
        let value = value.and_then(|value| {
            check(dialect, &value, column.depth.filter(|_| !is_whole)).map(|()| value)
        });
        let value = value.map_err(|error| member.locate(error))?;
        if column.is_flattened && !is_whole && value.as_object().is_some_and(Map::is_empty) {
            return Ok(());
        }

        let (name, query) = (self.begin(member, column.name)?.unwrap_or_default(), &mut self.query);
        match (value, dialect) {
            (Value::Object(patch), Dialect::Postgres) if !is_whole => {
                push_jsonb_merge::<P, DB>(query, &name, &mut Vec::new(), patch);
            }
            (patch @ Value::Object(_), _) if !is_whole => {
                // With text as the other argument, MySQL's `COALESCE` would parse the column again,
                // and round its decimals.
                let (function, empty) = match dialect {
                    Dialect::MySql => ("JSON_MERGE_PATCH", "JSON_OBJECT()"),
                    _ => ("json_patch", "'{}'"),
                };
                P::bind(
                    query.push(format_args!("{function}(COALESCE({name}, {empty}), ")),
                    patch.to_string(),
                )
                .push(")");
            }
            (value, _) => {
                let cast = if dialect == Dialect::Postgres { "::jsonb" } else { "" };
                P::bind(query, value.to_string()).push(cast);
            }
        }
        Ok(())
    }
}

fn check(dialect: Dialect, patch: &Value, merged_levels: Option<usize>) -> Result<(), Error> {
    if dialect == Dialect::Unknown {
        return Err(Error::new(
            ErrorKind::Unwritable,
            "can be merged only by the drivers of SQLite, PostgreSQL and MySQL",
        ));
    }
    Limits { dialect, objects: 0, key_bytes: 0, budget: Budget::default() }.visit(
        patch,
        0,
        Some(merged_levels.unwrap_or(usize::MAX)),
    )
}

struct Limits {
    dialect: Dialect,
    objects: usize,
    /// The length of the keys that lead to the current value.
    key_bytes: usize,
    budget: Budget,
}

impl Limits {
    /// Checks the limits for one value. `merged` is how many more levels `apply` would merge, and
    /// is `None` inside a list.
    fn visit(&mut self, value: &Value, depth: usize, merged: Option<usize>) -> Result<(), Error> {
        let exceeded = |problem| Err(Error::new(ErrorKind::LimitExceeded, problem));
        match value {
            Value::String(text) => self.text(text, false),
            Value::Array(_) | Value::Object(_) if depth == MAX_DEPTH => exceeded(alloc::format!(
                "is nested more than {MAX_DEPTH} levels deep, which a JSON column cannot take"
            )),
            Value::Array(items) => items.iter().enumerate().try_for_each(|(index, item)| {
                self.visit(item, depth + 1, None)
                    .map_err(|error| error.under_path(&index.to_string()))
            }),
            Value::Object(_) if merged == Some(0) => Err(Error::new(
                ErrorKind::Unwritable,
                "is an object that replaces another, and the database would merge the two",
            )),
            Value::Object(members) => {
                self.objects += usize::from(merged.is_some());
                if self.dialect == Dialect::Postgres && self.objects > MAX_OBJECTS {
                    return exceeded(alloc::format!(
                        "one patch can merge at most {MAX_OBJECTS} objects"
                    ));
                }
                if self.dialect == Dialect::Postgres && merged.is_some() {
                    // The statement reads the old object twice, and binds its keys each time.
                    self.budget.spend(2 * self.key_bytes)?;
                }
                members.iter().try_for_each(|(key, member)| {
                    self.key_bytes += key.len();
                    let checked = self.text(key, merged.is_some()).and_then(|()| {
                        self.visit(member, depth + 1, merged.map(|levels| levels - 1))
                    });
                    self.key_bytes -= key.len();
                    checked.map_err(|error| error.under(key))
                })
            }
            _ => Ok(()),
        }
    }

    /// Refuses a NUL where the database cannot take one. SQLite, for one, would end a key there.
    fn text(&self, text: &str, is_merged_key: bool) -> Result<(), Error> {
        let problem = match self.dialect {
            _ if !text.contains('\0') => return Ok(()),
            Dialect::Postgres => "holds a NUL character, which PostgreSQL cannot store",
            Dialect::Sqlite if is_merged_key => {
                "has a NUL character in its key, which SQLite cannot merge"
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Unwritable, problem))
    }
}

/// Writes `(old - removed) || set || {key: merged, ..}` for the object at `keys` in the column.
fn push_jsonb_merge<P: Binds<'static, String, DB>, DB: Database>(
    query: &mut QueryBuilder<DB>,
    column: &str,
    keys: &mut Vec<String>,
    patch: Map<String, Value>,
) {
    let push_old = |query: &mut QueryBuilder<DB>| {
        query.push(format_args!("{column}::jsonb"));
        for key in keys.iter() {
            P::bind(query.push(" -> "), key.clone());
        }
    };
    query.push("((CASE WHEN jsonb_typeof(");
    push_old(query);
    query.push(") = 'object' THEN ");
    push_old(query);
    query.push(" ELSE '{}' END");

    let (mut removed, mut set, mut merged) = (Vec::new(), Map::new(), Vec::new());
    for (key, value) in patch {
        match value {
            Value::Null => removed.push(Value::String(key)),
            Value::Object(members) => merged.push((key, members)),
            value => drop(set.insert(key, value)),
        }
    }
    if !removed.is_empty() {
        P::bind(
            query.push(" - ARRAY(SELECT jsonb_array_elements_text("),
            Value::from(removed).to_string(),
        )
        .push("::jsonb))");
    }
    P::bind(query.push(") || "), Value::from(set).to_string()).push("::jsonb");
    for (key, members) in merged {
        P::bind(query.push(" || jsonb_build_object("), key.clone()).push(", ");
        keys.push(key);
        push_jsonb_merge::<P, DB>(query, column, keys, members);
        keys.pop();
        query.push(")");
    }
    query.push(")");
}
