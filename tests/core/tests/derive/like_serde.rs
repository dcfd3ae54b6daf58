//! Each serde attribute, held against serde's own derive.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::marker::PhantomData;

use optional_values::OptionalFields;
use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use proptest::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{read, write};

/// What a body reads as and is written back as, or the error.
fn outcome<'a, T: Deserialize<'a> + Serialize + std::fmt::Debug>(
    body: &'a str,
) -> Result<(String, String), String> {
    let value: T = serde_json::from_str(body).map_err(|error| error.to_string())?;
    Ok((format!("{value:?}"), write(&value)))
}

/// Declares one struct under both derives, and compares them. The first body must be a good one.
macro_rules! same {
    ($test:ident, $ty:ty, [$($body:expr),+], $item:item) => {
        #[test]
        fn $test() {
            let bodies = [$($body,)+ "{}", r#"{"unknown":[1]}"#, "null", "7"];
            let ours = {
                #[derive(Debug, OptionalFields)]
                $item
                bodies.map(outcome::<$ty>)
            };
            let serdes = {
                #[derive(Debug, Serialize, Deserialize)]
                $item
                bodies.map(outcome::<$ty>)
            };
            assert!(serdes[0].is_ok(), "{serdes:?}");
            assert_eq!(ours, serdes);
        }
    };
}

same!(
    rename,
    Dto,
    [r#"{"x":1,"in":2,"type":3}"#, r#"{"a":1}"#, r#"{"x":1,"out":2}"#],
    struct Dto {
        #[serde(rename = "x")]
        a: u8,
        #[serde(rename(serialize = "out", deserialize = "in"))]
        b: u8,
        r#type: u8,
    }
);

macro_rules! same_case {
    ($($test:ident $rule:literal)*) => {$(
        same!($test, Dto, ["{}"],
            #[serde(rename_all = $rule, deny_unknown_fields)]
            struct Dto {
                #[serde(default)]
                first_name_2: u8,
                #[serde(default)]
                _a__é: u8,
            }
        );
    )*};
}

#[allow(non_snake_case, clippy::used_underscore_binding)]
mod rename_all {
    use super::*;

    same_case! {
        lower "lowercase" upper "UPPERCASE" pascal "PascalCase" camel "camelCase" snake "snake_case"
        screaming "SCREAMING_SNAKE_CASE" kebab "kebab-case" screaming_kebab "SCREAMING-KEBAB-CASE"
    }

    same!(
        one_side,
        Dto,
        [r#"{"a-b":1}"#],
        #[serde(rename_all(serialize = "camelCase", deserialize = "kebab-case"))]
        struct Dto {
            a_b: u8,
        }
    );
}

same!(
    alias,
    Dto,
    [r#"{"z":1}"#, r#"{"a":1}"#, r#"{"m":1,"z":2}"#],
    #[serde(deny_unknown_fields)]
    struct Dto {
        #[serde(alias = "z", alias = "a")]
        m: u8,
    }
);

fn seven() -> u8 {
    7
}

same!(
    default,
    Dto,
    [r#"{"a":1,"b":2}"#, r#"{"a":null}"#],
    struct Dto {
        #[serde(default)]
        a: u8,
        #[serde(default = "seven")]
        b: u8,
    }
);

same!(
    container_default,
    Dto,
    [r#"{"a":1}"#],
    #[derive(Default)]
    #[serde(default)]
    struct Dto {
        a: u8,
        #[serde(default = "seven")]
        b: u8,
        #[serde(skip)]
        c: u8,
    }
);

#[allow(clippy::trivially_copy_pass_by_ref)]
fn is_zero(number: &u8) -> bool {
    *number == 0
}

same!(
    skip,
    Dto,
    [r#"{"a":1,"b":2,"c":3,"d":4}"#, r#"{"b":2,"d":0}"#],
    struct Dto {
        #[serde(skip)]
        #[allow(dead_code)]
        a: u8,
        #[serde(skip_serializing)]
        #[allow(dead_code)]
        b: u8,
        #[serde(skip_deserializing, default = "seven")]
        c: u8,
        #[serde(skip_serializing_if = "is_zero")]
        d: u8,
    }
);

mod boxed {
    use super::{BTreeMap, Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<T: Serialize, S: Serializer>(
        value: &T,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        BTreeMap::from([("boxed", value)]).serialize(serializer)
    }

    pub(super) fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        #[derive(Deserialize)]
        struct Boxed<T> {
            boxed: T,
        }
        Boxed::deserialize(deserializer).map(|outer| outer.boxed)
    }
}

same!(
    with,
    Dto,
    [r#"{"a":{"boxed":1},"b":2,"c":{"boxed":3}}"#, r#"{"a":1}"#],
    struct Dto {
        #[serde(with = "boxed")]
        a: u8,
        #[serde(serialize_with = "boxed::serialize")]
        b: u8,
        #[serde(deserialize_with = "boxed::deserialize")]
        c: u8,
    }
);

same!(bound, Dto<u8, std::fmt::Error>, [r#"{"a":{"boxed":1},"marker":null}"#],
    struct Dto<T, U> {
        #[serde(with = "boxed", bound(serialize = "T: Serialize", deserialize = "T: Deserialize<'de>"))]
        a: T,
        marker: PhantomData<U>,
    }
);

same!(
    container_bound,
    Dto<Vec<u8>>,
    [r#"{"a":1}"#],
    #[serde(bound = "T::Item: Serialize + serde::de::DeserializeOwned")]
    struct Dto<T: IntoIterator<Item: std::fmt::Debug>> {
        a: T::Item,
    }
);

same!(
    tag,
    Dto,
    [r#"{"kind":"Thing","a":1}"#, r#"{"a":1}"#],
    #[serde(tag = "kind", rename = "Thing", expecting = "a thing")]
    struct Dto {
        a: u8,
    }
);

#[derive(Debug, OptionalFields)]
struct Inner {
    x: OptionalValue<u8>,
}

same!(
    flatten,
    Dto,
    [r#"{"z":null,"x":null,"a":1,"b":2}"#, r#"{"a":1,"b":2,"x":"bad"}"#, r#"{"a":1,"a":2}"#],
    struct Dto {
        a: u8,
        #[serde(flatten)]
        inner: Inner,
        b: u8,
        #[serde(flatten)]
        rest: BTreeMap<String, serde_json::Value>,
    }
);

same!(
    flatten_with,
    Dto,
    [r#"{"boxed":{"x":null}}"#],
    struct Dto {
        #[serde(flatten, with = "boxed")]
        inner: Inner,
    }
);

same!(
    borrow,
    Dto<'_>,
    [r#"{"a":"x","b":"y\n","c":["z"]}"#, r#"{"a":"\n"}"#],
    struct Dto<'a> {
        a: &'a str,
        #[serde(borrow)]
        b: Cow<'a, str>,
        #[serde(borrow = "'a")]
        c: Vec<&'a str>,
    }
);

#[test]
fn borrowed_text_is_not_copied() {
    #[derive(OptionalFields)]
    struct Dto<'a> {
        a: OptionalValue<&'a str>,
        #[serde(borrow)]
        b: OptionalValue<Cow<'a, str>>,
        #[serde(borrow)]
        c: Cow<'a, [u8]>,
    }
    let dto: Dto<'_> = serde_json::from_str(r#"{"a":"x","b":"y","c":"z"}"#).unwrap();
    assert!(matches!(
        (dto.a, dto.b, dto.c),
        (Value("x"), Value(Cow::Borrowed("y")), Cow::Borrowed(b"z"))
    ));

    // Text where bytes are wanted, and the reverse, both borrowed and not.
    let crossed = b"\x82\xA1b\xC4\x01y\xA1c\xA1z";
    let mut streaming = rmp_serde::Deserializer::new(&crossed[..]);
    for dto in [rmp_serde::from_slice(crossed).unwrap(), Dto::deserialize(&mut streaming).unwrap()]
    {
        assert_eq!((dto.b.as_deref(), &*dto.c), (Value("y"), &b"z"[..]));
    }
    assert_eq!(*serde_json::from_str::<Dto<'_>>(r#"{"c":"\n"}"#).unwrap().c, *b"\n");
}

#[test]
fn a_users_default_and_skip_are_respected() {
    #[derive(OptionalFields)]
    #[serde(default = "Self::preset")]
    struct Dto {
        a: OptionalValue<u8>,
        #[serde(default, skip_serializing_if = "OptionalValue::is_null")]
        b: OptionalValue<u8>,
        c: Option<u8>,
    }
    impl Dto {
        fn preset() -> Self {
            Self { a: Value(1), b: Value(2), c: Some(3) }
        }
    }
    let absent: Dto = read("{}");
    assert_eq!((absent.a, absent.b, absent.c), (Value(1), Unspecified, Some(3)));
    assert_eq!(write(&absent), r#"{"a":1,"c":3}"#);
    let null: Dto = read(r#"{"a":null,"b":null,"c":null}"#);
    assert_eq!((null.a, null.b, null.c), (Null, Null, None));
    assert_eq!(write(&null), r#"{"a":null}"#);
}

/// The derive has a visitor of its own. This is the struct that serde's derive would need instead.
#[derive(Serialize, Deserialize)]
struct Mirror {
    #[serde(default, skip_serializing_if = "OptionalValue::is_unspecified", alias = "alias")]
    a: OptionalValue<u8>,
    #[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")]
    b: OptionalValue<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    c: Option<u8>,
    d: u8,
    #[serde(default)]
    e: Vec<u8>,
}

#[derive(OptionalFields)]
struct Ours {
    #[serde(alias = "alias")]
    a: OptionalValue<u8>,
    b: OptionalValue<String>,
    c: Option<u8>,
    d: u8,
    #[serde(default)]
    e: Vec<u8>,
}

proptest! {
    #![proptest_config(core_tests::seeded(3000))]

    #[test]
    fn any_body_reads_as_it_does_through_the_mirror(
        members in prop::collection::vec(("[a-ed]|alias|x", r#"null|1|2|300|"x"|\[1\]|\{\}"#), 0..4),
        has_required: bool,
    ) {
        let members = members.iter().map(|(key, value)| format!(r#""{key}":{value}"#));
        let body = format!("{{{}}}", members.chain(has_required.then(|| r#""d":1"#.into())).collect::<Vec<_>>().join(","));
        prop_assert_eq!(
            serde_json::from_str::<Ours>(&body).map(|dto| write(&dto)).map_err(|error| error.to_string()),
            serde_json::from_str::<Mirror>(&body).map(|dto| write(&dto)).map_err(|error| error.to_string())
        );
    }
}
