//! The change log and the diff.

use std::collections::BTreeSet;

use serde_json::Map;
use serde_json::Value::{self, Null};

use crate::patching::joined;
use crate::{Guard, Kind};

fn keys_of_either<'a>(old: &'a Value, new: &'a Value) -> BTreeSet<&'a String> {
    [old, new].into_iter().filter_map(Value::as_object).flat_map(Map::keys).collect()
}

impl Kind {
    /// The paths at which two values differ, in the members that a patch has.
    pub fn changes(&self, old: &Value, new: &Value) -> Vec<String> {
        let below = |key: &str, kind: &Self, old: &Value, new: &Value| {
            kind.changes(old, new).iter().map(|path| joined(key, path)).collect::<Vec<_>>()
        };
        let name = |value| self.variant(value).map(|(name, ..)| name);
        match self {
            _ if old == new => Vec::new(),
            _ if old.is_null() || new.is_null() => vec![String::new()],
            Self::Optional(kind) => kind.changes(old, new),
            Self::Struct(members) | Self::Whole(members) => {
                let members = members.iter().filter(|member| member.is_in_the_patch());
                let paths: Vec<_> = members
                    .flat_map(|it| below(it.key, &it.kind, &old[it.key], &new[it.key]))
                    .collect();
                if matches!(self, Self::Whole(_)) && !paths.is_empty() {
                    vec![String::new()]
                } else {
                    paths
                }
            }
            Self::Map(values) => keys_of_either(old, new)
                .iter()
                .flat_map(|key| below(key, values, &old[key], &new[key]))
                .collect(),
            _ => match self.same_variant(old, new) {
                Some((name, kind, old, new)) => match self.content_key(name) {
                    Some(key) => below(key, kind, &old, &new),
                    None => kind.changes(&old, &new),
                },
                None if name(old).is_some() && name(old) == name(new) => Vec::new(),
                None => vec![String::new()],
            },
        }
    }

    /// The smallest patch that makes `new` of `old`, which is null if there is none. `None` if no patch can.
    pub fn diff(&self, old: &Value, new: &Value) -> Option<Value> {
        match self {
            _ if new.is_null() => Some(Null),
            Self::Optional(kind) => kind.diff(old, new),
            Self::Struct(members) => {
                let members = members.iter().filter(|member| member.is_in_the_patch());
                let changed =
                    members.filter(|it| !it.kind.changes(&old[it.key], &new[it.key]).is_empty());
                let changed = changed.map(|it| {
                    let is_allowed = (old.is_null() || it.guard != Some(Guard::Immutable))
                        && it.can_go(&old[it.key], &new[it.key]);
                    Some((it.key, it.kind.diff(&old[it.key], &new[it.key]).filter(|_| is_allowed)?))
                });
                changed.collect::<Option<Vec<_>>>().map(Value::from_iter)
            }
            Self::Map(values) => {
                let keys = keys_of_either(old, new).into_iter();
                let changed = keys.filter(|key| !values.changes(&old[key], &new[key]).is_empty());
                changed.map(|key| Some((key.clone(), values.diff(&old[key], &new[key])?))).collect()
            }
            Self::Enum(..) => {
                let (name, Some(kind), content) = self.variant(new)? else {
                    return Some(new.clone());
                };
                let old = self.same_variant(old, new).map(|(_, _, old, _)| old);
                Some(self.tagged(name, Some(kind.diff(&old.unwrap_or_default(), &content?)?)))
            }
            _ => Some(new.clone()),
        }
    }
}
