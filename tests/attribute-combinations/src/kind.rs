//! The description of a model. A box and a newtype are what they hold, and a flattened struct is
//! its members.

use std::collections::BTreeSet;

use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub enum Kind {
    /// A `u8`.
    Number,
    /// A `u8` that a codec writes as text.
    Digits,
    /// Any JSON, replaced whole.
    Json,
    /// A struct that is replaced whole.
    Whole(Vec<Member>),
    Optional(Box<Self>),
    Struct(Vec<Member>),
    Map(Box<Self>),
    Enum(Tagging, Vec<(&'static str, Option<Self>)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    External,
    /// By `t`.
    Internal,
    /// By `t` and `c`.
    Adjacent,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub key: &'static str,
    pub alias: Option<&'static str>,
    pub kind: Kind,
    pub guard: Option<Guard>,
    pub default: Option<Value>,
    /// Null gives the default.
    pub resets: bool,
    pub ignores_null: bool,
    pub has_fixed_keys: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    ReadOnly,
    Immutable,
    Skip,
}

impl Member {
    pub fn new(key: &'static str, kind: Kind) -> Self {
        Self {
            key,
            alias: None,
            kind,
            guard: None,
            default: None,
            resets: false,
            ignores_null: false,
            has_fixed_keys: false,
        }
    }

    pub fn guard(self, guard: Guard) -> Self {
        Self { guard: Some(guard), ..self }
    }

    pub fn default(self, default: Value) -> Self {
        Self { default: Some(default), ..self }
    }

    pub fn reset(self, default: Value) -> Self {
        Self { resets: true, ..self.default(default) }
    }

    pub fn ignoring_null(self) -> Self {
        Self { ignores_null: true, ..self }
    }

    pub fn with_fixed_keys(self) -> Self {
        Self { has_fixed_keys: true, ..self }
    }

    /// Whether a patch can take the member from `old`, which is null in a new owner, to `new`.
    pub(crate) fn can_go(&self, old: &Value, new: &Value) -> bool {
        let keys =
            |map: &Value| map.as_object().map(|map| map.keys().cloned().collect::<BTreeSet<_>>());
        let changes_keys = !old.is_null() && keys(old) != keys(new);
        !(self.ignores_null && new.is_null() && !old.is_null()
            || self.has_fixed_keys && changes_keys)
    }

    pub fn is_in_the_patch(&self) -> bool {
        !matches!(self.guard, Some(Guard::ReadOnly | Guard::Skip))
    }
}

impl Kind {
    pub fn optional(self) -> Self {
        Self::Optional(self.into())
    }

    pub fn map(self) -> Self {
        Self::Map(self.into())
    }

    /// The variant that `value` names, its kind if it has a content, and that content if it is there.
    pub(crate) fn variant<'a>(
        &'a self,
        value: &Value,
    ) -> Option<(&'static str, Option<&'a Self>, Option<Value>)> {
        let Self::Enum(tagging, variants) = self else { return None };
        let (name, content) = match (tagging, value) {
            (Tagging::External, Value::String(name)) => (name.as_str(), None),
            (Tagging::External, Value::Object(one)) if one.len() == 1 => {
                one.iter().next().map(|(name, content)| (name.as_str(), Some(content.clone())))?
            }
            (Tagging::External, _) => return None,
            (Tagging::Internal, _) => (value["t"].as_str()?, Some(value.clone())),
            (Tagging::Adjacent, _) => (value["t"].as_str()?, value.get("c").cloned()),
        };
        let (name, kind) = variants.iter().find(|(known, _)| *known == name)?;
        Some((name, kind.as_ref(), content))
    }

    /// The content's kind and both contents, if the two values have one variant with a content.
    pub(crate) fn same_variant(
        &self,
        first: &Value,
        second: &Value,
    ) -> Option<(&'static str, &Self, Value, Value)> {
        let ((name, kind, first), (other, _, second)) =
            (self.variant(first)?, self.variant(second)?);
        (name == other).then_some((
            name,
            kind?,
            first.unwrap_or_default(),
            second.unwrap_or_default(),
        ))
    }

    pub(crate) fn tagged(&self, name: &str, content: Option<Value>) -> Value {
        match (self, content) {
            (Self::Enum(Tagging::External, _), None) => json!(name),
            (Self::Enum(Tagging::External, _), Some(content)) => json!({name: content}),
            (Self::Enum(Tagging::Adjacent, _), Some(content)) => json!({"t": name, "c": content}),
            (_, content) => {
                let mut content = content.unwrap_or_default();
                content["t"] = name.into();
                content
            }
        }
    }

    /// The key of a variant's content, if it has one.
    pub(crate) fn content_key(&self, name: &'static str) -> Option<&'static str> {
        match self {
            Self::Enum(Tagging::External, _) => Some(name),
            Self::Enum(Tagging::Adjacent, _) => Some("c"),
            _ => None,
        }
    }
}
