//! Validation, schemas and `serde_with`.

mod awkward_schemas;
mod discord;
mod garde_rules;
mod generic_schemas;
mod patch_rules;
mod schemas;
mod serde_as;
mod validator_rules;
mod variant_schemas;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

#[track_caller]
fn from<T: DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

/// Tries a rule on a field `f` in each state. `failures` lists the paths that fail.
#[track_caller]
fn check_rule<T: DeserializeOwned>(
    failures: fn(&T) -> Vec<String>,
    good: &Value,
    bad: &Value,
    path: &str,
) {
    for passing in [json!({}), json!({"f": null}), json!({"f": good})] {
        assert_eq!(failures(&from(passing.clone())), [""; 0], "{passing}");
    }
    assert_eq!(failures(&from(json!({"f": bad}))), [path]);
}

/// One test for each rule.
macro_rules! rules {
    ($($test:ident: #[$rule:meta] $ty:ty, $good:tt, $bad:tt => $path:literal;)*) => {$(
        #[test]
        fn $test() {
            #[derive(OptionalFields, Validate)]
            struct Dto {
                #[$rule]
                f: OptionalValue<$ty>,
            }
            crate::check_rule(failures::<Dto>, &json!($good), &json!($bad), $path);
        }
    )*};
}
use rules;
