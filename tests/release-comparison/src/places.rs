//! Each type in each place.

use std::collections::BTreeMap;
use std::fmt::Debug;

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[allow(clippy::wildcard_imports)]
use crate::{Format, codecs::*, types::*};

/// A field's type.
pub struct Case {
    /// What the results call it.
    pub name: &'static str,
    /// Values of the field in JSON, each under a label that starts with `whole`, `half` or `bad`.
    pub bodies: &'static [(&'static str, &'static str)],
    /// Where it stands.
    pub places: Vec<Place>,
}

/// A DTO or a patch that holds the field.
pub struct Place {
    /// What the results call it.
    pub name: &'static str,
    /// A body, with `@` for the field's value.
    template: &'static str,
    /// What it makes of a body.
    pub read: fn(Format, &[u8]) -> String,
    /// The same by `json::read`, with the path and the kind of an error.
    pub read_with_path: fn(&[u8]) -> String,
    /// What each tracking method says of a JSON body. Nothing, if the body is refused.
    pub track: fn(&[u8]) -> Vec<(&'static str, String)>,
    /// Writes and reads a value. `None` if the text is none, even to serde's own derive.
    pub round_trip: fn(Format, &str) -> Option<RoundTrip>,
}

/// A value on its way through a format.
pub struct RoundTrip {
    /// `None` if it cannot be written.
    pub written: Option<String>,
    /// What was read back.
    pub read: String,
    /// Whether that is what was written.
    pub is_same: bool,
    /// Whether it is so for a struct under serde's own derive.
    pub is_same_under_serde: bool,
}

impl Place {
    /// A body that holds `value` here.
    #[must_use]
    pub fn body(&self, value: &str) -> String {
        self.template.replace('@', value)
    }

    pub(crate) fn new<P: DeserializeOwned + Serialize + OptionalFields + Debug>(
        name: &'static str,
        template: &'static str,
        round_trip: fn(Format, &str) -> Option<RoundTrip>,
    ) -> Self {
        Self {
            name,
            template,
            read: |format, bytes| shown(format.read::<P>(bytes).as_ref()),
            read_with_path: |bytes| match json::read::<P>(bytes) {
                Ok(patch) => shown(Some(&patch)),
                Err(error) => format!("refused at `{}`: {:?}", error.path(), error.kind()),
            },
            track: crate::tracking::answers::<P>,
            round_trip,
        }
    }
}

fn shown(read: Option<&impl Debug>) -> String {
    read.map_or_else(|| "refused".into(), |patch| format!("read {patch:?}"))
}

/// `oracle` holds the same value as `patch`, under serde's own derive.
pub(crate) fn round_trip<P, O>(format: Format, patch: &P, oracle: &O) -> RoundTrip
where
    P: Serialize + DeserializeOwned + PartialEq + Debug,
    O: Serialize + DeserializeOwned + PartialEq,
{
    let written = format.write(patch);
    let read = written.as_ref().and_then(|bytes| format.read::<P>(bytes));
    let theirs = format.write(oracle).and_then(|bytes| format.read::<O>(&bytes));
    RoundTrip {
        written: written.map(|bytes| bytes.escape_ascii().to_string()),
        read: shown(read.as_ref()),
        is_same: read.as_ref() == Some(patch),
        is_same_under_serde: theirs.as_ref() == Some(oracle),
    }
}

/// Declares the structs under serde's own derive, and a model that flattens `Model`.
macro_rules! around {
    ($(#[$codec:meta])* $ty:ty) => {
        #[derive(PartialEq, Serialize, Deserialize)]
        struct Serdes { $(#[$codec])* v: $ty }

        #[derive(PartialEq, Serialize, Deserialize)]
        struct SerdesFlat { #[serde(flatten)] inner: Serdes }

        #[derive(Patchable)]
        #[patch(derive(Debug, PartialEq))]
        struct Flat { #[serde(flatten)] #[patch(nested)] inner: Model }
    };
}

/// The place `$name`, where `$patch` holds the value `$v`.
macro_rules! place {
    ($name:literal, $template:literal, $ty:ident, |$v:ident| $patch:expr $(, $flat:ident)?) => {
        Place::new::<$ty>($name, $template, |format, text| {
            let oracle: Serdes = serde_json::from_str(&format!(r#"{{"v":{text}}}"#)).ok()?;
            let $v = oracle.v.clone();
            $(let oracle = $flat { inner: oracle };)?
            Some(round_trip(format, &$patch, &oracle))
        })
    };
}

macro_rules! of_type {
    ($ty:ty: $($label:literal $body:literal)*) => {{
        #[derive(Debug, Default, PartialEq, OptionalFields, Patch)]
        #[patch(target = Model)]
        struct Dto {
            #[patch(skip)]
            unapplied: OptionalValue<$ty>,
            v: OptionalValue<$ty>,
        }

        #[derive(Patchable)]
        #[patch(derive(Debug, PartialEq))]
        struct Model {
            v: $ty,
            option: Option<$ty>,
            #[patch(nested)]
            map: BTreeMap<String, $ty>,
        }

        around!($ty);
        let places = vec![
            place!("dto", r#"{"unapplied":@}"#, Dto, |v| Dto { unapplied: v.into(), ..Dto::default() }),
            place!("by-hand", r#"{"v":@}"#, Dto, |v| Dto { v: v.into(), ..Dto::default() }),
            place!("model", r#"{"v":@}"#, ModelPatch, |v| ModelPatch { v: v.into(), ..ModelPatch::default() }),
            place!("option", r#"{"option":@}"#, ModelPatch, |v| {
                ModelPatch { option: v.into(), ..ModelPatch::default() }
            }),
            place!("map", r#"{"map":{"k":@}}"#, ModelPatch, |v| {
                ModelPatch { map: BTreeMap::from([("k".into(), v.into())]).into(), ..ModelPatch::default() }
            }),
            place!("flattened", r#"{"v":@}"#, FlatPatch, |v| {
                FlatPatch { inner: ModelPatch { v: v.into(), ..ModelPatch::default() } }
            }, SerdesFlat),
        ];
        Case { name: stringify!($ty), bodies: &[$(($label, $body),)* ("bad-null", "null"), ("bad-type", "true")], places }
    }};
}

macro_rules! with_codec {
    ($name:literal #[$codec:meta] $value:ty: $($label:literal $body:literal)*) => {{
        #[derive(Debug, PartialEq, OptionalFields)]
        struct Dto {
            #[$codec]
            #[optional(required)]
            v: Option<$value>,
        }

        #[derive(Patchable)]
        #[patch(derive(Debug, PartialEq))]
        struct Model {
            #[$codec]
            v: Option<$value>,
        }

        around!(#[$codec] Option<$value>);
        let places = vec![
            place!("dto", r#"{"v":@}"#, Dto, |v| Dto { v }),
            place!("model", r#"{"v":@}"#, ModelPatch, |v| ModelPatch { v: OptionalValue::null_if_none(v) }),
            place!("flattened", r#"{"v":@}"#, FlatPatch, |v| {
                FlatPatch { inner: ModelPatch { v: OptionalValue::null_if_none(v) } }
            }, SerdesFlat),
        ];
        Case { name: $name, bodies: &[$(($label, $body),)* ("whole-null", "null"), ("bad-type", "true")], places }
    }};
}

/// Every case.
#[must_use]
pub fn cases() -> Vec<Case> {
    [structs(), enums(), collections(), codecs(), crate::whole_bodies::cases()]
        .into_iter()
        .flatten()
        .collect()
}

fn structs() -> Vec<Case> {
    vec![
        of_type! { Dock:
            "whole" r#"{"gate":"B","floor":1}"# "whole-null" r#"{"floor":null,"gate":"B"}"#
            "whole-unknown" r#"{"gate":"B","floor":1,"x":1}"# "whole-list" r#"["B",null]"#
            "half" r#"{"gate":"B"}"# "half-misspelt" r#"{"gate":"B","flor":1}"#
            "bad-member" r#"{"gate":1,"floor":1}"# "bad-empty" "{}"
        },
        of_type! { Aliased:
            "whole" r#"{"name":"a","note":null}"# "whole-alias" r#"{"label":"a","memo":null}"#
            "whole-echo" r#"{"name":"a","slug":"s","note":"n"}"# "half" r#"{"label":"a"}"#
        },
        of_type! { Stamped:
            "whole" r#"{"name":"a","note":null}"# "half" r#"{"object":"Stamped","name":"a"}"#
        },
        of_type! { Sparse:
            "whole" r#"{"note":"n","lanes":1}"# "whole-skipped" r#"{"lanes":1}"# "half" r#"{"note":null}"#
        },
        of_type! { Renamed: "whole" r#"{"in":1,"pin":2}"# "whole-null" r#"{"in":null}"# "half-unseen" "{}" },
        of_type! { Twice: "whole" r#"{"new":1}"# "whole-alias" r#"{"old":1}"# },
        of_type! { Converted: "whole" r#"{"text":"a"}"# "whole-alias" r#"{"body":"a"}"# },
        of_type! { Yard:
            "whole" r#"{"dock":{"gate":"B","floor":null},"spares":[{"gate":"C"}]}"#
            "half" r#"{"dock":{"gate":"B"},"spares":[]}"#
            "half-unseen" r#"{"berth":{"gate":"B"},"spares":[]}"#
        },
        of_type! { Spread:
            "whole" r#"{"gate":"B","floor":null}"# "whole-more" r#"{"gate":"B","floor":1,"x":null}"#
        },
        of_type! { ByHand:
            "whole" r#"{"size":1}"# "whole-null" r#"{"size":null}"# "whole-alias" r#"{"SIZE":null}"#
            "half" "{}" "half-misspelt" r#"{"sise":1}"#
        },
    ]
}

fn enums() -> Vec<Case> {
    vec![
        of_type! { External:
            "whole-unit" r#""Unit""# "whole-pair" r#"{"Pair":[1,null]}"#
            "whole" r#"{"Sea":{"gate":"B","floor":null}}"# "whole-alias" r#"{"Ocean":{"gate":"B","floor":null}}"#
            "whole-newtype" r#"{"Land":{"gate":"B","floor":1}}"#
            "half" r#"{"Sea":{"gate":"B"}}"# "half-newtype" r#"{"Land":{"gate":"B"}}"#
        },
        of_type! { Internal:
            "whole-unit" r#"{"type":"Unit"}"# "whole" r#"{"type":"Land","gate":"B","floor":null}"#
            "whole-unread" r#"{"type":"Page"}"# "whole-alias" r#"{"type":"Noted","memo":null,"stars":1}"#
            "whole-variant" r#"{"type":"Route","by":{"Ocean":{"gate":"B","floor":null}}}"#
            "half" r#"{"gate":"B","type":"Land"}"# "half-misspelt" r#"{"type":"Land","gate":"B","flor":1}"#
            "half-unseen" r#"{"type":"Noted","note":"n"}"# "bad-tag" r#"{"type":"Air"}"#
        },
        of_type! { Adjacent:
            "whole-unit" r#"{"t":"Unit"}"# "whole" r#"{"c":{"gate":"B","floor":null},"t":"Land"}"#
            "whole-alias" r#"{"t":"Sea","c":{"door":null}}"#
            "half" r#"{"t":"Land","c":{"gate":"B"}}"# "half-variant" r#"{"t":"Sea","c":{}}"#
        },
        of_type! { Untagged:
            "whole-number" "1" "whole" r#"{"gate":"B","floor":null}"#
            "whole-alias" r#"{"Ocean":{"gate":"B","floor":null}}"#
            "half" r#"{"gate":"B"}"# "half-variant" r#"{"Land":{"gate":"B"}}"#
        },
    ]
}

fn collections() -> Vec<Case> {
    vec![
        of_type! { Hosts:
            "whole" r#"{"by_address":{"10.0.0.1":1,"::1":null},"by_port":{"80":1}}"#
            "whole-spelling" r#"{"by_address":{"0::1":null},"by_port":{}}"#
            "bad-key" r#"{"by_address":{"x":1},"by_port":{}}"#
        },
        of_type! { Addresses: "whole" r#"{"10.0.0.1":1,"0::1":2}"# "whole-empty" "{}" },
        of_type! { Blob:
            "whole" r#"{"data":[0,255],"kind":null}"# "whole-alias" r#"{"bytes":"ab","kind":"k"}"#
            "half" r#"{"data":[]}"#
        },
        of_type! { Loose:
            "whole" r#"{"extra":{"a":null,"b":{"c":[null]}},"ratio":0.5}"# "half" r#"{"extra":null}"#
        },
    ]
}

fn codecs() -> Vec<Case> {
    use serde_with::{As, DefaultOnError, NoneAsEmptyString};

    vec![
        with_codec!("zero" #[serde(deserialize_with = "zero_as_none")] u8: "whole" "1" "whole-zero" "0"),
        with_codec! { "blank" #[serde(deserialize_with = "blank_as_none")] String:
            "whole" r#""a""# "whole-blank" r#"" ""# "whole-empty" r#""""#
        },
        with_codec! { "empty" #[serde(with = "As::<NoneAsEmptyString>")] String:
            "whole" r#""a""# "whole-empty" r#""""#
        },
        with_codec! { "text" #[serde(serialize_with = "to_text", deserialize_with = "from_text")] u8:
            "whole" r#""1""# "bad-text" r#""x""#
        },
        with_codec! { "swallowing" #[serde(deserialize_with = "error_as_none")] u8:
            "whole" "1" "bad-range" "300" "bad-empty" r#""""#
        },
        with_codec! { "swallowing-null" #[serde(deserialize_with = "number_or_none")] u8:
            "whole" "1" "bad-range" "300"
        },
        with_codec! { "swallowing-unseen" #[serde(with = "As::<DefaultOnError>")] u8:
            "whole" "1" "bad-range" "300" "bad-empty" r#""""#
        },
    ]
}
