//! Wrappers that other crates, and users, put around a deserializer.

use std::fmt;
use std::marker::PhantomData;

use optional_values::{OptionalFields, OptionalValue, Patchable, json};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

pub(crate) fn ignoring<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<T, D::Error> {
    serde_ignored::deserialize(from, |_| ())
}

pub(crate) fn tracking<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<T, D::Error> {
    serde_path_to_error::deserialize(from).map_err(de::Error::custom)
}

/// Refuses an object with more than `MAX` keys.
pub(crate) fn limiting<'de, const MAX: usize, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<T, D::Error> {
    from.deserialize_map(Limiting::<T>(MAX, PhantomData))
}

struct Limiting<T>(usize, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Limiting<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(Limited { map, keys_left: self.0 }))
    }
}

struct Limited<A> {
    map: A,
    keys_left: usize,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Limited<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let too_many = || de::Error::custom("has too many keys");
        self.keys_left = self.keys_left.checked_sub(1).ok_or_else(too_many)?;
        self.map.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

#[derive(Debug, OptionalFields)]
struct Login {
    #[optional(not_null)]
    email: OptionalValue<String>,
    #[serde(skip_serializing)]
    pin: OptionalValue<String>,
}

#[test]
fn an_adapter_that_fails_gives_its_error_once() {
    #[derive(Debug, OptionalFields)]
    struct Outer {
        #[serde(deserialize_with = "limiting::<2, _, _>")]
        login: Login,
        z: Option<u8>,
    }
    let errors = json::read_all::<Outer>(br#"{"login":{"a":1,"b":2,"c":3},"z":-1}"#).unwrap_err();
    assert!(errors.iter().map(optional_values::Error::path).eq(["login", "z"]), "{errors}");
    assert_eq!(errors.first().message(), "has too many keys");
}

#[test]
fn an_error_under_a_prefix_names_the_key_that_was_sent() {
    serde_with::with_prefix!(billing "billing_");
    #[derive(Debug, OptionalFields)]
    struct Account {
        email: OptionalValue<String>,
        #[serde(flatten, with = "billing")]
        billing: Login,
    }
    for value in ["5", "null"] {
        let body = format!(r#"{{"email":"a","billing_email":{value}}}"#);
        let errors = json::read_all::<Account>(body.as_bytes()).unwrap_err();
        assert!(errors.iter().map(optional_values::Error::path).eq(["billing_email"]), "{errors}");
    }
}

/// The ways out that the manual gives for a secret in a replaced value.
#[test]
fn a_secret_is_hidden_where_our_derive_reads_it() {
    #[derive(Clone, PartialEq, Serialize, Deserialize, Patchable)]
    struct UnderSerde {
        #[serde(skip_serializing)]
        #[patch(include)]
        pin: String,
    }
    #[derive(Clone, PartialEq, OptionalFields)]
    struct UnderOurs {
        #[serde(skip_serializing)]
        pin: String,
    }
    #[derive(Patchable)]
    struct Model {
        #[patch(unguarded)]
        by_serde: Vec<UnderSerde>,
        by_ours: Vec<UnderOurs>,
        #[patch(nested)]
        merged: UnderSerde,
    }
    let shows = |body: &str| {
        json::read_all::<ModelPatch>(body.as_bytes()).err().unwrap().to_string().contains("7396")
    };
    assert!(shows(r#"{"by_serde":[{"pin":7396}]}"#));
    assert!(!shows(r#"{"by_ours":[{"pin":7396}]}"#) && !shows(r#"{"merged":{"pin":7396}}"#));
}

#[test]
fn a_refused_null_has_its_own_path_under_serde_path_to_error() {
    #[derive(Debug, OptionalFields)]
    struct Outer {
        inner: OptionalValue<Inner>,
    }
    #[derive(Debug, OptionalFields)]
    struct Inner {
        #[optional(not_null)]
        #[serde(alias = "title")]
        name: OptionalValue<String>,
        #[optional(not_null, empty_as_null)]
        age: OptionalValue<u8>,
        #[optional(not_null)]
        #[serde(skip_serializing)]
        pin: Option<u8>,
    }
    for (member, theirs, ours) in [
        (r#""name":null"#, "inner.name", "inner.name"),
        (r#""title":null"#, "inner.title", "inner.name"),
        (r#""age":"""#, "inner.age", "inner.age"),
        (r#""pin":null"#, "inner.pin", "inner.pin"),
    ] {
        let body = format!(r#"{{"inner":{{{member}}}}}"#);
        let read = serde_path_to_error::deserialize::<_, Outer>(
            &mut serde_json::Deserializer::from_str(&body),
        );
        assert_eq!(read.unwrap_err().path().to_string(), theirs);
        let errors = json::read_all::<Outer>(body.as_bytes()).unwrap_err();
        assert!(errors.iter().map(optional_values::Error::path).eq([ours]), "{errors}");
    }
}
