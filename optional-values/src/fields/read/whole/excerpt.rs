//! An outline of a value that stays small, however large the body was.
//!
//! A body can hold 100,000 times `{}`, and each of them may serialize as twenty nulls. To ask about
//! a few suspects, it is enough to keep the objects that lead to them, and so much of the rest that
//! the type can still read it.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use core::cell::Cell;

use serde::Serialize;

use super::tally::Suspect;
use crate::wire::inspect::{Filter, Kind, Sketch};
use crate::wire::outline::Outline;

/// Once an excerpt has this many items and members, lists and maps are cut short.
const ENOUGH_PARTS: usize = 512;

/// Structs cannot be cut short. If they alone come to this many parts, there is no excerpt.
const MAX_PARTS: usize = 8192;

/// A struct that flattens a map writes its fields and the map's entries alike. This many are kept.
const MAX_FIELDS: usize = 128;

pub(super) fn of<T: Serialize>(
    value: &T,
    suspects: &[Suspect<'_>],
    is_readable: bool,
) -> Option<Outline> {
    let parts = Rc::new(Cell::new(0));
    let outline = Sketch::filtered(value, is_readable, Some(filter(suspects, Rc::clone(&parts))));
    outline.ok().filter(|_| parts.get() < MAX_PARTS)
}

fn filter(suspects: &[Suspect<'_>], parts: Rc<Cell<usize>>) -> Filter {
    let on_the_way: BTreeSet<_> = suspects.iter().flat_map(|it| it.path.iter().cloned()).collect();
    Rc::new(move |kind, position, key| {
        let is_needed = match kind {
            Kind::Struct | Kind::Tuple => true,
            Kind::Entries => position < MAX_FIELDS,
            // A type may refuse a list or a map that is empty.
            Kind::List | Kind::Map => position == 0,
        };
        let is_needed = is_needed || key.is_some_and(|key| on_the_way.contains(key));
        let is_kept = parts.get() < if is_needed { MAX_PARTS } else { ENOUGH_PARTS };
        parts.set(parts.get() + usize::from(is_kept));
        is_kept
    })
}
