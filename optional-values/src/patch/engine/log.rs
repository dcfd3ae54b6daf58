//! The change log: first the places where two versions of a model differ, and then the values
//! there.
//!
//! The values come from the model's own `Serialize`, because that may mask a secret. Only the
//! changed places are serialized. For a field that `skip_serializing_if` leaves out, the derive
//! supplies the value separately.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use serde::Serialize;
use serde_json::Value;

use super::Comparison;
use super::select::{self, Node, Side};
use crate::fields::probe::{Field, SecondChoice};
use crate::json::lookup::in_three_states;
use crate::patch::Change;
use crate::path::Budget;
use crate::{Error, OptionalValue, Presence, path};

#[derive(Default)]
pub(super) struct Log(Vec<Node>);

impl Log {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn record(&mut self, old: Presence, new: Presence) {
        let side = |presence| Side { presence, ..Side::default() };
        self.0.push(Node { sides: [side(old), side(new)], ..Node::default() });
    }

    pub(super) fn move_under(&mut self, start: usize, key: Cow<'static, str>) {
        match &mut self.0[start..] {
            [Node { key: none @ None, .. }] => *none = Some(key),
            _ => {
                let children = self.0.split_off(start);
                self.0.push(Node { key: Some(key), children, ..Node::default() });
            }
        }
    }

    pub(super) fn conceal(&mut self, start: usize, name: Option<&'static str>) {
        self.0.truncate(start);
        self.0.push(Node { key: name.map(Cow::from), ..Node::default() });
    }
}

impl<const PATCH: bool> Comparison<PATCH> {
    /// Supplies the values of the last field, which is under `skip_serializing_if`. `write`
    /// serializes it as the model would.
    pub fn offer<F>(&mut self, old: &F, new: &F, write: impl Fn(&F) -> Option<Value>) {
        let (Some(start), Some(log)) = (self.last_change(), self.log()) else { return };
        let Some(node) = log.0.get_mut(start.entries) else { return };
        for (side, field) in [old, new].into_iter().enumerate() {
            if let Some(value) = write(field) {
                node.keep_spare(side, value);
            }
        }
    }
}

impl Comparison<false> {
    pub(crate) fn into_changes<T: Serialize>(self, old: &T, new: &T) -> Result<Vec<Change>, Error> {
        let mut nodes = self.log.unwrap_or_default().0;
        let mut changes = Vec::with_capacity(nodes.len());
        if !nodes.is_empty() {
            select::fill(&mut nodes, 0, old)?;
            select::fill(&mut nodes, 1, new)?;
            flatten(&mut nodes, "", [false; 2], &mut changes, &mut Budget::default())?;
        }
        Ok(changes)
    }
}

fn flatten(
    nodes: &mut [Node],
    parent: &str,
    skipped: [bool; 2],
    changes: &mut Vec<Change>,
    budget: &mut Budget,
) -> Result<(), Error> {
    for Node { key, children, sides: [old, new] } in nodes {
        let mut path = String::from(parent);
        if let Some(key) = key {
            path::push_key(&mut path, key);
        }
        budget.spend(path.len())?;
        let skipped = [skipped[0] || old.is_skipped, skipped[1] || new.is_skipped];
        if children.is_empty() {
            // A map does not tell which keys it leaves out. If it serializes a key in neither
            // version, it may be hiding it.
            let is_shown = old.written.is_some() || new.written.is_some();
            let (old, new) = (old.take(skipped[0] || is_shown), new.take(skipped[1] || is_shown));
            changes.push(Change { path, old, new });
        } else {
            flatten(children, &path, skipped, changes, budget)?;
        }
    }
    Ok(())
}

impl Node {
    fn keep_spare(&mut self, side: usize, mut value: Value) {
        for child in &mut self.children {
            if let Some(member) = child.key.as_deref().and_then(|key| value.get_mut(key)) {
                child.keep_spare(side, member.take());
            }
        }
        if self.children.is_empty() && self.sides[side].presence.is_specified() {
            self.sides[side].spare = Some(value);
        }
    }
}

impl Side {
    fn take(&mut self, may_use_spare: bool) -> OptionalValue<Value> {
        let Self { presence, written, spare, .. } = mem::take(self);
        let null = (presence == Presence::Null).then_some(Value::Null);
        in_three_states(written.or(null).or(spare.filter(|_| may_use_spare)))
    }
}

impl<F: Serialize> Field<F> {
    pub fn written(&self, field: &F) -> Option<Value> {
        crate::json::to_value(field).ok()
    }
}

impl<F> SecondChoice<F> {
    pub fn written(&self, _: &F) -> Option<Value> {
        None
    }
}

/// For a codec to write into.
pub use serde_json::value::Serializer as ToValue;
