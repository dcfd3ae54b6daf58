//! The types that hold changes of their own, and so have a `Shape` other than `Leaf`.
#![allow(missing_docs)]

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;

use super::OptionalFields;
use super::paths::Paths;
use super::shape::Shape;
use crate::{OptionalValue, Presence};

/// A type that holds only a part of what it describes: a derived DTO, or a merge patch.
pub trait Partial {
    const SHAPE: Shape;

    fn paths(&self, paths: &mut Paths);
}

macro_rules! look_through {
    ($($wrapper:ty => $contents:expr,)*) => {$(
        impl<T: Partial> Partial for $wrapper {
            const SHAPE: Shape = T::SHAPE;

            fn paths(&self, paths: &mut Paths) {
                let contents: fn(&Self) -> Option<&T> = $contents;
                if let Some(contents) = contents(self) {
                    contents.paths(paths);
                }
            }
        }
    )*};
}

look_through! {
    Option<T> => Option::as_ref,
    OptionalValue<T> => OptionalValue::value,
    &T => |pointer| Some(pointer),
    Box<T> => |pointer| Some(pointer),
    Rc<T> => |pointer| Some(pointer),
}
#[cfg(target_has_atomic = "ptr")]
look_through!(alloc::sync::Arc<T> => |pointer| Some(pointer),);

/// A type that a DTO can flatten and still track the fields of. It differs from `OptionalFields` in
/// that it includes `Value`, which need not be an object.
#[diagnostic::on_unimplemented(
    message = "the fields of `{Self}` cannot be tracked",
    note = "derive `OptionalFields` for `{Self}`, or mark the field `#[optional(untracked)]`"
)]
pub trait Flattened {
    const SHAPE: Shape;

    fn members(&self) -> impl Iterator<Item = (&str, Presence)>;
    fn paths(&self, paths: &mut Paths);

    fn written_members(&self) -> impl Iterator<Item = (Cow<'_, str>, Presence)> {
        self.members().map(|(name, presence)| (name.into(), presence))
    }

    fn is_object(&self) -> bool {
        true
    }
}

#[diagnostic::do_not_recommend]
impl<T: OptionalFields> Flattened for T {
    const SHAPE: Shape = T::__SHAPE;

    fn members(&self) -> impl Iterator<Item = (&str, Presence)> {
        self.fields()
    }

    fn written_members(&self) -> impl Iterator<Item = (Cow<'_, str>, Presence)> {
        self.__written_fields()
    }

    fn paths(&self, paths: &mut Paths) {
        self.__paths(paths);
    }
}

/// Lists the paths of free-form JSON under `replace_values`: one for each top-level key.
#[cfg(feature = "json")]
pub fn json_keys(json: OptionalValue<&impl Flattened>, paths: &mut Paths) {
    match json {
        OptionalValue::Value(json) if json.is_object() => json.paths(paths),
        _ => paths.here(),
    }
}

#[cfg(feature = "json")]
mod json {
    use alloc::string::String;

    use serde_json::{Map, Value};

    use super::{Flattened, OptionalFields, Partial, Paths, Presence, Shape};

    impl Partial for Value {
        const SHAPE: Shape = Shape::FreeForm;

        fn paths(&self, paths: &mut Paths) {
            match self {
                Self::Object(members) => Partial::paths(members, paths),
                _ => paths.here(),
            }
        }
    }

    impl Partial for Map<String, Value> {
        const SHAPE: Shape = Shape::FreeForm;

        fn paths(&self, paths: &mut Paths) {
            for (key, value) in self {
                paths.member(key, Presence::Value, Shape::FreeForm, |paths| {
                    Partial::paths(value, paths);
                });
            }
        }
    }

    impl Flattened for Value {
        const SHAPE: Shape = Shape::Entries(&Shape::Leaf);

        fn members(&self) -> impl Iterator<Item = (&str, Presence)> {
            self.as_object().into_iter().flat_map(OptionalFields::fields)
        }

        fn paths(&self, paths: &mut Paths) {
            self.members().for_each(|(key, presence)| paths.leaf(key, presence));
        }

        fn is_object(&self) -> bool {
            matches!(self, Self::Object(_))
        }
    }
}

/// The fields of an enum's patch: first the keys that name its variant, and then those of the
/// variant's content.
pub fn keys<'a>(
    own: &[&'a str],
    content: impl IntoIterator<Item = (&'a str, Presence)>,
) -> alloc::vec::IntoIter<(&'a str, Presence)> {
    let all: alloc::vec::Vec<_> =
        own.iter().map(|key| (*key, Presence::Value)).chain(content).collect();
    all.into_iter()
}
