//! The change log: first the places where two versions of a model differ, and then the values
//! there.
//!
//! The values come from the model's own `Serialize`, because that may mask a secret. Only the
//! changed places are serialized. For a field that `skip_serializing_if` leaves out, the derive
//! offers the value separately.
//!
//! Taking an offer means serializing the whole field. At each level of a recursive model, that would
//! cost its depth times its size. So if a field has changes inside it, we first put its offer off. If
//! the model turns out to leave that field out, we compare the two versions again, and take the offer.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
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
use crate::{Diff, Error, OptionalValue, Presence, path};

#[derive(Default)]
pub(super) struct Log {
    nodes: Vec<Node>,
    /// How many offers have been made. Each comparison of the same two versions makes the same ones.
    offers: usize,
    /// The numbers of the offers that must not be put off.
    wanted: BTreeSet<usize>,
}

impl Log {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn record(&mut self, old: Presence, new: Presence) {
        let side = |presence| Side { presence, ..Side::default() };
        self.nodes.push(Node { sides: [side(old), side(new)], ..Node::default() });
    }

    pub(super) fn move_under(&mut self, start: usize, key: Cow<'static, str>) {
        match &mut self.nodes[start..] {
            [Node { key: none @ None, .. }] => *none = Some(key),
            _ => {
                let children = self.nodes.split_off(start);
                self.nodes.push(Node { key: Some(key), children, ..Node::default() });
            }
        }
    }

    pub(super) fn conceal(&mut self, start: usize, name: Option<&'static str>) {
        self.nodes.truncate(start);
        self.nodes.push(Node { key: name.map(Cow::from), ..Node::default() });
    }
}

impl<const PATCH: bool> Comparison<PATCH> {
    /// Supplies the values of the last field, which is under `skip_serializing_if`. `write`
    /// serializes it as the model would.
    pub fn offer<F>(&mut self, old: &F, new: &F, write: impl Fn(&F) -> Option<Value>) {
        let (Some(start), Some(log)) = (self.last_change(), self.log()) else { return };
        let Some(node) = log.nodes.get_mut(start.entries) else { return };
        log.offers += 1;
        if !node.children.is_empty() && !log.wanted.contains(&log.offers) {
            node.offer = Some(log.offers);
            return;
        }
        for (side, field) in [old, new].into_iter().enumerate() {
            if let Some(value) = write(field) {
                node.keep_spare(side, value);
            }
        }
    }
}

/// Each place where the two versions differ, with its old and its new value.
pub(crate) fn changes<T: Diff + Serialize>(old: &T, new: &T) -> Result<Vec<Change>, Error> {
    let (mut nodes, mut wanted) = (places(old, new, BTreeSet::new())?, BTreeSet::new());
    find_left_out(&nodes, &mut wanted);
    if !wanted.is_empty() {
        nodes = places(old, new, wanted)?;
    }
    let mut changes = Vec::with_capacity(nodes.len());
    flatten(&mut nodes, "", [false; 2], &mut changes, &mut Budget::default())?;
    Ok(changes)
}

fn places<T: Diff + Serialize>(
    old: &T,
    new: &T,
    wanted: BTreeSet<usize>,
) -> Result<Vec<Node>, Error> {
    let mut comparison = Comparison::for_count();
    comparison.log = Some(Log { wanted, ..Log::default() });
    new.__compare(Some(old), &mut comparison);
    let mut nodes = comparison.log.unwrap_or_default().nodes;
    if !nodes.is_empty() {
        select::fill(&mut nodes, 0, old)?;
        select::fill(&mut nodes, 1, new)?;
    }
    Ok(nodes)
}

/// Collects the offers that were put off for a field that the model then left out.
fn find_left_out(nodes: &[Node], offers: &mut BTreeSet<usize>) {
    for node in nodes {
        offers.extend(node.offer.filter(|_| !node.sides.iter().all(|side| side.is_reached)));
        find_left_out(&node.children, offers);
    }
}

fn flatten(
    nodes: &mut [Node],
    parent: &str,
    skipped: [bool; 2],
    changes: &mut Vec<Change>,
    budget: &mut Budget,
) -> Result<(), Error> {
    for Node { key, children, sides: [old, new], .. } in nodes {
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
