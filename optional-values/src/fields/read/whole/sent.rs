//! Recording which keys were sent, while a type reads its input. An object that plainly has all its
//! keys is not recorded.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::fmt::Display;
use core::marker::PhantomData;

use serde::de::{Deserializer, EnumAccess, MapAccess, Visitor};

use crate::wire::watch::{Watch, Watched, watch_inside};

/// A set of positions in a list of keys.
pub(super) type Positions = u128;

/// Up to this many members are searched one by one. More than that are sorted first.
const FEW: usize = 16;

/// What was sent for one object.
pub(super) struct Sent<'de> {
    /// The keys that its type lists, aliases included. Empty if it lists none.
    pub(super) listed: &'static [&'static str],
    /// Which of the `listed` keys were sent.
    pub(super) seen: Positions,
    /// How many keys the type accepted that are not names, such as positions.
    pub(super) unnamed: usize,
    /// The members that may be incomplete themselves. If the type lists no keys, this has every
    /// member.
    pub(super) members: Vec<(Cow<'de, str>, Option<Box<Self>>)>,
    /// How many enum variants the format read on the way to this object.
    pub(super) variants: usize,
}

impl<'de> Sent<'de> {
    /// `None` if it is not among the `members`.
    #[inline]
    pub(super) fn member(&self, key: &str) -> Option<&Option<Box<Sent<'de>>>> {
        let position = if self.members.len() <= FEW {
            self.members.iter().position(|(name, _)| name == key)
        } else {
            self.members.binary_search_by(|(name, _)| (**name).cmp(key)).ok()
        };
        position.map(|position| &self.members[position].1)
    }
}

/// Watches one value, and the objects inside it down to the depth `L`.
#[derive(Default)]
pub(super) struct Notes<'de, L = Eight> {
    /// What was sent, if the value may be incomplete. `None` if it is whole, or is not an object.
    pub(super) doubt: RefCell<Option<Sent<'de>>>,
    listed: Cell<&'static [&'static str]>,
    variants: Cell<usize>,
    is_ignored: Cell<bool>,
    levels: PhantomData<L>,
}

/// A depth of eight, as a type. The depth must be bounded: a recursive type that is checked at each
/// level would need ever more layers of `Watched`, and would not compile.
type Eight = Above<Above<Above<Above<Above<Above<Above<Above<()>>>>>>>>;

#[derive(Default)]
pub(super) struct Above<L>(L);

impl<'de> Watch<'de> for &Notes<'de, ()> {}

impl<'de, L: Default> Watch<'de> for &Notes<'de, Above<L>>
where
    for<'a> &'a Notes<'de, L>: Watch<'de>,
{
    #[inline]
    fn keys(self, keys: &'static [&'static str]) {
        if keys.len() <= Positions::BITS as usize {
            self.listed.set(keys);
        }
    }

    #[inline]
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        let (listed, variants) = (self.listed.get(), self.variants.get());
        let members = Vec::with_capacity(if listed.is_empty() { 8 } else { 0 });
        let sent = RefCell::new(Sent { listed, variants, members, seen: 0, unnamed: 0 });
        let object = OpenObject::<L> {
            sent,
            count: Cell::new(0),
            key: Cell::new(LastName::Unnamed),
            value: Notes::default(),
        };
        let read = to.visit_map(Watched(map, (&object, &object.value)));
        let mut sent = object.sent.into_inner();
        if object.count.get() < listed.len() || !sent.members.is_empty() || listed.is_empty() {
            if sent.members.len() > FEW {
                sent.members.sort_unstable_by(|(first, _), (second, _)| first.cmp(second));
            }
            *self.doubt.borrow_mut() = Some(sent);
        }
        read
    }

    #[inline]
    fn variant<A: EnumAccess<'de>, V: Visitor<'de>>(
        self,
        variant: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        self.variants.set(self.variants.get() + 1);
        to.visit_enum(Watched(variant, self))
    }

    fn ignored<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        self.is_ignored.set(true);
        from.deserialize_ignored_any(to)
    }
}

/// Watches the keys of an object that is being read.
struct OpenObject<'de, L> {
    sent: RefCell<Sent<'de>>,
    /// How many keys the type has accepted.
    count: Cell<usize>,
    key: Cell<LastName>,
    /// Watches the value of the last key.
    value: Notes<'de, L>,
}

/// Where the name of the key that was read last can be found.
#[derive(Clone, Copy)]
enum LastName {
    Listed(&'static str),
    LastMember,
    Unnamed,
}

impl<'de, L> OpenObject<'de, L> {
    #[inline]
    fn note_key(&self, name: &str, kept: impl FnOnce() -> Cow<'de, str>) {
        let (sent, count) = (&mut *self.sent.borrow_mut(), self.count.get());
        if sent.listed.is_empty() {
            sent.members.push((kept(), None));
            return self.key.set(LastName::LastMember);
        }
        let in_order = Some(count).filter(|&at| sent.listed.get(at) == Some(&name));
        if let Some(position) = in_order.or_else(|| sent.listed.iter().position(|key| *key == name))
        {
            sent.seen |= 1 << position;
            self.key.set(LastName::Listed(sent.listed[position]));
        }
    }

    #[inline(never)]
    fn note_doubt(&self) {
        let (members, doubt) =
            (&mut self.sent.borrow_mut().members, self.value.doubt.take().map(Box::new));
        match (self.key.get(), members.last_mut()) {
            (LastName::Listed(name), _) => members.push((name.into(), doubt)),
            (LastName::LastMember, Some((_, last))) => *last = doubt,
            _ => {}
        }
    }
}

impl<'de, L> Watch<'de> for &OpenObject<'de, L> {
    watch_inside!(variant: EnumAccess => visit_enum);

    #[inline]
    fn text(self, name: &str) {
        self.note_key(name, || String::from(name).into());
    }

    #[inline]
    fn borrowed(self, name: &'de str) {
        self.note_key(name, || name.into());
    }

    fn bytes(self, name: &[u8]) {
        if let Ok(name) = str::from_utf8(name) {
            self.text(name);
        }
    }

    /// A number names an entry of a map, or is the position of a field.
    fn scalar(self, name: &dyn Display) {
        if self.sent.borrow().listed.is_empty() {
            self.sent.borrow_mut().unnamed += 1;
            self.text(&name.to_string());
        }
    }

    #[inline]
    fn member_ends(self) {
        let is_ignored = self.value.is_ignored.take();
        self.value.listed.take();
        self.value.variants.take();
        if self.value.doubt.borrow().is_some() {
            self.note_doubt();
        }
        match self.key.replace(LastName::Unnamed) {
            LastName::Unnamed if is_ignored => return,
            LastName::Unnamed => self.sent.borrow_mut().unnamed += 1,
            LastName::Listed(_) | LastName::LastMember => {}
        }
        self.count.set(self.count.get() + 1);
    }
}
