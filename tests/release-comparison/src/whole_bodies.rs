//! The cases in which the DTO itself is awkward, and not the type of a field.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::atomic::{AtomicU8, Ordering};

use optional_values::{OptionalFields, OptionalValue};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

use crate::places::{Case, Place};

type Bodies = &'static [(&'static str, &'static str)];

pub(crate) fn cases() -> Vec<Case> {
    let cases = [catch_alls(), counted()].into_iter().chain(flattened_codecs());
    #[cfg(feature = "second-release")]
    let cases = cases.chain(second_release::cases());
    cases.collect()
}

/// A DTO that is only read.
fn read<P>(name: &'static str, bodies: Bodies) -> Case
where
    P: Serialize + DeserializeOwned + OptionalFields + Debug,
{
    Case { name, bodies, places: vec![Place::new::<P>("dto", "@", |_, _| None)] }
}

fn catch_alls() -> Case {
    #[derive(Debug, PartialEq, OptionalFields)]
    struct Dto {
        own: OptionalValue<u8>,
        #[serde(flatten)]
        first: BTreeMap<String, Value>,
        #[serde(flatten)]
        second: BTreeMap<String, u8>,
    }
    read::<Dto>("catch-alls", &[("whole", r#"{"own":1,"z":1}"#), ("bad-type", r#"{"z":true}"#)])
}

/// A type whose `Serialize` has a side effect: it writes how often it has been called.
fn counted() -> Case {
    #[derive(Debug, Default, Deserialize)]
    struct Counter(AtomicU8);

    impl Serialize for Counter {
        fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            to.serialize_u8(self.0.fetch_add(1, Ordering::Relaxed))
        }
    }

    #[derive(Debug, Serialize, Deserialize)]
    enum Holder {
        Counted(Counter),
    }

    #[derive(Debug, OptionalFields)]
    struct Dto {
        v: OptionalValue<Holder>,
    }
    read::<Dto>("counted", &[("whole", r#"{"v":{"Counted":0}}"#)])
}

fn flattened_codecs() -> [Case; 2] {
    serde_with::with_prefix!(billing "billing_");
    serde_with::with_prefix!(unchanged "");

    #[derive(Debug, PartialEq, OptionalFields)]
    struct Contact {
        email: OptionalValue<String>,
        #[serde(skip_serializing)]
        card: OptionalValue<String>,
    }

    #[derive(Debug, PartialEq, OptionalFields)]
    struct Kept {
        #[serde(flatten, with = "unchanged")]
        contact: Contact,
    }

    #[derive(Debug, PartialEq, OptionalFields)]
    struct Prefixed {
        #[serde(flatten, with = "billing")]
        contact: Contact,
    }

    let kept = &[("empty", "{}"), ("null", r#"{"email":null}"#), ("hidden", r#"{"card":"1"}"#)];
    let prefixed = &[
        ("empty", "{}"),
        ("null", r#"{"billing_email":null}"#),
        ("hidden", r#"{"billing_card":"1"}"#),
    ];
    [read::<Kept>("keys-kept", kept), read::<Prefixed>("keys-prefixed", prefixed)]
}

#[cfg(feature = "second-release")]
mod second_release {
    use optional_values::{Patchable, Presence};

    #[allow(clippy::wildcard_imports)]
    use super::*;
    use crate::places::round_trip;

    /// The patch of an enum with these attributes.
    macro_rules! of_enum {
        ($name:literal $(#[$tagging:meta])?: $($label:literal $body:literal)*) => {{
            #[derive(Clone, PartialEq, Patchable)]
            #[patch(derive(Debug, PartialEq))]
            struct Disk { size: Option<u8> }

            #[derive(Patchable)]
            #[patch(derive(Debug, PartialEq))]
            $(#[$tagging])?
            enum Store { Memory, Disk(Disk) }

            #[derive(PartialEq, Serialize, Deserialize)]
            struct SerdesDisk { size: Option<u8> }

            #[derive(PartialEq, Serialize, Deserialize)]
            $(#[$tagging])?
            enum Serdes { Memory, Disk(SerdesDisk) }

            let place = Place::new::<StorePatch>("model", "@", |format, text| {
                let patch: StorePatch = serde_json::from_str(text).ok()?;
                Some(round_trip(format, &patch, &serde_json::from_str::<Serdes>(text).ok()?))
            });
            Case { name: $name, bodies: &[$(($label, $body)),*], places: vec![place] }
        }};
    }

    pub(super) fn cases() -> [Case; 4] {
        [
            of_enum! { "external-patch": "whole-unit" r#""Memory""# "whole" r#"{"Disk":{"size":1}}"# },
            of_enum! { "internal-patch" #[serde(tag = "t")]:
                "whole-unit" r#"{"t":"Memory"}"# "whole" r#"{"t":"Disk","size":1}"#
            },
            of_enum! { "adjacent-patch" #[serde(tag = "t", content = "c")]:
                "whole-unit" r#"{"t":"Memory"}"# "whole" r#"{"t":"Disk","c":{"size":1}}"#
            },
            read::<ByHand>("own-paths", &[("whole", r#"{"map":{"k":1}}"#)]),
        ]
    }

    /// Implements the trait itself, and lists the keys of its map as paths.
    #[derive(Debug, Serialize, Deserialize)]
    struct ByHand {
        map: BTreeMap<String, u8>,
    }

    impl OptionalFields for ByHand {
        fn fields(&self) -> impl Iterator<Item = (&str, Presence)> {
            [("map", Presence::Value)].into_iter()
        }

        fn specified_paths(&self) -> Vec<String> {
            self.map.keys().map(|key| format!("map.{key}")).collect()
        }
    }
}
