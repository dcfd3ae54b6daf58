//! `validate_model` gives the paths that the extractors give, and never a stored secret.

use std::collections::BTreeMap;

use optional_values::web::{self, Problem};
use optional_values::{ErrorKind, Patchable, json};
use serde::{Deserialize, Serialize};
use serde_json::json;
use validator::Validate as _;

#[derive(
    Clone, Default, PartialEq, Serialize, Deserialize, garde::Validate, validator::Validate,
)]
#[serde(rename_all = "camelCase")]
struct Plain {
    #[garde(range(max = 5))]
    #[validate(range(max = 5))]
    unit_price: u8,
}

/// Declares models. Their patches have the rules only under `derive`.
macro_rules! models {
    ($module:ident $(, $derive:meta, $for_garde:meta)?) => {
        mod $module {
            use super::*;

            #[derive(Clone, Default, Serialize, garde::Validate, validator::Validate, Patchable)]
            $(#[patch($derive)])?
            pub(super) struct Line {
                #[serde(rename = "qty")]
                #[garde(range(max = 5))]
                #[validate(range(max = 5))]
                quantity: u8,
            }

            #[derive(Clone, Default, Serialize, garde::Validate, validator::Validate, Patchable)]
            $(#[patch($derive)])?
            #[serde(rename_all = "kebab-case")]
            pub(super) struct Order {
                #[garde(dive)] #[validate(nested)] #[patch(nested)] first_line: Option<Line>,
                #[garde(dive)] #[validate(nested)] #[patch(nested)] #[serde(flatten)] own: Line,
                #[garde(dive)] #[validate(nested)] #[patch(nested)] by_name: BTreeMap<String, Line>,
                #[garde(dive)] #[validate(nested)] all_prices: Vec<Plain>,
                #[garde(length(max = 3))] #[validate(length(max = 3))]
                #[serde(skip_serializing)] #[patch(include)] pin_code: String,
            }

            #[derive(Clone, Serialize, garde::Validate, Patchable)]
            $(#[patch($for_garde)])?
            #[serde(rename_all = "lowercase", rename_all_fields = "UPPERCASE")]
            pub(super) enum Cart {
                One(#[garde(dive)] Line),
                Many(#[garde(dive)] Lines),
                Tagged(#[garde(dive)] Tagged),
                Priced(#[garde(dive)] Prices),
                Loose { #[garde(range(max = 5))] #[serde(rename = "kg")] weight: u8 },
            }

            #[derive(Clone, Serialize, garde::Validate, Patchable)]
            $(#[patch($for_garde)])?
            pub(super) struct Lines(#[garde(dive)] BTreeMap<String, Line>);

            #[derive(Clone, Serialize, garde::Validate, Patchable)]
            $(#[patch($for_garde)])?
            pub(super) struct Prices(#[garde(dive)] Vec<Plain>);

            #[derive(Clone, Serialize, garde::Validate, Patchable)]
            $(#[patch($for_garde)])?
            #[serde(tag = "t")]
            pub(super) enum Tagged { One(#[garde(dive)] Line) }
        }
    };
}

models!(with_rules, derive(garde::Validate, validator::Validate), derive(garde::Validate));
models!(without_rules);

#[track_caller]
fn path<T>(result: Result<T, Problem>) -> String {
    let problem = result.err().unwrap();
    let errors = problem.errors().unwrap();
    assert!(errors.iter().count() == 1 && errors.first().kind() == ErrorKind::Rule, "{errors}");
    errors.first().path().into()
}

#[test]
fn a_struct_gives_the_paths_of_the_extractors() {
    use with_rules::OrderPatch;

    macro_rules! by_model {
        ($module:ident, $body:expr) => {{
            let mut order = $module::Order::default();
            order.apply(json::read::<$module::OrderPatch>($body).unwrap()).unwrap();
            [
                path(web::garde::validate_model(&order, &())),
                path(web::validator::validate_model(&order)),
            ]
        }};
    }
    for (body, expected) in [
        (json!({"first-line": {"qty": 9}}), ["first-line.qty"; 2]),
        (json!({"qty": 9}), ["qty"; 2]),
        (json!({"by-name": {"7": {"qty": 9}}}), [r"by-name.\7.qty", "by-name"]),
        (
            json!({"all-prices": [{"unitPrice": 1}, {"unitPrice": 9}]}),
            ["all-prices.1.unitPrice"; 2],
        ),
        (json!({"pin-code": "12345"}), ["pin-code"; 2]),
    ] {
        let body = &body.to_string().into_bytes();
        let garde = path(web::garde::Json::<OrderPatch>::from_bytes(body, &()));
        assert_eq!([garde, path(web::validator::Json::<OrderPatch>::from_bytes(body))], expected);
        assert_eq!(by_model!(with_rules, body), expected);
        assert_eq!(by_model!(without_rules, body), expected);
    }
}

#[test]
fn an_enum_gives_the_paths_of_the_extractor() {
    fn by_model<M: Patchable + Serialize + garde::Validate<Context = ()>>(body: &[u8]) -> String
    where
        M::Patch: serde::de::DeserializeOwned,
    {
        let model = optional_values::Patch::create(json::read::<M::Patch>(body).unwrap()).unwrap();
        path(web::garde::validate_model(&model, &()))
    }
    for (body, expected) in [
        (json!({"one": {"qty": 9}}), "one.qty"),
        (json!({"many": {"a": {"qty": 9}}}), "many.a.qty"),
        (json!({"tagged": {"t": "One", "qty": 9}}), "tagged.qty"),
        (json!({"priced": [{"unitPrice": 1}, {"unitPrice": 9}]}), "priced.1.unitPrice"),
        (json!({"loose": {"kg": 9}}), "loose.kg"),
    ] {
        let body = &body.to_string().into_bytes();
        assert_eq!(
            path(web::garde::Json::<with_rules::CartPatch>::from_bytes(body, &())),
            expected
        );
        assert_eq!(by_model::<with_rules::Cart>(body), expected);
        assert_eq!(by_model::<without_rules::Cart>(body), expected);
    }
}

#[test]
fn a_stored_secret_is_not_quoted_wherever_it_lies() {
    #[allow(clippy::trivially_copy_pass_by_ref)]
    fn quoting(text: &str, (): &()) -> garde::Result {
        Err(garde::Error::new(format!("{text} is weak")))
    }
    #[derive(Clone, PartialEq, Serialize, Deserialize, garde::Validate)]
    struct Key {
        #[serde(skip_serializing)]
        #[garde(custom(quoting))]
        secret: String,
    }
    #[derive(Serialize, garde::Validate, Patchable)]
    struct User {
        #[garde(custom(quoting))]
        name: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[garde(required)]
        email: Option<String>,
        #[serde(skip_serializing)]
        #[patch(include)]
        #[garde(custom(quoting))]
        password: String,
        #[serde(skip)]
        #[patch(skip)]
        #[garde(custom(quoting))]
        hash: String,
        #[garde(dive)]
        keys: Vec<Key>,
    }
    let secret = || "hunter2".to_owned();
    let user = User {
        name: "ada".into(),
        email: None,
        password: secret(),
        hash: secret(),
        keys: vec![Key { secret: secret() }],
    };
    let problem = json!(web::garde::validate_model(&user, &()).unwrap_err());
    let hidden = "breaks a rule";
    let expected = json!({"name": "ada is weak", "email": "not set", "password": hidden, "hash": hidden, "keys.0": hidden});
    assert_eq!(problem["errors"], expected);
    assert!(!problem.to_string().contains("hunter2"), "{problem}");
}

#[test]
fn a_valid_model_is_not_serialized() {
    #[derive(validator::Validate, Patchable)]
    struct Model {
        #[validate(range(max = 5))]
        n: u8,
    }
    impl Serialize for Model {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            assert!(self.n > 5, "it was serialized");
            Err(serde::ser::Error::custom("it cannot be"))
        }
    }
    assert_eq!(web::validator::validate_model(&Model { n: 1 }), Ok(()));
    assert_eq!(path(web::validator::validate_model(&Model { n: 9 })), "n");
}
