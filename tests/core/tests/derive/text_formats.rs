//! Forms, CSV and YAML, where a value is text until a type asks; and what else the page on formats says.

use optional_values::OptionalValue::{Null, Unspecified, Value};
use optional_values::{OptionalFields, OptionalValue};
use serde_test::{Configure, Token};

use crate::{read, write};

#[derive(Debug, Default, PartialEq, OptionalFields)]
struct Form {
    #[optional(empty_as_null)]
    zip: OptionalValue<String>,
    #[optional(empty_as_null)]
    ratio: OptionalValue<f64>,
}

#[test]
fn empty_text_is_null_and_other_text_is_kept() {
    let csv = |zip: &str| {
        let text = format!("zip,ratio\n{zip},1.5\n");
        csv::Reader::from_reader(text.as_bytes()).deserialize::<Form>().next().unwrap().unwrap()
    };
    for text in ["", "10115", "01067", "1.50", "true", "W1"] {
        let zip = if text.is_empty() { Null } else { Value(text.into()) };
        let (expected, query) = (Form { zip, ratio: Value(1.5) }, format!("zip={text}&ratio=1.5"));
        assert_eq!(serde_qs::from_str::<Form>(&query).unwrap(), expected);
        assert_eq!(serde_urlencoded::from_str::<Form>(&query).unwrap(), expected);
        assert_eq!(serde_html_form::from_str::<Form>(&query).unwrap(), expected);
        assert_eq!(
            serde_norway::from_str::<Form>(&format!("zip: {text}\nratio: 1.5")).unwrap(),
            expected
        );
        assert_eq!(read::<Form>(&format!(r#"{{"zip":"{text}","ratio":1.5}}"#)), expected);
        assert_eq!(csv(text), expected);
    }
}

#[derive(Debug, Default, PartialEq, OptionalFields)]
struct Names {
    first: OptionalValue<String>,
    last: OptionalValue<String>,
}

#[test]
fn csv_cannot_tell_that_rows_specify_different_fields() {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(Names { first: "Ada".into(), last: Unspecified }).unwrap();
    writer.serialize(Names { first: Unspecified, last: "King".into() }).unwrap();
    assert_eq!(writer.into_inner().unwrap(), b"first\nAda\nKing\n");
}

#[test]
fn a_form_has_no_empty_list() {
    #[derive(OptionalFields)]
    struct Tags {
        tags: OptionalValue<Vec<u8>>,
    }
    assert_eq!(serde_html_form::to_string(Tags { tags: Value(Vec::new()) }).unwrap(), "");
}

#[test]
fn an_old_html_form_reads_empty_text_as_null() {
    assert_eq!(serde_html_form_0_2::from_str::<Names>("first=").unwrap().first, Null);
    assert_eq!(serde_html_form::from_str::<Names>("first=").unwrap().first, "".into());
}

#[test]
fn serde_test_must_be_told_that_the_format_is_readable() {
    let tokens = [
        Token::Struct { name: "Names", len: 1 },
        Token::Str("last"),
        Token::None,
        Token::StructEnd,
    ];
    serde_test::assert_tokens(&Names { first: Unspecified, last: Null }.readable(), &tokens);
}

#[test]
fn an_option_with_a_default_does_not_keep_none() {
    #[derive(OptionalFields)]
    struct Page {
        #[serde(default = "ten")]
        size: Option<u8>,
    }
    #[allow(clippy::unnecessary_wraps)]
    fn ten() -> Option<u8> {
        Some(10)
    }
    assert_eq!(read::<Page>(&write(&Page { size: None })).size, Some(10));
}

#[test]
fn an_object_is_read_as_usual_where_empty_text_is_null() {
    #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Point {
        x: u8,
        y: u8,
    }
    impl std::str::FromStr for Point {
        type Err = &'static str;

        fn from_str(_: &str) -> Result<Self, Self::Err> {
            Err("is text")
        }
    }
    #[derive(OptionalFields)]
    struct Pin {
        #[optional(empty_as_null)]
        at: OptionalValue<Point>,
    }
    assert_eq!(read::<Pin>(r#"{"at":{"x":1,"y":2}}"#).at, Value(Point { x: 1, y: 2 }));
}
