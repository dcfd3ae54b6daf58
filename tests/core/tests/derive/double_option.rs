//! `Option<Option<T>>` as a field with three states.
#![allow(clippy::option_option)]

use optional_values::{OptionalFields, OptionalValue, Patch, Presence};
use serde_json::json;

use crate::{read, read_error, write};

struct Link {
    url: Option<String>,
}

type Doubled<T> = Option<Option<T>>;

macro_rules! spellings {
    ($($test:ident: $(#[$attribute:meta])* $ty:ty;)*) => {$(
        #[test]
        fn $test() {
            #[derive(OptionalFields, Patch)]
            #[patch(target = Link)]
            struct Edit {
                $(#[$attribute])*
                url: $ty,
            }
            for (body, presence, result) in [
                ("{}", Presence::Unspecified, Some("old")),
                (r#"{"url":null}"#, Presence::Null, None),
                (r#"{"url":"new"}"#, Presence::Value, Some("new")),
            ] {
                let edit: Edit = read(body);
                assert_eq!((edit.presence("url"), &*write(&edit)), (Some(presence), body));
                assert_eq!(json!(edit.changed_fields().unwrap()).to_string(), body);
                let stored: Edit = postcard::from_bytes(&postcard::to_stdvec(&edit).unwrap()).unwrap();
                assert_eq!(stored.url, edit.url);

                let mut link = Link { url: Some("old".into()) };
                let first: Edit = read(r#"{"url":"old"}"#);
                first.compose(edit).unwrap().apply_to(&mut link).unwrap();
                assert_eq!(link.url.as_deref(), result);
            }
        }
    )*};
}

spellings! {
    bare: Option<Option<String>>;
    behind_an_alias: Doubled<String>;
    with_leftovers:
        #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
        Option<Option<String>>;
    with_a_codec_that_folds_null:
        #[serde(default, deserialize_with = "serde::Deserialize::deserialize")]
        Option<Option<String>>;
    with_half_of_them:
        #[serde(default, deserialize_with = "serde_with::rust::double_option::deserialize")]
        Option<Option<String>>;
}

#[test]
fn the_rules_apply() {
    #[derive(Debug, OptionalFields)]
    struct Edit {
        #[optional(required)]
        note: Option<Option<u8>>,
        #[optional(not_null)]
        name: Option<Option<u8>>,
    }
    assert!(read::<Edit>(r#"{"note":null}"#).null_fields().eq(["note"]));
    assert!(read_error::<Edit>("{}").contains("note"));
    assert!(read_error::<Edit>(r#"{"note":1,"name":null}"#).contains("name"));
}

#[test]
fn a_newtype_over_three_states_has_its_real_one() {
    #[derive(Default, serde::Serialize, serde::Deserialize)]
    struct Email(OptionalValue<String>);
    #[derive(OptionalFields)]
    struct Edit {
        #[serde(default)]
        email: Email,
    }
    for (body, presence) in [
        ("{}", Presence::Unspecified),
        (r#"{"email":null}"#, Presence::Null),
        (r#"{"email":"a"}"#, Presence::Value),
    ] {
        let edit: Edit = read(body);
        assert_eq!((edit.presence("email"), &*write(&edit)), (Some(presence), body));
    }
}

#[test]
fn empty_text_can_be_its_null() {
    #[derive(OptionalFields)]
    struct Form {
        #[optional(empty_as_null)]
        age: Option<Option<u8>>,
    }
    let age = |query| serde_urlencoded::from_str::<Form>(query).unwrap().age;
    assert_eq!(["", "age=", "age=7"].map(age), [None, Some(None), Some(Some(7))]);
}

#[test]
fn a_codec_that_drops_a_bad_value_does_not_make_it_null() {
    #[serde_with::serde_as]
    #[derive(OptionalFields)]
    struct Edit {
        #[serde_as(as = "serde_with::DefaultOnError")]
        age: Option<Option<u8>>,
    }
    assert_eq!(read::<Edit>(r#"{"age":"old"}"#).age, None);
    assert_eq!(read::<Edit>(r#"{"age":null}"#).age, Some(None));
}
