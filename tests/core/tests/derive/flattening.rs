//! Each key of a flattened DTO is taken once.

use std::collections::BTreeMap;
use std::sync::Arc;

use optional_values::{ErrorKind, OptionalFields, OptionalValue, json};
use serde_json::{Value, json};

use crate::{read, write};

#[derive(Debug, OptionalFields)]
struct Inner {
    #[serde(alias = "old")]
    a: OptionalValue<u8>,
    ratio: OptionalValue<f64>,
    child: OptionalValue<Box<Self>>,
}

#[derive(Debug, OptionalFields)]
struct Middle {
    b: OptionalValue<u8>,
    #[serde(flatten)]
    inner: Inner,
}

#[derive(Debug, OptionalFields)]
#[serde(deny_unknown_fields)]
struct Strict {
    #[serde(flatten)]
    middle: Middle,
}

#[test]
fn a_catch_all_gets_only_the_rest() {
    #[derive(OptionalFields)]
    struct Last {
        #[serde(flatten)]
        middle: Middle,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    #[derive(OptionalFields)]
    struct First {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
        #[serde(flatten)]
        middle: Middle,
    }
    let body = r#"{"old":null,"b":2,"c":3}"#;
    assert_eq!(write(&read::<Last>(body)), r#"{"b":2,"a":null,"c":3}"#);
    assert_eq!(write(&read::<First>(body)), r#"{"c":3,"b":2,"a":null}"#);
}

#[test]
fn only_an_unknown_key_is_denied() {
    assert!(read::<Strict>(r#"{"a":null,"b":2}"#).specified_fields().eq(["b", "a"]));
    let error = json::read::<Strict>(br#"{"a":1,"c":3}"#).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::UnknownField, "c"));
}

/// Under `arbitrary_precision`, serde buffers a float as an object.
#[test]
fn a_buffered_float_is_a_number() {
    assert_eq!(read::<Strict>(r#"{"ratio":1.5}"#).middle.inner.ratio, 1.5.into());
    assert_eq!(json::read::<Strict>(br#"{"child":1.5}"#).unwrap_err().path(), "child");
}

#[test]
fn free_form_json_and_pointers_can_be_flattened() {
    #[derive(OptionalFields)]
    struct Owned {
        #[serde(flatten)]
        shared: Arc<Inner>,
        #[serde(flatten)]
        rest: Value,
    }
    #[derive(OptionalFields)]
    #[optional(no_deserialize)]
    struct Borrowed<'a> {
        #[serde(flatten)]
        owned: &'a Owned,
    }
    let owned: Owned = read(r#"{"a":1,"z":null}"#);
    assert_eq!(owned.rest, json!({"z": null}));
    let borrowed = Borrowed { owned: &owned };
    assert!(borrowed.specified_fields().eq(["a", "z"]));
    assert_eq!(write(&borrowed), r#"{"a":1,"z":null}"#);
}
