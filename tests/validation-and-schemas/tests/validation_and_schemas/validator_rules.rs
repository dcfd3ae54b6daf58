//! Each of validator's rules, in each state.

use std::collections::HashMap;
use std::sync::LazyLock;

use optional_values::{OptionalFields, OptionalValue, Patchable};
use regex::Regex;
use serde_json::json;
use validator::{Validate, ValidationError, ValidationErrors, ValidationErrorsKind};

use crate::{from, rules};

fn failures<T: Validate>(dto: &T) -> Vec<String> {
    fn paths(errors: &ValidationErrors) -> Vec<String> {
        let under = |parent: String, inner| {
            paths(inner).into_iter().map(move |path| format!("{parent}.{path}"))
        };
        let of_field = |(field, kind): (&std::borrow::Cow<'_, str>, _)| match kind {
            &ValidationErrorsKind::Field(_) => vec![field.to_string()],
            ValidationErrorsKind::Struct(inner) => under(field.to_string(), inner).collect(),
            ValidationErrorsKind::List(items) => items
                .iter()
                .flat_map(|(index, inner)| under(format!("{field}.{index}"), inner))
                .collect(),
        };
        errors.errors().iter().flat_map(of_field).collect()
    }
    let mut paths = paths(&dto.validate().err().unwrap_or_default());
    paths.sort();
    paths
}

#[derive(OptionalFields, Validate)]
struct Address {
    #[validate(length(min = 2))]
    city: OptionalValue<String>,
}

static LETTERS: LazyLock<Regex> = LazyLock::new(|| Regex::new("^a+$").unwrap());

#[allow(clippy::trivially_copy_pass_by_ref)]
fn even(number: &OptionalValue<u8>) -> Result<(), ValidationError> {
    number.validate(|number| {
        if number.is_multiple_of(2) { Ok(()) } else { Err(ValidationError::new("odd")) }
    })
}

rules! {
    email: #[validate(email)] String, "a@example.com", "invalid" => "f";
    url: #[validate(url)] String, "https://example.com", "x" => "f";
    ip: #[validate(ip)] String, "::1", "x" => "f";
    ipv4: #[validate(ip(v4))] String, "127.0.0.1", "::1" => "f";
    ipv6: #[validate(ip(v6))] String, "::1", "127.0.0.1" => "f";
    credit_card: #[validate(credit_card)] String, "4539571147647251", "1" => "f";
    length: #[validate(length(min = 2))] String, "ab", "a" => "f";
    length_of_list: #[validate(length(equal = 1))] Vec<Address>, [{}], [{}, {"city": null}] => "f";
    range: #[validate(range(exclusive_min = 18))] u8, 19, 18 => "f";
    range_max: #[validate(range(min = 0.0, max = 1.0))] f32, 0.5, 1.5 => "f";
    contains: #[validate(contains(pattern = "b"))] String, "abc", "a" => "f";
    contains_key: #[validate(contains(pattern = "k"))] HashMap<String, u8>, {"k": 1}, {} => "f";
    does_not_contain: #[validate(does_not_contain(pattern = "b"))] String, "a", "abc" => "f";
    non_control_character: #[validate(non_control_character)] String, "a", "\0" => "f";
    regex: #[validate(regex(path = *LETTERS))] String, "aa", "b" => "f";
    custom: #[validate(custom(function = even))] u8, 2, 1 => "f";
    nested: #[validate(nested)] Address, {"city": null}, {"city": "a"} => "f.city";
    nested_box: #[validate(nested)] Box<Address>, {}, {"city": "a"} => "f.city";
    nested_list: #[validate(nested)] Vec<Address>, [{}], [{}, {"city": "a"}] => "f.1.city";
    nested_map: #[validate(nested)] HashMap<String, Address>, {"k": {}}, {"k": {"city": "a"}} => "f.0.city";
}

#[test]
fn all_failures_are_reported_together() {
    #[derive(OptionalFields, Validate)]
    struct User {
        #[validate(email)]
        email: OptionalValue<String>,
        #[validate(range(exclusive_min = 18))]
        age: OptionalValue<u8>,
    }
    assert!(failures::<User>(&from(json!({"email": "a@example.com", "age": 30}))).is_empty());
    assert!(failures::<User>(&from(json!({}))).is_empty());
    assert_eq!(failures::<User>(&from(json!({"email": "invalid", "age": 17}))), ["age", "email"]);
}

#[test]
fn an_overflowing_float_never_reaches_a_rule() {
    #[derive(OptionalFields, Validate)]
    struct Dto {
        #[validate(range(max = 1.0))]
        ratio: OptionalValue<f32>,
    }
    assert!(serde_json::from_str::<Dto>(r#"{"ratio":1e39}"#).is_err());
    assert!(serde_json::from_value::<Dto>(json!({"ratio": 1e39})).is_err());
}

#[test]
fn what_validator_could_not_report_is_refused_on_reading() {
    #[derive(Debug, Default, OptionalFields, Validate)]
    struct Dto {
        #[validate(range(max = 1.0))]
        ratio: OptionalValue<f64>,
        #[validate(length(max = 1))]
        samples: Vec<OptionalValue<f64>>,
        #[validate(range(max = 1.0))]
        plain: Option<f64>,
        unruled: OptionalValue<f64>,
    }
    let through_binary = |dto: Dto| {
        let read = rmp_serde::from_slice::<Dto>(&rmp_serde::to_vec(&dto).unwrap());
        read.map(|dto| failures(&dto)).map_err(|error| error.to_string())
    };
    let infinite = OptionalValue::Value(f64::INFINITY);

    for (dto, field) in [
        (Dto { ratio: infinite, ..Dto::default() }, "`ratio`"),
        (Dto { samples: vec![infinite; 2], ..Dto::default() }, "`samples`"),
    ] {
        let error = through_binary(dto).unwrap_err();
        assert!(error.contains(field) && error.contains("cannot be validated"), "{error}");
    }
    let reportable = Dto {
        ratio: OptionalValue::Null,
        samples: vec![2.0.into(), OptionalValue::Null],
        plain: Some(f64::INFINITY),
        unruled: infinite,
    };
    assert_eq!(through_binary(reportable).unwrap(), ["plain", "samples"]);
    assert!(through_binary(Dto::default()).unwrap().is_empty());
}

#[test]
fn an_integer_too_wide_to_report_is_refused_on_reading() {
    #[derive(Debug, OptionalFields, Validate)]
    struct Dto {
        #[validate(range(max = 1))]
        count: OptionalValue<u128>,
    }
    let check = |count: u128| {
        let body = format!(r#"{{"count":{count}}}"#);
        optional_values::json::read::<Dto>(body.as_bytes()).map(|dto| failures(&dto))
    };
    assert_eq!(check(u64::MAX.into()).unwrap(), ["count"]);
    assert_eq!(check(u128::MAX).unwrap_err().path(), "count");
}

#[test]
fn a_value_that_could_not_be_reported_has_its_path() {
    /// Buffers its input, which hides the overflow on reading.
    #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    #[serde(untagged)]
    enum Ratio {
        Number(f32),
    }
    #[derive(Debug, Validate, Patchable)]
    #[patch(derive(Debug, Validate))]
    struct Model {
        #[patch(attribute(validate(custom(function = never))))]
        ratio: Ratio,
    }
    fn never(ratio: &OptionalValue<Ratio>) -> Result<(), ValidationError> {
        ratio.validate(|_| Err(ValidationError::new("never")))
    }
    let read = optional_values::json::read::<Vec<ModelPatch>>;
    assert_eq!(failures(&read(br#"[{"ratio":1}]"#).unwrap()[0]), ["ratio"]);
    assert_eq!(read(br#"[{"ratio":1e39}]"#).unwrap_err().path(), "0.ratio");
}

#[test]
fn a_generated_patch_has_the_models_rules() {
    #[derive(Validate, Patchable)]
    #[patch(derive(Validate))]
    struct Model {
        #[validate(required, email)]
        email: Option<String>,
        #[validate(nested)]
        #[patch(nested)]
        place: Place,
    }
    #[derive(Validate, Patchable)]
    #[patch(derive(validator::Validate))]
    struct Place {
        #[validate(length(min = 2))]
        city: String,
    }
    assert!(failures::<ModelPatch>(&from(json!({"place": {}}))).is_empty());
    assert_eq!(
        failures::<ModelPatch>(&from(json!({"email": "x", "place": {"city": "a"}}))),
        ["email", "place.city"]
    );
}
