//! `Problem` on its own.

use optional_values::web::Problem;
use optional_values::{OptionalFields, json};
use serde_json::{Map, Value, json};
use utoipa::{IntoResponses, PartialSchema};

#[test]
fn it_comes_from_an_error_and_matches_its_schemas() {
    let patch: Map<String, Value> = json::read(br#"{"admin":true}"#).unwrap();
    let problem = Problem::from(patch.allow_only(&["name"]).unwrap_err()).with_status(403);
    let expected = json!({
        "status": 403, "title": "Forbidden", "detail": "admin: may not be changed", "errors": {"admin": "may not be changed"},
    });
    assert_eq!(json!(problem), expected);
    for schema in [json!(Problem::schema()), json!(schemars::schema_for!(Problem))] {
        assert!(
            jsonschema::is_valid(&schema, &expected)
                && !jsonschema::is_valid(&schema, &json!({"status": 403}))
        );
    }
    assert!(Problem::responses().keys().eq(["400", "413", "415", "422"]));
    assert_eq!((Problem::new(7, "").status(), Problem::new(404, "").errors()), (500, None));
}

#[test]
fn a_handler_adds_errors_of_its_own() {
    let bad_body = optional_values::web::Json::<Vec<u8>>::from_bytes(b"[true]").unwrap_err();
    let problem = bad_body.with_error("0", "is odd").with_error(r"a\.b", "is taken");
    let expected =
        json!({"0": "invalid type: boolean `true`, expected u8; is odd", r"a\.b": "is taken"});
    assert_eq!((problem.status(), &json!(problem)["errors"]), (422, &expected));

    let at_the_root = json!(Problem::new(409, "not saved").with_error("", "try again"));
    assert_eq!(at_the_root["detail"], "not saved\ntry again");
}
