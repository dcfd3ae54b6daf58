//! Structs that serde's derive takes, under the strictest lints.
#![forbid(missing_docs, unused_imports, deprecated)]

use std::borrow::Cow;

use optional_values::{Diff, OptionalFields, OptionalValue, Patchable};
use serde::Serialize;

use crate::{read, write};

#[test]
fn packed() {
    #[derive(Clone, Copy, OptionalFields, Patchable)]
    #[repr(C, packed)]
    struct Header {
        flag: u8,
        length: Option<u32>,
    }
    let old: Header = read(r#"{"flag":1,"length":7}"#);
    let mut new = old;
    new.apply(read::<HeaderPatch>(r#"{"length":null}"#)).unwrap();
    assert_eq!(
        [write(&new), write(&old.diff(&new).unwrap())],
        [r#"{"flag":1}"#, r#"{"length":null}"#]
    );
}

#[test]
fn two_skipped_fields_that_differ_in_a_lifetime() {
    #[derive(OptionalFields)]
    struct Context<'a, 'b, T> {
        #[serde(skip)]
        first: Option<&'a T>,
        #[serde(skip)]
        second: Option<&'b T>,
        #[serde(skip)]
        lists: (Vec<&'a T>, Vec<&'b T>),
        #[serde(skip)]
        one: Vec<&'a T>,
        #[serde(skip)]
        other: Vec<&'b T>,
    }
    let context: Context<'_, '_, u8> = read("{}");
    assert!(context.first.or(context.second).is_none() && context.lists.0.is_empty());
    assert_eq!(context.one, context.other);
}

#[test]
fn a_bound_on_the_option_itself() {
    #[derive(OptionalFields)]
    #[optional(no_deserialize)]
    #[serde(bound = "Option<T>: Serialize")]
    struct Bounded<T> {
        value: Option<T>,
    }
    assert_eq!(
        write(&[Bounded { value: Some(1) }, Bounded { value: None }]),
        r#"[{"value":1},{}]"#
    );
}

#[test]
fn borrowing_through_a_macro_or_beside_a_binder() {
    macro_rules! text {
        ($lifetime:lifetime) => { &$lifetime str };
    }
    #[derive(OptionalFields)]
    #[allow(clippy::type_complexity)]
    struct Borrowed<'a> {
        #[serde(borrow)]
        name: OptionalValue<text!('a)>,
        #[serde(borrow)]
        tagged: OptionalValue<(Cow<'a, str>, std::marker::PhantomData<for<'x> fn(&'x u8)>)>,
    }
    let body = String::from(r#"{"name":"Ada","tagged":["a",null]}"#);
    assert_eq!(write(&serde_json::from_str::<Borrowed<'_>>(&body).unwrap()), body);
}

/// Each level puts a layer around the deserializer, and the compiler must find an end to them.
#[test]
fn recursion_through_a_codec_a_flattened_field_or_a_replaced_one() {
    #[derive(OptionalFields)]
    #[allow(clippy::option_option)]
    struct Node {
        #[serde(default, with = "serde_with::rust::double_option")]
        next: Option<Option<Box<Node>>>,
        #[serde(flatten)]
        links: Links,
    }
    #[derive(OptionalFields)]
    struct Links {
        parent: OptionalValue<Box<Node>>,
    }
    #[derive(Serialize, serde::Deserialize)]
    struct Job {
        then: Option<Box<Edit>>,
    }
    struct Queue {
        job: Job,
    }
    #[derive(OptionalFields, optional_values::Patch)]
    #[patch(target = Queue)]
    struct Edit {
        job: OptionalValue<Job>,
    }
    let (node, edit) =
        (r#"{"next":{"parent":{"next":null}}}"#, r#"{"job":{"then":{"job":{"then":null}}}}"#);
    assert_eq!([write(&read::<Node>(node)), write(&read::<Edit>(edit))], [node, edit]);
}
