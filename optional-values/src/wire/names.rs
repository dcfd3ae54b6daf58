//! Questions about serde and its formats that only a type's name can answer.
//!
//! Neither the compiler nor another crate promises a name, so each answer has a test that fails if
//! the name changes. Serde's module `private` was called `__private` before version 1.0.225.
#![cfg_attr(not(feature = "derive"), allow(dead_code))]

use core::any::type_name;

/// Whether two types are the same. `TypeId` would need both to be `'static`. The optimizer folds
/// this to a constant.
#[inline]
pub(crate) fn is_same<A, B>() -> bool {
    type_name::<A>() == type_name::<B>()
}

/// Whether `A` has `B` among its parameters, at any depth.
#[inline]
pub(crate) fn mentions<A, B>() -> bool {
    type_name::<A>().contains(type_name::<B>())
}

/// Whether `D` is the deserializer that serde's derive gives to a field whose key is missing. It
/// answers every request, except one for an option, with a `missing_field` error that we could
/// otherwise recognise only by its text.
#[inline]
pub(crate) fn is_stand_in<D>() -> bool {
    let name = type_name::<D>();
    name.starts_with("serde::private::de::missing_field::MissingFieldDeserializer<")
        || name.starts_with("serde::__private::de::missing_field::MissingFieldDeserializer<")
}

/// Whether serde is replaying input through the access `A`, out of the format's sight.
pub(crate) fn is_buffered<A>() -> bool {
    let name = type_name::<A>();
    name.contains("serde::private::de::") || name.contains("serde::__private::de::")
}

/// Whether an error that leaves the access `A` gets a path, as in `json::read` and axum's `Json`.
pub(crate) fn tracks_paths<A>() -> bool {
    type_name::<A>().contains("serde_path_to_error::")
}

/// Whether the items of `T`, which is read from a list, come in an order of its own.
#[cfg(feature = "json")]
pub(crate) fn is_set<T>() -> bool {
    let outermost = type_name::<T>().split('<').next().unwrap_or_default();
    outermost.ends_with("Set") || outermost.ends_with("Heap")
}

/// Whether the format with the error type `E` is known to have a null. Others, such as TOML, leave
/// a member out to say `None`. Binary formats are listed too, because serde's buffers claim to be
/// human-readable in any format.
pub(crate) fn has_null<E>() -> bool {
    const FORMATS: [&str; 9] =
        ["json", "yaml", "yml", "norway", "saphyr", "rmp", "cbor", "ciborium", "bson"];

    let krate = type_name::<E>().split("::").next().unwrap_or_default();
    [env!("CARGO_CRATE_NAME"), "ron", "sonic_rs"].contains(&krate)
        || FORMATS.iter().any(|word| krate.contains(word))
}

#[cfg(all(test, feature = "json"))]
mod tests {
    use core::fmt;

    use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
    use serde::{Deserialize, de};

    use super::*;

    /// What the names say of whoever reads it.
    #[derive(Debug, Default, PartialEq)]
    struct Seen {
        is_stand_in: bool,
        is_buffered: bool,
        tracks_paths: bool,
    }

    impl<'de> Deserialize<'de> for Seen {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            let seen = Self { is_stand_in: is_stand_in::<D>(), ..Self::default() };
            if seen.is_stand_in { Ok(seen) } else { from.deserialize_map(seen) }
        }
    }

    impl<'de> Visitor<'de> for Seen {
        type Value = Self;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
            IgnoredAny.visit_map(map)?;
            Ok(Self { is_buffered: is_buffered::<A>(), tracks_paths: tracks_paths::<A>(), ..self })
        }
    }

    #[test]
    fn serdes_stand_in_and_buffers() {
        #[derive(Deserialize)]
        struct Outer {
            direct: Seen,
            absent: Seen,
            #[serde(flatten)]
            flattened: Seen,
            tagged: Tagged,
        }
        #[derive(Deserialize)]
        #[serde(tag = "t")]
        enum Tagged {
            A(Seen),
        }
        let Outer { direct, absent, flattened, tagged: Tagged::A(tagged) } =
            serde_json::from_str(r#"{"direct":{},"tagged":{"t":"A"}}"#).unwrap();
        assert_eq!(direct, Seen::default());
        assert!(absent.is_stand_in && flattened.is_buffered && tagged.is_buffered);
    }

    #[test]
    fn a_reader_that_tracks_paths() {
        let seen: Seen = serde_path_to_error::deserialize(&serde_json::json!({})).unwrap();
        assert!(seen.tracks_paths);
    }

    #[test]
    fn types_and_their_parameters() {
        assert!(is_same::<f32, f32>() && !is_same::<f32, f64>() && !is_same::<&f32, f32>());
        assert!(mentions::<Option<&Seen>, Seen>() && !mentions::<Option<u8>, Seen>());
    }

    #[test]
    #[cfg(feature = "std")]
    fn sets() {
        use std::collections::{BTreeSet, BinaryHeap, HashSet};

        assert!(is_set::<BTreeSet<u8>>() && is_set::<HashSet<u8>>() && is_set::<BinaryHeap<u8>>());
        assert!(!is_set::<alloc::vec::Vec<BTreeSet<u8>>>());
    }

    /// The other formats are in the tests of whole values.
    #[test]
    fn formats_that_have_a_null() {
        assert!(has_null::<serde_json::Error>());
        assert!(!has_null::<de::value::Error>());
    }
}
