//! The tree of changed places in a model, and picking their values out of the serialized model.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use serde::Serialize;
use serde_json::Value;

use crate::wire::inspect::{Inspect, inspect};
use crate::{Error, Presence, json};

/// A change or, if it has children, an object with changes in it.
#[derive(Default)]
pub(super) struct Node {
    /// The node's key in its parent. `None` if it stands for the same place as its parent.
    pub(super) key: Option<Cow<'static, str>>,
    pub(super) children: Vec<Self>,
    /// The old value, and the new one.
    pub(super) sides: [Side; 2],
    /// The number of the offer that was put off for this node. See the module `log`.
    pub(super) offer: Option<usize>,
}

#[derive(Default)]
pub(super) struct Side {
    pub(super) presence: Presence,
    pub(super) written: Option<Value>,
    pub(super) spare: Option<Value>,
    /// The model said that it leaves this key out.
    pub(super) is_skipped: bool,
    /// The model serialized this place.
    pub(super) is_reached: bool,
}

/// Serializes `value`, and stores what it writes at each changed place as the old or the new side.
pub(super) fn fill<T: ?Sized + Serialize>(
    nodes: &mut [Node],
    side: usize,
    value: &T,
) -> Result<(), Error> {
    for node in nodes.iter_mut().filter(|node| node.key.is_none()) {
        fill_node(node, side, value)?;
    }
    inspect(value, true, &mut Select { nodes, side, index: None })
}

fn fill_node<T: ?Sized + Serialize>(node: &mut Node, side: usize, value: &T) -> Result<(), Error> {
    node.sides[side].is_reached = true;
    if !node.children.is_empty() {
        return fill(&mut node.children, side, value);
    }
    if node.sides[side].presence.is_specified() {
        node.sides[side].written = Some(json::to_value(value)?);
    }
    Ok(())
}

struct Select<'a> {
    nodes: &'a mut [Node],
    side: usize,
    /// The position of each key, if there are too many to search one by one.
    index: Option<BTreeMap<String, usize>>,
}

impl Select<'_> {
    #[inline]
    fn position(&mut self, key: &str) -> Option<usize> {
        if self.nodes.len() <= 16 {
            self.nodes.iter().position(|node| node.key.as_deref() == Some(key))
        } else {
            self.indexed_position(key)
        }
    }

    #[inline]
    fn indexed_position(&mut self, key: &str) -> Option<usize> {
        let keys = self
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(at, node)| Some((node.key.as_deref()?.into(), at)));
        self.index.get_or_insert_with(|| keys.collect()).get(key).copied()
    }
}

impl Inspect for Select<'_> {
    #[inline]
    fn member<T: ?Sized + Serialize>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        let Some(position) = self.position(key) else { return Ok(()) };
        fill_node(&mut self.nodes[position], self.side, value).map_err(|error| error.under(key))
    }

    #[inline]
    fn skipped(&mut self, key: &str) {
        if let Some(position) = self.position(key) {
            self.nodes[position].sides[self.side].is_skipped = true;
        }
    }

    #[inline]
    fn enter(&mut self, variant: &'static str) -> bool {
        let Some(position) = self.position(variant) else { return false };
        (self.nodes, self.index) = (&mut mem::take(&mut self.nodes)[position].children, None);
        true
    }
}
