//! A generated patch fails a field's rules exactly when the model with that value does.
#![allow(clippy::trivially_copy_pass_by_ref, clippy::ref_option, clippy::ptr_arg)]

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::marker::PhantomData;

use core_tests::{any_body, samples};
use optional_values::{OptionalFields, OptionalValue, Patchable};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::from;

/// `valid` passes every rule, so what the patched model fails, it fails by the patch.
fn agree<M: Patchable<Patch: DeserializeOwned> + DeserializeOwned>(
    valid: &Value,
    choices: &Value,
    of_model: fn(&M) -> BTreeSet<String>,
    of_patch: fn(&M::Patch) -> BTreeSet<String>,
) {
    let mut failed = BTreeSet::new();
    for body in samples(&any_body(choices, 3), 500) {
        let (mut model, patch): (M, M::Patch) = (from(valid.clone()), from(body.clone()));
        let failures = of_patch(&patch);
        model.apply(patch).unwrap();
        assert_eq!(failures, of_model(&model), "{body}");
        failed
            .extend(failures.iter().map(|path| path.split(['.', '[']).next().unwrap().to_owned()));
    }
    assert!(
        failed.iter().eq(choices.as_object().unwrap().keys().collect::<BTreeSet<_>>()),
        "{failed:?}"
    );
}

mod with_garde {
    use garde::{Validate, Validate as Checked};

    use super::*;

    fn failures<T: Validate<Context = ()>>(value: &T) -> BTreeSet<String> {
        let report = value.validate().err().unwrap_or_else(garde::Report::new);
        report.iter().map(|(path, _)| path.to_string()).collect()
    }

    fn check(passes: bool) -> garde::Result {
        if passes { Ok(()) } else { Err(garde::Error::new("fails")) }
    }

    fn is_some(value: &Option<u8>, (): &()) -> garde::Result {
        check(value.is_some())
    }

    fn not_root(text: &str, (): &()) -> garde::Result {
        check(text != "root")
    }

    #[derive(Deserialize, Validate, Patchable)]
    #[patch(attribute(derive(Checked)))]
    struct Model {
        #[garde(custom(is_some))]
        option: Option<u8>,
        #[garde(custom(not_root), length(max = Self::MAX))]
        text: String,
        #[garde(inner(custom(not_root)))]
        inner: Option<String>,
        #[garde(if(cond = Self::MAX > 0, inner(length(max = 3))))]
        tags: Vec<String>,
        #[garde(if(cond = true, required))]
        needed: Option<u8>,
        #[garde(range(min = 1))]
        #[patch(reset, default = one)]
        reset: u8,
        #[garde(dive)]
        #[patch(nested)]
        name: Name,
        #[garde(dive)]
        #[patch(nested)]
        contact: Contact,
    }

    impl Model {
        const MAX: usize = 4;
    }

    fn one() -> u8 {
        1
    }

    #[derive(Deserialize, Validate, Patchable)]
    #[patch(derive(Validate))]
    #[garde(transparent)]
    struct Name(#[garde(length(min = 2))] String);

    #[derive(Deserialize, Validate, Patchable)]
    #[patch(derive(Validate))]
    enum Contact {
        Email(#[garde(email)] String),
        Named(#[garde(dive)] Name),
        Nobody,
    }

    #[test]
    fn the_patch_fails_when_the_model_does() {
        let valid = json!({"option": 1, "text": "a", "tags": [], "needed": 1, "reset": 1, "name": "ab", "contact": "Nobody"});
        let choices = json!({
            "option": [null, 1], "text": ["root", "longer", "ok"], "inner": [null, "root", "ok"],
            "tags": [["a", "b", "c", "d"], ["a", "long"]], "needed": [null, 1], "reset": [null, 0, 2],
            "name": ["a", "ab"], "contact": [{"Email": "a"}, {"Email": "a@example.com"}, {"Named": "a"}, "Nobody"],
        });
        agree::<Model>(&valid, &choices, failures, failures);
    }

    #[test]
    fn a_rule_can_be_added_without_losing_any() {
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        struct User {
            #[garde(length(min = 2))]
            #[patch(keep_rules, attribute(garde(inner(custom(not_root)))))]
            name: String,
        }
        for (name, count) in [("a", 1), ("root", 1), ("ada", 0)] {
            assert_eq!(failures(&UserPatch { name: name.into() }).len(), count);
        }
    }

    #[test]
    fn a_rule_may_read_a_field_that_has_the_same_type_in_the_patch() {
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        struct Login {
            #[garde(skip)]
            strict: OptionalValue<bool>,
            #[garde(if(cond = self.strict == OptionalValue::Value(true), length(min = 9)))]
            password: String,
            #[garde(matches(password))]
            again: String,
        }
        let failed = |body| Vec::from_iter(failures(&from::<LoginPatch>(body)));
        assert_eq!(failed(json!({"strict": true, "password": "a"})), ["again", "password"]);
        assert_eq!(failed(json!({"password": "a", "again": "a"})), [""; 0]);
    }

    #[test]
    fn markers_generics_and_flattened_fields_keep_their_rules() {
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        struct Tagged<T> {
            #[garde(dive)]
            #[serde(flatten)]
            #[patch(nested)]
            inner: Inner,
            #[garde(skip)]
            #[patch(keep_rules, attribute(garde(length(min = 2))))]
            label: String,
            #[garde(custom(not_root))]
            #[patch(keep_rules, attribute(garde(length(min = 2))))]
            login: String,
            #[garde(custom(both::<u8, bool>), range(min = 1))]
            count: u8,
            #[garde(skip)]
            #[patch(skip, default)]
            marker: PhantomData<T>,
        }
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        struct Inner {
            #[garde(required)]
            note: Option<u8>,
            #[garde(range(min = 1))]
            size: u8,
        }
        #[allow(clippy::extra_unused_type_parameters)]
        fn both<A, B>(_: &A, (): &()) -> garde::Result {
            check(true)
        }
        let body = json!({"size": 0, "label": "a", "login": "root", "count": 0});
        let failed = failures(&from::<TaggedPatch<()>>(body));
        assert!(failed.iter().eq(["count", "inner.size", "label", "login"]), "{failed:?}");
        assert!(TaggedPatch::<()>::deserialize(json!({"note": null})).is_err());
    }
}

mod with_validator {
    use validator::{Validate, ValidateArgs, ValidationError};

    use super::*;

    fn failures<T: Validate>(value: &T) -> BTreeSet<String> {
        let errors = value.validate().err().unwrap_or_default();
        errors.errors().keys().map(ToString::to_string).collect()
    }

    fn check(passes: bool) -> Result<(), ValidationError> {
        if passes { Ok(()) } else { Err(ValidationError::new("fails")) }
    }

    fn not_root(text: &str) -> Result<(), ValidationError> {
        check(text != "root")
    }

    fn short<T: Serialize>(value: T) -> Result<(), ValidationError> {
        check(json!(value).to_string().len() < 4)
    }

    fn even(number: u8) -> Result<(), ValidationError> {
        check(number.is_multiple_of(2))
    }

    fn not_null(value: &OptionalValue<u8>) -> Result<(), ValidationError> {
        check(!value.is_null())
    }

    #[derive(Deserialize, Validate, Patchable)]
    #[patch(attribute(derive(Validate)))]
    struct Model {
        #[validate(custom(function = not_root), length(max = Self::MAX))]
        text: String,
        #[validate(custom(function = "not_root"))]
        option: Option<String>,
        #[validate(custom(function = not_root))]
        cow: Cow<'static, str>,
        #[validate(custom(function = short))]
        generic: Vec<u8>,
        #[validate(custom(function = even, code = "odd"))]
        number: u8,
        #[validate(custom(function = even))]
        maybe: Option<u8>,
        #[validate(custom(function = not_null))]
        state: OptionalValue<u8>,
    }

    impl Model {
        const MAX: u64 = 4;
    }

    #[test]
    fn the_patch_fails_when_the_model_does() {
        let valid = json!({"text": "a", "cow": "a", "generic": [], "number": 2, "state": 1});
        let choices = json!({
            "text": ["root", "longer", "ok"], "option": [null, "root", "ok"], "cow": ["root", "ok"],
            "generic": [[1], [1, 2]], "number": [1, 2], "maybe": [null, 1, 2], "state": [null, 1],
        });
        agree::<Model>(&valid, &choices, failures, failures);
    }

    #[test]
    fn a_rule_can_be_added_without_losing_any() {
        fn not_reserved(name: &OptionalValue<String>) -> Result<(), ValidationError> {
            name.validate_value(|name| not_root(name))
        }
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        struct User {
            #[validate(length(min = 2))]
            #[patch(keep_rules, attribute(validate(custom(function = not_reserved))))]
            name: String,
        }
        for (name, count) in [("a", 1), ("root", 1), ("ada", 0)] {
            assert_eq!(failures(&UserPatch { name: name.into() }).len(), count);
        }
    }

    #[test]
    fn a_custom_rule_gets_the_context_and_may_be_the_models_own() {
        struct Limit(u8);
        #[derive(Validate, Patchable)]
        #[patch(derive(Validate))]
        #[validate(context = Limit)]
        struct Booking {
            #[validate(custom(function = "Self::fits", use_context))]
            seats: u8,
            #[validate(custom(function = even, use_context = false))]
            tables: u8,
        }
        impl Booking {
            fn fits(seats: u8, limit: &Limit) -> Result<(), ValidationError> {
                check(seats <= limit.0)
            }
        }
        let passes = |body| from::<BookingPatch>(body).validate_with_args(&Limit(3)).is_ok();
        let bodies = [json!({}), json!({"seats": 3}), json!({"seats": 4}), json!({"tables": 1})];
        assert_eq!(bodies.map(passes), [true, true, false, false]);
    }

    #[test]
    fn a_skipped_field_need_not_be_reportable() {
        #[derive(OptionalFields, Validate)]
        struct Dto {
            #[validate(skip, range(min = 1))]
            count: OptionalValue<u128>,
        }
        let dto: Dto = serde_json::from_str(&format!(r#"{{"count":{}}}"#, u128::MAX)).unwrap();
        assert!(dto.validate().is_ok() && dto.count == u128::MAX.into());
    }
}
