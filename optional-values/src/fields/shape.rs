//! Which parts of a written value are changes of their own.
#![allow(unreachable_pub, reason = "reachable through hidden items only")]

/// How `changed_paths` treats what a field writes.
#[derive(Clone, Copy)]
pub enum Shape {
    /// One change, whatever it holds.
    Leaf,
    /// A leaf that writes null as an empty string.
    EmptyIsNull,
    /// A merge patch: every object in it is opened.
    FreeForm,
    /// An object. The function gives a member's shape, or `None` if it is not tracked.
    Members(fn(&str) -> Option<Shape>),
}

impl Shape {
    /// The shape of the member `name`, for a value that is flattened.
    #[must_use]
    pub fn member(self, name: &str) -> Option<Self> {
        match self {
            Self::Members(shape_of) => shape_of(name),
            shape => Some(shape),
        }
    }

    /// The shape of a field that is marked `nested`.
    #[must_use]
    pub const fn nested(self) -> Self {
        match self {
            Self::Leaf => Self::FreeForm,
            shape => shape,
        }
    }

    /// The shape of a field that is marked neither `nested` nor `replace`.
    #[must_use]
    pub const fn unmarked(self) -> Self {
        match self {
            Self::FreeForm => Self::Leaf,
            shape => shape,
        }
    }
}
