//! The state of a value of any type, found by asking how it would be written.

use core::cell::Cell;
use core::fmt;

use serde::ser::{Serialize, Serializer};

use super::{NEWTYPE, Stop, stub_methods};
use crate::Presence;

/// Looks at the outermost layer only: it neither walks the value nor allocates.
pub(crate) fn presence_of<T: ?Sized + Serialize>(value: &T) -> Presence {
    value.serialize(Glance::default()).unwrap_or(Presence::Value)
}

/// The state of the `OptionalValue` that `value` is a newtype of. Anything else is a value.
#[cfg(feature = "derive")]
pub(crate) fn wrapped_presence<T: Serialize>(value: &T) -> Presence {
    let is_ours = Cell::new(false);
    let presence = value.serialize(Glance { is_ours: Some(&is_ours), ..Glance::default() });
    presence.ok().filter(|_| is_ours.get()).unwrap_or(Presence::Value)
}

/// Whether `text`, which is JSON, says null.
pub(super) fn is_raw_null<T: ?Sized + Serialize>(text: &T) -> bool {
    matches!(text.serialize(Glance { null_text: Some("null"), is_ours: None }), Ok(Presence::Null))
}

#[derive(Default)]
struct Glance<'a> {
    null_text: Option<&'static str>,
    /// Set on meeting an `OptionalValue`.
    is_ours: Option<&'a Cell<bool>>,
}

impl Serializer for Glance<'_> {
    type Ok = Presence;
    type Error = Stop;
    type SerializeMap = Self::SerializeSeq;

    stub_methods!(scalars_but_text => Ok(Presence::Value));
    stub_methods!(compounds_but_maps => Err(Stop::Answered));
    stub_methods!(Err(Stop::Answered); serialize_map(Option<usize>) -> SerializeMap);
    stub_methods! {
        Ok(Presence::Value);
        serialize_some<T>(&T) -> Ok,
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> Ok
    }
    stub_methods! {
        Ok(Presence::Null);
        serialize_none() -> Ok, serialize_unit() -> Ok, serialize_unit_struct(&'static str) -> Ok
    }

    fn serialize_str(self, text: &str) -> Result<Presence, Stop> {
        Ok(if self.null_text == Some(text) { Presence::Null } else { Presence::Value })
    }

    fn collect_str<T: ?Sized + fmt::Display>(self, _: &T) -> Result<Presence, Stop> {
        Ok(Presence::Value)
    }

    fn serialize_newtype_struct<T: ?Sized + Serialize>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<Presence, Stop> {
        if let (NEWTYPE, Some(is_ours)) = (name, self.is_ours) {
            is_ours.set(true);
        }
        match value.serialize(self) {
            Err(Stop::Refused) if name == NEWTYPE => Ok(Presence::Unspecified),
            result => result,
        }
    }
}
