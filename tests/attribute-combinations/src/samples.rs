//! Seeded values and bodies.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::Kind;

pub struct Dice(Rng);

impl Default for Dice {
    fn default() -> Self {
        Self(Rng::with_seed(7396))
    }
}

impl Dice {
    pub fn one_in(&mut self, count: usize) -> bool {
        self.0.usize(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())].clone()
    }

    /// A whole value. Few numbers, so that two values often agree.
    pub fn value(&mut self, kind: &Kind) -> Value {
        match kind {
            Kind::Number => self.pick(&[1, 1, 2]).into(),
            Kind::Digits => self.pick(&["1", "2"]).into(),
            Kind::Json => {
                self.pick(&[json!(1), json!({"x": 1}), json!({"y": {"z": 2}}), json!([null])])
            }
            Kind::Optional(_) if self.one_in(3) => Value::Null,
            Kind::Optional(kind) => self.value(kind),
            Kind::Struct(members) | Kind::Whole(members) => {
                members.iter().map(|member| (member.key, self.value(&member.kind))).collect()
            }
            Kind::Map(values) => self
                .pick(&[&[][..], &["a"], &["a", "b"]])
                .iter()
                .map(|key| (*key, self.value(values)))
                .collect(),
            Kind::Enum(_, variants) => {
                let (name, content) = self.pick(variants);
                kind.tagged(name, content.map(|content| self.value(&content)))
            }
        }
    }

    /// `old`, with other values in the members `keys`.
    pub fn edited(&mut self, kind: &Kind, old: &Value, keys: &[&str]) -> Value {
        let (mut new, other) = (old.clone(), self.value(kind));
        for key in keys {
            new[key] = other[key].clone();
        }
        new
    }

    /// A random part of the members `keys` of a random value, with nulls and mistakes thrown in. So it
    /// is not shaped by what a patch is known to accept.
    pub fn body(&mut self, kind: &Kind, keys: &[&str]) -> Value {
        let mut body = self.edited(kind, &json!({}), keys);
        self.spoil(&mut body);
        body
    }

    fn spoil(&mut self, value: &mut Value) {
        let Value::Object(members) = value else { return };
        if members.contains_key("v") && self.one_in(8) {
            let aliased =
                if self.one_in(4) { members.get("v").cloned() } else { members.remove("v") };
            members.extend(aliased.map(|value| ("old".into(), value)));
        }
        members.retain(|_, member| {
            match self.0.u8(..40) {
                0..5 => *member = Value::Null,
                5 => *member = json!(true),
                6 => *member = json!({}),
                7..14 => return false,
                _ => self.spoil(member),
            }
            true
        });
    }
}
