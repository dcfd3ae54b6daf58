//! Reading, applying and composing. `None` is a refusal.

use serde_json::Value::{self, Null};
use serde_json::{Map, json};

use crate::{Guard, Kind, Member, Tagging};

impl Kind {
    /// The patch that `body` is, as it would be written again.
    pub fn read(&self, body: &Value) -> Option<Value> {
        match self {
            Self::Optional(_) if body.is_null() => Some(Null),
            Self::Optional(kind) => kind.read(body),
            Self::Number => u8::try_from(body.as_u64()?).ok().map(Value::from),
            Self::Digits => body.as_str()?.parse::<u8>().ok().map(|_| body.clone()),
            Self::Json => Some(body.clone()),
            Self::Whole(members) => {
                body.as_object()?;
                members.iter().map(|it| Some((it.key, it.kind.read(&body[it.key])?))).collect()
            }
            Self::Struct(members) => {
                let (body, mut patch) = (body.as_object()?, Map::new());
                for member in members.iter().filter(|member| member.is_in_the_patch()) {
                    let value =
                        match (body.get(member.key), member.alias.and_then(|it| body.get(it))) {
                            (None, None) => continue,
                            (Some(_), Some(_)) => return None,
                            (Some(Null), _) | (_, Some(Null)) if member.resets => Null,
                            (Some(Null), _) if member.ignores_null => continue,
                            (Some(sent), _) | (_, Some(sent)) => member.kind.read(sent)?,
                        };
                    patch.insert(member.key.into(), value);
                }
                Some(patch.into())
            }
            Self::Map(values) => {
                let entry =
                    |value: &Value| if value.is_null() { Some(Null) } else { values.read(value) };
                body.as_object()?
                    .iter()
                    .map(|(key, value)| Some((key.clone(), entry(value)?)))
                    .collect()
            }
            Self::Enum(tagging, _) => match self.variant(body)? {
                (name, Some(kind), content) => Some(self.tagged(name, Some(kind.read(&content?)?))),
                (name, None, content) => (*tagging == Tagging::Internal
                    || content.is_none_or(|it| it.is_null()))
                .then(|| self.tagged(name, None)),
            },
        }
    }

    /// Without `old`, this creates a value.
    pub fn apply(&self, old: Option<&Value>, patch: &Value) -> Option<Value> {
        match self {
            Self::Optional(kind) if !patch.is_null() => {
                kind.apply(old.filter(|old| !old.is_null()), patch)
            }
            Self::Struct(members) => {
                let new = |it: &Member| it.apply(old.map(|old| &old[it.key]), patch.get(it.key));
                members.iter().map(|member| Some((member.key, new(member)?))).collect()
            }
            Self::Map(values) => {
                let mut new = old.and_then(Value::as_object).cloned().unwrap_or_default();
                for (key, patch) in patch.as_object()? {
                    let old = new.remove(key);
                    if !patch.is_null() {
                        new.insert(key.clone(), values.apply(old.as_ref(), patch)?);
                    }
                }
                Some(new.into())
            }
            Self::Enum(..) => {
                let (name, Some(kind), content) = self.variant(patch)? else {
                    return Some(patch.clone());
                };
                let old =
                    old.and_then(|old| self.same_variant(old, patch)).map(|(_, _, old, _)| old);
                Some(self.tagged(name, Some(kind.apply(old.as_ref(), &content?)?)))
            }
            _ => Some(patch.clone()),
        }
    }

    /// `new`, with the guarded members that `old` has in each value that stays.
    pub fn with_guards_of(&self, old: &Value, mut new: Value) -> Value {
        match self {
            _ if old.is_null() || new.is_null() => {}
            Self::Optional(kind) => return kind.with_guards_of(old, new),
            Self::Struct(members) => {
                for Member { key, kind, guard, .. } in members {
                    new[key] = if guard.is_some() {
                        old[key].clone()
                    } else {
                        kind.with_guards_of(&old[key], new[key].take())
                    };
                }
            }
            Self::Map(values) => {
                for (key, value) in new.as_object_mut().unwrap() {
                    *value = values.with_guards_of(&old[key], value.take());
                }
            }
            _ => {
                if let Some((name, kind, old, new)) = self.same_variant(old, &new) {
                    return self.tagged(name, Some(kind.with_guards_of(&old, new)));
                }
            }
        }
        new
    }

    /// Whether what `patch` gives depends on what was there.
    fn merges(&self, patch: &Value) -> bool {
        match self {
            _ if patch.is_null() => false,
            Self::Optional(kind) => kind.merges(patch),
            Self::Struct(_) | Self::Map(_) => true,
            _ => self
                .same_variant(patch, patch)
                .is_some_and(|(_, kind, content, _)| kind.merges(&content)),
        }
    }

    pub fn compose(&self, first: &Value, second: &Value) -> Option<Value> {
        let part = |key: &str| match self {
            Self::Struct(members) => {
                members.iter().find(|it| it.key == key).map(|it| (&it.kind, it.guard))
            }
            Self::Map(values) => Some((&**values, None)),
            _ => None,
        };
        match self {
            _ if !self.merges(second) => Some(second.clone()),
            _ if first.is_null() => None,
            Self::Optional(kind) => kind.compose(first, second),
            Self::Enum(..) => {
                let (name, kind, first, second) = self.same_variant(first, second)?;
                Some(self.tagged(name, Some(kind.compose(&first, &second)?)))
            }
            _ => {
                let mut both = first.clone();
                for (key, later) in second.as_object()? {
                    both[key] = match (first.get(key), part(key)) {
                        (Some(earlier), Some((_, Some(Guard::Immutable)))) if earlier != later => {
                            return None;
                        }
                        (Some(earlier), Some((kind, _))) => kind.compose(earlier, later)?,
                        _ => later.clone(),
                    };
                }
                Some(both)
            }
        }
    }

    /// The manual's exceptions to composing: `first` creates a value, and `second` then resets or
    /// merges into a member of it that has a default and members of its own.
    pub fn composes_otherwise(&self, old: &Value, first: &Value, second: &Value) -> bool {
        match self {
            _ if first.is_null() || second.is_null() => false,
            Self::Optional(kind) => kind.composes_otherwise(old, first, second),
            Self::Struct(members) => members.iter().any(|Member { key, kind, default, .. }| {
                old.is_null()
                    && default.is_some()
                    && kind.merges(&json!({}))
                    && second.get(key).is_some()
                    || kind.composes_otherwise(&old[key], &first[key], &second[key])
            }),
            Self::Map(values) => {
                let mut entries = second.as_object().unwrap().iter();
                entries.any(|(key, later)| values.composes_otherwise(&old[key], &first[key], later))
            }
            _ => self.same_variant(first, second).is_some_and(|(_, kind, earlier, later)| {
                let old = self.same_variant(old, first).map(|(_, _, old, _)| old);
                kind.composes_otherwise(&old.unwrap_or_default(), &earlier, &later)
            }),
        }
    }

    /// The places that `patch` can change. The empty path is the value itself.
    pub fn paths(&self, patch: &Value) -> Vec<String> {
        let below = |key: &str, kind: &Self| {
            let paths = kind.paths(&patch[key]);
            let paths = if paths.is_empty() { vec![String::new()] } else { paths };
            paths.iter().map(|path| joined(key, path)).collect::<Vec<_>>()
        };
        match (self, patch) {
            (Self::Optional(kind), _) => kind.paths(patch),
            (Self::Struct(members), Value::Object(sent)) => members
                .iter()
                .filter(|it| sent.contains_key(it.key))
                .flat_map(|it| below(it.key, &it.kind))
                .collect(),
            (Self::Map(values), Value::Object(sent)) => {
                sent.keys().flat_map(|key| below(key, values)).collect()
            }
            _ => vec![String::new()],
        }
    }
}

pub(crate) fn joined(key: &str, path: &str) -> String {
    if path.is_empty() { key.into() } else { format!("{key}.{path}") }
}

impl Member {
    fn apply(&self, old: Option<&Value>, sent: Option<&Value>) -> Option<Value> {
        match (old, sent) {
            (Some(old), None) => Some(old.clone()),
            (None, None) if matches!(self.kind, Kind::Optional(_)) => Some(Null),
            (None, None) => self.default.clone(),
            (Some(old), Some(sent)) if self.guard == Some(Guard::Immutable) => {
                (old == sent).then(|| old.clone())
            }
            (_, Some(Null)) if self.resets => {
                Some(self.kind.with_guards_of(old.unwrap_or(&Null), self.default.clone()?))
            }
            (Some(old), Some(Value::Object(sent)))
                if self.has_fixed_keys
                    && sent.iter().any(|(key, it)| it.is_null() || old.get(key).is_none()) =>
            {
                None
            }
            (_, Some(sent)) => self.kind.apply(old, sent),
        }
    }
}
