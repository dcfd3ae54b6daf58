//! The manual's list of what a schema does not tell.

use serde_json::Value;

use crate::{Guard, Kind, Member};

impl Kind {
    pub fn is_beyond_a_schema(&self, body: &Value) -> bool {
        let Value::Object(sent) = body else { return false };
        match self {
            Self::Optional(kind) => kind.is_beyond_a_schema(body),
            Self::Map(values) => sent.values().any(|value| values.is_beyond_a_schema(value)),
            Self::Whole(members) => members.iter().any(|member| !sent.contains_key(member.key)),
            Self::Struct(members) => members.iter().any(|member| member.is_beyond_a_schema(body)),
            _ => match self.variant(body) {
                Some((_, Some(kind), Some(content))) => kind.is_beyond_a_schema(&content),
                // A unit variant, with a content.
                Some((_, None, content)) => content.is_some_and(|content| content != *body),
                _ => false,
            },
        }
    }
}

impl Member {
    fn is_beyond_a_schema(&self, owner: &Value) -> bool {
        let is_ignored =
            |sent| self.guard == Some(Guard::ReadOnly) && self.kind.read(sent).is_none();
        self.alias.is_some_and(|alias| owner.get(alias).is_some())
            || owner
                .get(self.key)
                .is_some_and(|sent| is_ignored(sent) || self.kind.is_beyond_a_schema(sent))
    }
}
