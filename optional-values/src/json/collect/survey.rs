//! A record of which type read each place of a body. `salvage` has a worked example.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::Sign;
use crate::wire::channel::{self, Description};

/// What is known of the types that read a body. It lacks the places that serde reads from its
/// buffers.
///
/// The places form a tree. If each were stored under its whole path, a long key would be copied for
/// every place below it.
pub(crate) struct Survey {
    /// The first is the root.
    places: Vec<Seen>,
    /// The number of each place, by that of its parent and the text that it adds to the path.
    children: BTreeMap<(usize, String), usize>,
    /// The values that are being read, from the root inwards.
    open: Vec<OpenValue>,
    /// Every DTO, wherever it was.
    pub(crate) dtos: Vec<Description>,
}

struct OpenValue {
    path_length: usize,
    /// The number of its place, once something has been noted in it or below it.
    place: Option<usize>,
}

/// What was noted for one place.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    pub(crate) dto: Option<Description>,
    pub(crate) keys: &'static [&'static str],
    /// How many newtypes are nested here.
    pub(crate) newtypes: usize,
    pub(crate) is_set: bool,
    /// This place was left out of the value, because it had an error.
    pub(crate) is_dropped: bool,
    /// This place, or one below it, was left out of the value.
    pub(crate) is_incomplete: bool,
}

impl Default for Survey {
    fn default() -> Self {
        let places = [Seen::default()].into();
        Self { places, children: BTreeMap::new(), open: Vec::new(), dtos: Vec::new() }
    }
}

impl Survey {
    pub(crate) const ROOT: usize = 0;

    /// The number of the place that adds `suffix` to the path of `parent`.
    pub(crate) fn child(&self, parent: usize, suffix: &str) -> Option<usize> {
        self.children.get(&(parent, suffix.into())).copied()
    }

    pub(crate) fn seen(&self, place: usize) -> Seen {
        self.places[place]
    }

    pub(super) fn observe(&mut self, path: &str, sign: Sign) {
        match sign {
            Sign::Enter => self.open.push(OpenValue { path_length: path.len(), place: None }),
            Sign::Leave => drop(self.open.pop()),
            // Keep the first DTO. Those that it flattens introduce themselves later, at the same
            // path.
            Sign::Dto => {
                let seen = self.current(path);
                seen.dto = seen.dto.or_else(channel::latest);
            }
            Sign::Keys(keys) => self.current(path).keys = keys,
            Sign::Newtype => self.current(path).newtypes += 1,
            Sign::List(is_set) => self.current(path).is_set = is_set(),
            Sign::Failed => {
                self.current(path).is_dropped = true;
                for place in self.open.iter().filter_map(|value| value.place) {
                    self.places[place].is_incomplete = true;
                }
            }
        }
    }

    /// The place that is being read. It and its parents are added to the tree if they are not in it.
    fn current(&mut self, path: &str) -> &mut Seen {
        let (mut start, mut parent) = (0, Self::ROOT);
        for OpenValue { path_length: end, place } in &mut self.open {
            if place.is_none() && *end > start {
                let key = (parent, path.get(start..*end).unwrap_or_default().into());
                *place = Some(*self.children.entry(key).or_insert_with(|| {
                    self.places.push(Seen::default());
                    self.places.len() - 1
                }));
            }
            (start, parent) = (*end, *place.get_or_insert(parent));
        }
        &mut self.places[parent]
    }
}
