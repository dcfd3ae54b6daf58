//! Each of garde's rules, in each state.

use std::collections::BTreeMap;

use garde::Validate;
use optional_values::{OptionalFields, OptionalValue, Patchable};
use serde_json::json;

use crate::{from, rules};

fn failures<T: Validate<Context = ()>>(dto: &T) -> Vec<String> {
    let report = dto.validate().err().unwrap_or_else(garde::Report::new);
    let mut paths: Vec<_> = report.iter().map(|(path, _)| path.to_string()).collect();
    paths.sort();
    paths
}

#[derive(OptionalFields, Validate)]
struct Address {
    #[garde(length(min = 2))]
    city: OptionalValue<String>,
}

#[allow(clippy::trivially_copy_pass_by_ref)]
fn even(number: &u8, (): &()) -> garde::Result {
    if number.is_multiple_of(2) { Ok(()) } else { Err(garde::Error::new("is odd")) }
}

rules! {
    ascii: #[garde(ascii)] String, "a", "é" => "f";
    alphanumeric: #[garde(alphanumeric)] String, "a1", "-" => "f";
    email: #[garde(email)] String, "a@example.com", "invalid" => "f";
    url: #[garde(url)] String, "https://example.com", "x" => "f";
    ip: #[garde(ip)] String, "::1", "x" => "f";
    ipv4: #[garde(ipv4)] String, "127.0.0.1", "::1" => "f";
    ipv6: #[garde(ipv6)] String, "::1", "127.0.0.1" => "f";
    credit_card: #[garde(credit_card)] String, "4539571147647251", "1" => "f";
    phone_number: #[garde(phone_number)] String, "+14152370800", "1" => "f";
    length: #[garde(length(min = 2))] String, "ab", "a" => "f";
    length_bytes: #[garde(length(bytes, max = 1))] String, "a", "é" => "f";
    length_chars: #[garde(length(chars, equal = 1))] String, "é", "ab" => "f";
    length_graphemes: #[garde(length(graphemes, max = 1))] String, "e\u{301}", "ab" => "f";
    length_utf16: #[garde(length(utf16, max = 1))] String, "é", "🦀" => "f";
    length_of_list: #[garde(length(max = 1))] Vec<u8>, [1], [1, 2] => "f";
    range: #[garde(range(min = 19))] u8, 19, 18 => "f";
    range_of_float: #[garde(range(max = 1.0))] f32, 0.5, 1.5 => "f";
    contains: #[garde(contains("b"))] String, "abc", "a" => "f";
    prefix: #[garde(prefix("a"))] String, "ab", "ba" => "f";
    suffix: #[garde(suffix("a"))] String, "ba", "ab" => "f";
    pattern: #[garde(pattern("^a+$"))] String, "aa", "b" => "f";
    custom: #[garde(inner(custom(even)))] u8, 2, 1 => "f";
    custom_helper: #[garde(custom(|f: &OptionalValue<u8>, context| f.validate(|f| even(f, context))))] u8, 2, 1 => "f";
    elements: #[garde(inner(inner(ascii)))] Vec<String>, ["a"], ["a", "é"] => "f[1]";
    dive: #[garde(dive)] Address, {"city": null}, {"city": "a"} => "f.city";
    dive_list: #[garde(dive)] Vec<Address>, [{}], [{"city": "a"}] => "f[0].city";
    dive_map: #[garde(dive)] BTreeMap<String, Address>, {"k": {}}, {"k": {"city": "a"}} => "f.k.city";
}

#[test]
fn all_failures_are_reported_together() {
    #[derive(OptionalFields, Validate)]
    struct User {
        #[garde(email)]
        email: OptionalValue<String>,
        #[garde(range(min = 19))]
        age: OptionalValue<u8>,
    }
    assert!(failures::<User>(&from(json!({"email": "a@example.com", "age": 30}))).is_empty());
    assert!(failures::<User>(&from(json!({}))).is_empty());
    assert_eq!(failures::<User>(&from(json!({"email": "invalid", "age": 17}))), ["age", "email"]);
}

#[test]
fn required_and_matches_are_about_presence() {
    #[derive(OptionalFields, Validate)]
    struct Dto {
        #[garde(required)]
        password: OptionalValue<String>,
        #[garde(matches(password))]
        again: OptionalValue<String>,
    }
    for (body, expected) in [
        (json!({}), &["password"][..]),
        (json!({"password": null, "again": null}), &["password"]),
        (json!({"password": "a"}), &["again"]),
        (json!({"password": "a", "again": "a"}), &[]),
    ] {
        assert_eq!(failures::<Dto>(&from(body)), expected);
    }
}

#[test]
fn a_generated_patch_has_the_models_rules() {
    #[derive(Validate, Patchable)]
    #[patch(derive(Validate))]
    #[garde(allow_unvalidated)]
    struct Model {
        #[garde(required, email)]
        email: Option<String>,
        #[garde(length(max = 2), inner(length(min = 2)))]
        tags: Vec<String>,
        #[garde(custom(even))]
        seats: u8,
        #[garde(range(max = 1))]
        #[patch(attribute(garde(range(max = 9))))]
        level: u8,
        #[garde(dive)]
        #[patch(nested)]
        next: Option<Box<Model>>,
        note: String,
    }
    assert!(
        failures::<ModelPatch>(&from(json!({"tags": ["ab"], "level": 9, "next": {}}))).is_empty()
    );
    let bad = json!({"email": "x", "tags": ["ab", "c"], "seats": 1, "next": {"level": 10}});
    assert_eq!(failures::<ModelPatch>(&from(bad)), ["email", "next.level", "seats", "tags[1]"]);
    assert!(serde_json::from_value::<ModelPatch>(json!({"email": null})).is_err());
}
