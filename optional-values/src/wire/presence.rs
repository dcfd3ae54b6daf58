//! The state of a value of any type, found by asking how it would be written.

use core::fmt;

use serde::ser::{self, Serialize, Serializer};

use super::{NEWTYPE, stub_methods};
use crate::Presence;

/// Looks at the outermost layer only: it neither walks the value nor allocates.
pub(crate) fn presence_of<T: Serialize>(value: &T) -> Presence {
    value.serialize(Glance { null_text: None }).unwrap_or(Presence::Value)
}

/// Whether `text`, which is JSON, says null.
pub(super) fn is_raw_null<T: ?Sized + Serialize>(text: &T) -> bool {
    matches!(text.serialize(Glance { null_text: Some("null") }), Ok(Presence::Null))
}

struct Glance {
    null_text: Option<&'static str>,
}

/// Why a [`Glance`] ended early.
#[derive(Debug)]
enum Stop {
    Compound,
    Refused,
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

impl ser::StdError for Stop {}

impl ser::Error for Stop {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Refused
    }
}

impl Serializer for Glance {
    type Ok = Presence;
    type Error = Stop;
    type SerializeMap = Self::SerializeSeq;

    stub_methods!(scalars_but_text => Ok(Presence::Value));
    stub_methods!(compounds_but_maps => Err(Stop::Compound));
    stub_methods!(Err(Stop::Compound); serialize_map(Option<usize>) -> SerializeMap);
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
        match value.serialize(self) {
            Err(Stop::Refused) if name == NEWTYPE => Ok(Presence::Unspecified),
            result => result,
        }
    }
}
