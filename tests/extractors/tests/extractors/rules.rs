//! A failed rule is reported under wire names, wherever it lies.

use std::collections::BTreeMap;

use optional_values::web::{self, Problem};
use optional_values::{ErrorKind, OptionalFields, OptionalValue, Patchable};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::Validate as _;

#[derive(Clone, PartialEq, OptionalFields, garde::Validate, validator::Validate, Patchable)]
#[patch(derive(garde::Validate))]
struct Line {
    #[serde(rename = "qty", alias = "count")]
    #[garde(range(min = 1))]
    #[validate(range(min = 1))]
    quantity: Option<u8>,
}

#[derive(Serialize, Deserialize, garde::Validate, validator::Validate)]
#[serde(rename_all = "camelCase")]
struct UnderSerde {
    #[garde(range(min = 1))]
    #[validate(range(min = 1))]
    unit_price: u8,
}

#[derive(OptionalFields, garde::Validate, validator::Validate)]
#[serde(rename_all = "kebab-case")]
struct Order {
    #[garde(dive)]
    #[validate(nested)]
    all_lines: OptionalValue<Vec<Line>>,
    #[garde(dive)]
    #[validate(nested)]
    by_name: OptionalValue<BTreeMap<String, Line>>,
    #[garde(dive)]
    #[validate(nested)]
    under_serde: OptionalValue<UnderSerde>,
    #[serde(flatten)]
    #[garde(dive)]
    #[validate(nested)]
    first: Line,
    #[serde(skip_serializing)]
    #[garde(inner(custom(quoting)), length(min = 9))]
    #[validate(length(min = 9))]
    r#type: OptionalValue<String>,
}

#[allow(clippy::trivially_copy_pass_by_ref)]
fn quoting(secret: &str, (): &()) -> garde::Result {
    Err(garde::Error::new(format!("{secret} is weak")))
}

fn paths(problem: &Problem) -> Vec<&str> {
    let errors = problem.errors().unwrap();
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::Rule), "{errors}");
    errors.iter().map(optional_values::Error::path).collect()
}

fn problems(body: &Value) -> [Problem; 2] {
    let body = body.to_string();
    let garde = web::garde::Json::<Order>::from_bytes(body.as_bytes(), &()).err();
    [garde.unwrap(), web::validator::Json::<Order>::from_bytes(body.as_bytes()).err().unwrap()]
}

#[test]
fn in_lists_maps_and_flattened_fields() {
    for (body, expected) in [
        (json!({"all-lines": [{}, {"count": 0}]}), ["all-lines.1.count"; 2]),
        (json!({"by-name": {"a.b": {"qty": 0}}}), [r"by-name.a\.b.qty", "by-name"]),
        (json!({"by-name": {"7": {"qty": 0}}}), [r"by-name.\7.qty", "by-name"]),
        (json!({"under-serde": {"unitPrice": 0}}), ["under-serde.unitPrice"; 2]),
        (json!({"qty": 0}), ["qty"; 2]),
    ] {
        for (problem, path) in problems(&body).iter().zip(expected) {
            assert_eq!(paths(problem), [path]);
        }
    }
}

#[test]
fn a_hidden_value_is_not_repeated_and_messages_are_joined() {
    let [garde, validator] = problems(&json!({"type": "hunter2"})).map(|problem| json!(problem));
    assert!(!format!("{garde} {validator}").contains("hunter2"), "{garde} {validator}");
    assert_eq!(garde["errors"]["type"].as_str().unwrap().split("; ").count(), 2, "{garde}");
}

#[test]
fn in_the_patch_of_an_enum_or_a_newtype() {
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate))]
    struct Cart {
        #[garde(dive)]
        #[patch(nested)]
        content: Content,
    }
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate))]
    #[serde(rename_all = "lowercase")]
    enum Content {
        One(#[garde(dive)] Line),
        Many(#[garde(dive)] Lines),
    }
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate))]
    struct Lines(#[garde(dive)] BTreeMap<String, Line>);

    for (content, path) in [
        (json!({"one": {"qty": 0}}), "content.one.qty"),
        (json!({"many": {"a": {"qty": 0}}}), "content.many.a.qty"),
    ] {
        let body = json!({"content": content}).to_string();
        let problem =
            web::garde::Json::<CartPatch>::from_bytes(body.as_bytes(), &()).err().unwrap();
        assert_eq!(paths(&problem), [path]);
    }
}

#[test]
fn a_rule_does_not_fail_for_a_member_that_could_not_be_read() {
    #[derive(OptionalFields, garde::Validate)]
    struct Login {
        #[garde(required)]
        name: OptionalValue<String>,
        #[garde(inner(inner(range(min = 1))))]
        codes: OptionalValue<Vec<u8>>,
    }
    let problem =
        web::garde::Json::<Login>::from_bytes(br#"{"name":1,"codes":["a",0]}"#, &()).err().unwrap();
    let found: Vec<_> =
        problem.errors().unwrap().iter().map(|error| (error.path(), error.kind())).collect();
    assert_eq!(found, [("name", ErrorKind::InvalidValue), ("codes.0", ErrorKind::InvalidValue)]);
}

#[test]
fn rules_run_beside_a_bad_member_at_any_depth() {
    #[derive(OptionalFields, garde::Validate)]
    struct Team {
        #[garde(dive)]
        lead: OptionalValue<Member>,
    }
    #[derive(OptionalFields, garde::Validate)]
    struct Member {
        #[garde(required)]
        name: OptionalValue<String>,
        #[garde(range(min = 18))]
        age: OptionalValue<u8>,
        #[garde(skip)]
        codes: OptionalValue<Vec<u8>>,
    }
    let found = |lead: Value| {
        let body = json!({"lead": lead}).to_string();
        let problem = web::garde::Json::<Team>::from_bytes(body.as_bytes(), &()).err().unwrap();
        problem.errors().unwrap().iter().map(|error| error.path().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(found(json!({"name": 1, "age": 1})), ["lead.name", "lead.age"]);
    assert_eq!(found(json!({"name": {}, "age": 1})), ["lead.name", "lead.age"]);
    assert_eq!(found(json!({"name": "A", "codes": ["x"], "age": 1})), ["lead.codes.0", "lead.age"]);
}

#[test]
fn a_message_goes_only_if_it_quotes_a_hidden_value() {
    #[derive(OptionalFields, garde::Validate)]
    struct Login {
        #[garde(inner(custom(quoting)))]
        name: OptionalValue<String>,
        #[serde(skip_serializing)]
        #[garde(length(min = 9))]
        pin: OptionalValue<String>,
        #[serde(skip_serializing)]
        #[garde(inner(custom(quoting)))]
        password: OptionalValue<String>,
    }
    let detail = |body: Value| {
        let read = web::garde::Json::<Login>::from_bytes(body.to_string().as_bytes(), &());
        read.err().unwrap().to_string()
    };
    assert_eq!(detail(json!({"name": "ada"})), "name: ada is weak");
    assert_eq!(detail(json!({"pin": "1234"})), "pin: length is lower than 9");
    assert_eq!(detail(json!({"pin": ""})), "pin: length is lower than 9");
    assert_eq!(detail(json!({"password": "a\"b"})), "password: breaks a rule");
}

#[test]
fn validator_tells_its_limits_and_its_rule_on_the_whole() {
    #[derive(OptionalFields, validator::Validate)]
    #[validate(schema(function = never, skip_on_field_errors = false))]
    struct Booking {
        #[validate(range(min = 1, max = 4))]
        seats: OptionalValue<u8>,
    }
    fn never(_: &Booking) -> Result<(), validator::ValidationError> {
        Err(validator::ValidationError::new("closed").with_message("we are closed".into()))
    }
    let problem = web::validator::Json::<Booking>::from_bytes(br#"{"seats":9}"#).err().unwrap();
    assert_eq!(problem.detail(), "we are closed\nseats: breaks the rule `range`, max = 4, min = 1");
}

#[test]
fn validator_alone_reaches_the_wire_names_of_a_nested_dto() {
    #[derive(OptionalFields, validator::Validate)]
    struct Marked {
        #[validate(nested)]
        lines: Vec<Line>,
    }
    #[derive(OptionalFields, validator::Validate)]
    #[validate(nest_all_fields)]
    struct All {
        lines: Vec<Line>,
    }
    let body = br#"{"lines":[{"qty":0}]}"#;
    let marked = web::validator::Json::<Marked>::from_bytes(body).err();
    for problem in [marked, web::validator::Json::<All>::from_bytes(body).err()] {
        assert_eq!(paths(&problem.unwrap()), ["lines.0.qty"]);
    }
}

#[test]
fn in_a_struct_variant() {
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate))]
    #[serde(tag = "type", rename_all_fields = "camelCase")]
    #[garde(allow_unvalidated)]
    enum Index {
        // Validator's derive takes no enum, but a variant's patch is a struct.
        #[patch(derive(validator::Validate))]
        Graph {
            #[garde(range(min = 4))]
            #[patch(ignore_null, attribute(validate(range(min = 4))))]
            max_links: u8,
            on_disk: Option<bool>,
        },
    }
    let garde = |body: &str| web::garde::Json::<IndexPatch>::from_bytes(body.as_bytes(), &()).err();
    assert_eq!(paths(&garde(r#"{"type":"Graph","maxLinks":1}"#).unwrap()), ["maxLinks"]);
    assert_eq!(garde(r#"{"type":"Graph","maxLinks":null}"#), None);
    let validator = web::validator::Json::<IndexGraphPatch>::from_bytes(br#"{"maxLinks":1}"#);
    assert_eq!(paths(&validator.err().unwrap()), ["maxLinks"]);
}

#[test]
fn in_text_that_has_no_size() {
    #[derive(garde::Validate, Patchable)]
    #[patch(derive(garde::Validate))]
    struct Names(#[garde(inner(length(min = 2)))] Vec<Box<str>>);

    let problem = web::garde::Json::<NamesPatch>::from_bytes(br#"["ab","c"]"#, &()).err();
    assert_eq!(paths(&problem.unwrap()), ["1"]);
}
