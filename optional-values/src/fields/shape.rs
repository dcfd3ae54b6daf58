//! The one description of a DTO at run time: its keys, and what lies under each.
#![allow(unreachable_pub, missing_docs, reason = "reachable through hidden items only")]
#![allow(clippy::must_use_candidate, clippy::return_self_not_must_use)]
#![cfg_attr(
    not(all(feature = "derive", feature = "web", feature = "garde-lean")),
    allow(dead_code)
)]

use alloc::vec::Vec;

/// What lies inside a value: whether it is one change, or holds several.
#[derive(Clone, Copy)]
pub enum Shape {
    /// One change, whatever it holds.
    Leaf,
    /// A leaf that writes null as an empty string.
    EmptyIsNull,
    /// A leaf whose type reads these keys.
    Keys(fn() -> &'static [&'static str]),
    /// Free-form JSON. Each object in it is merged, so each of its members is a change.
    FreeForm,
    /// A map, with values of this shape.
    Entries(&'static Self),
    /// A struct. Its fields come from a function, because a struct may contain itself.
    Members(fn() -> &'static [Described]),
    /// An enum's patch, with one description for each variant.
    Variants(Tagging, fn() -> &'static [Described]),
    /// Only for validation rules: a list whose items the rules see in another order than the body
    /// has.
    Set,
    /// Only for validation rules: a newtype. The flag says whether a rule's path has a `0` for its
    /// field.
    Newtype(fn() -> Self, bool),
}

#[derive(Clone, Copy)]
pub enum Tagging {
    External,
    Internal(&'static str),
    Adjacent(&'static str, &'static str),
}

#[derive(Clone, Copy)]
pub struct Described {
    /// The name in Rust.
    pub(crate) ident: &'static str,
    /// The key under which it is serialized. A flattened field has none.
    pub(crate) name: Option<&'static str>,
    /// The keys that are read, unless that is just `name`.
    keys: Option<&'static [&'static str]>,
    pub(crate) role: Role,
    /// Under `skip_serializing`.
    pub(crate) is_hidden: bool,
    pub(crate) shape: Shape,
    /// The shape of the DTO that validation rules may enter, however the field is patched. A list
    /// is described as a map.
    pub(crate) contents: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Tracked,
    /// Its keys are accepted, but do not count as a change.
    Untracked,
    /// It is `untracked`, but is applied or stored all the same, and so has a path.
    Applied,
    /// A field of the model that its patch lacks. No catch-all may store its keys.
    Reserved,
}

impl Described {
    pub const fn new(ident: &'static str, name: &'static str) -> Self {
        Self { name: Some(name), ..Self::flattened(ident, Shape::Leaf) }
    }

    pub const fn flattened(ident: &'static str, shape: Shape) -> Self {
        Self {
            ident,
            name: None,
            keys: None,
            role: Role::Tracked,
            is_hidden: false,
            shape,
            contents: shape,
        }
    }

    pub const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys: Some(keys), ..self }
    }

    pub const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub const fn hidden(self) -> Self {
        Self { is_hidden: true, ..self }
    }

    pub const fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub const fn contents(self, contents: Shape) -> Self {
        Self { contents, ..self }
    }

    pub(crate) fn own_keys(&self) -> &[&'static str] {
        self.keys.unwrap_or(self.name.as_slice())
    }

    /// Whether this field, or one that it flattens, is read from `key`.
    #[inline]
    pub(crate) fn takes(&self, key: &str) -> bool {
        self.role != Role::Reserved && self.has(key, Self::takes)
    }

    /// Adds the keys that this field takes.
    pub(crate) fn list_keys(&self, list: &mut Vec<&'static str>) {
        match (self.role, self.name.is_none() && self.keys.is_none(), self.shape) {
            (Role::Reserved, ..) => {}
            (_, true, Shape::Keys(keys)) => list.extend(keys()),
            (_, true, shape) => shape.members().iter().for_each(|member| member.list_keys(list)),
            _ => list.extend(self.own_keys()),
        }
    }

    fn reserves(&self, key: &str) -> bool {
        match self.role {
            Role::Reserved => self.mentions(key),
            _ => self.name.is_none() && self.shape.reserves(key),
        }
    }

    fn mentions(&self, key: &str) -> bool {
        self.name == Some(key) || self.has(key, Self::mentions)
    }

    #[inline]
    fn has(&self, key: &str, inner: impl Fn(&Self, &str) -> bool) -> bool {
        match (self.keys, self.name) {
            (Some(keys), _) => keys.contains(&key),
            (_, Some(name)) => name == key,
            _ => self.shape.has(key, inner),
        }
    }

    /// If this field is a catch-all map, which takes every key that is left, the shape of its
    /// values.
    pub(crate) fn catch_all(&self) -> Option<Shape> {
        let is_flattened = self.name.is_none() && self.keys.is_none() && self.role == Role::Tracked;
        is_flattened.then(|| self.shape.catch_all())?
    }

    /// Whether this field may read keys that nothing here lists.
    pub(crate) fn is_open(&self) -> bool {
        self.name.is_none()
            && self.role != Role::Reserved
            && match self.shape {
                Shape::Keys(keys) => keys().is_empty(),
                Shape::Members(members) => members().iter().any(Self::is_open),
                _ => true,
            }
    }
}

impl Shape {
    /// The shape of a field that is marked `nested`.
    pub const fn nested(self) -> Self {
        self.or(Self::FreeForm)
    }

    /// The shape of a field that is marked neither `nested` nor `replace`.
    pub const fn unmarked(self) -> Self {
        match self {
            Self::FreeForm => Self::Leaf,
            shape => shape,
        }
    }

    pub const fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::Leaf }
    }

    /// `other` if this is a plain leaf, and otherwise this.
    pub const fn or(self, other: Self) -> Self {
        match self {
            Self::Leaf => other,
            shape => shape,
        }
    }

    pub(crate) fn members(self) -> &'static [Described] {
        match self {
            Self::Members(members) => members(),
            _ => &[],
        }
    }

    #[inline(never)]
    fn has(self, key: &str, inner: impl Fn(&Described, &str) -> bool) -> bool {
        match self {
            Self::Keys(keys) => keys().contains(&key),
            _ => self.members().iter().any(|member| inner(member, key)),
        }
    }

    pub(crate) fn reserves(self, key: &str) -> bool {
        self.members().iter().any(|member| member.reserves(key))
    }

    /// Whether the member `name` is under `skip_serializing`, here or in a flattened field.
    pub(crate) fn hides(self, name: &str) -> bool {
        self.members().iter().any(|member| match member.name {
            Some(own) => member.is_hidden && own == name,
            None => member.shape.hides(name) || member.is_hidden && member.mentions(name),
        })
    }

    pub(crate) fn catch_all(self) -> Option<Self> {
        match self {
            Self::Entries(values) => Some(*values),
            Self::FreeForm => Some(self),
            _ => self.members().iter().find_map(Described::catch_all),
        }
    }
}

#[cfg(feature = "json")]
impl Tagging {
    /// Finds the variant that `patch` names. Also returns the key of the variant's content, if that
    /// has a key.
    pub(crate) fn find(
        self,
        variants: &'static [Described],
        patch: &serde_json::Value,
    ) -> Option<(&'static Described, Option<alloc::string::String>)> {
        let (name, content) = match self {
            Self::External => patch.as_object()?.keys().next().map(|key| (&**key, Some(&**key)))?,
            Self::Internal(tag) => (patch[tag].as_str()?, None),
            Self::Adjacent(tag, content) => (patch[tag].as_str()?, Some(content)),
        };
        Some((variants.iter().find(|variant| variant.mentions(name))?, content.map(Into::into)))
    }
}
