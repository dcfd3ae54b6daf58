//! A flattened field whose codec changes its keys.

use optional_values::{OptionalFields, OptionalValue, Patchable, Presence};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::read;

serde_with::with_prefix!(billing "billing_");
serde_with::with_prefix!(unchanged "");

#[derive(OptionalFields)]
struct Contact {
    email: OptionalValue<String>,
    #[serde(skip_serializing)]
    card: OptionalValue<String>,
    deputy: OptionalValue<Box<Contact>>,
}

#[derive(OptionalFields)]
struct Account {
    #[serde(flatten, with = "billing")]
    billing: Contact,
    email: OptionalValue<String>,
}

#[derive(OptionalFields)]
struct Outer {
    #[serde(flatten)]
    account: Box<Account>,
}

#[test]
fn its_keys_are_those_that_the_codec_writes() {
    fn check<T: OptionalFields + Serialize + for<'de> Deserialize<'de>>() {
        for (body, presence) in [
            (json!({"billing_email": "x"}), Presence::Value),
            (json!({"billing_email": null}), Presence::Null),
        ] {
            let dto: T = read(&body.to_string());
            assert_eq!(dto.allow_only(&["email"]).unwrap_err().path(), "billing_email");
            assert_eq!(dto.allow_only(&["billing_email"]), Ok(()));
            assert_eq!(json!(dto.changed_fields().unwrap()), body);
            assert_eq!(json!(dto.changed_paths().unwrap()), body);
            assert_eq!(dto.presence("billing_email"), Some(presence));
            assert!(!dto.is_specified("email") && !dto.is_empty());
        }
        let dto: T = read(r#"{"email":"x"}"#);
        assert_eq!(dto.specified_paths(), ["email"]);
        assert_eq!(json!(dto.changed_fields().unwrap()), json!({"email": "x"}));
    }
    check::<Account>();
    check::<Outer>();
}

#[test]
fn a_member_that_is_not_written_is_listed_under_the_fields_own_name() {
    assert_eq!(read::<Account>(r#"{"billing_card":"1"}"#).specified_paths(), ["billing"]);
    let both: Account = read(r#"{"billing_card":"1","billing_email":"x"}"#);
    assert_eq!(both.specified_paths(), ["billing_email", "billing"]);
}

#[test]
fn a_codec_that_keeps_the_names_keeps_the_paths() {
    #[derive(OptionalFields)]
    struct Same {
        #[serde(flatten, with = "unchanged")]
        contact: Contact,
    }
    let same: Same = read(r#"{"card":"1","deputy":{"email":null}}"#);
    assert_eq!(same.specified_paths(), ["card", "deputy.email"]);

    assert_eq!(read::<Same>("{}").presence("email"), Some(Presence::Unspecified));
    let hidden: Same = read(r#"{"card":"1"}"#);
    assert!(hidden.is_specified("card") && hidden.allow_only(&["email"]).is_err());
}

/// The two things that the error on a model with such a field advises.
#[test]
fn a_model_renames_the_keys_or_skips_the_field() {
    #[derive(Default, Serialize, Deserialize, Patchable)]
    struct Billing {
        #[serde(rename = "billing_email")]
        email: Option<String>,
    }
    #[derive(Default, Serialize, Patchable)]
    struct Model {
        #[serde(flatten)]
        #[patch(nested)]
        renamed: Billing,
        #[serde(flatten, with = "billing")]
        #[patch(skip)]
        skipped: Billing,
    }
    let mut model = Model::default();
    model
        .apply(read::<ModelPatch>(r#"{"billing_email":"x","billing_billing_email":"y"}"#))
        .unwrap();
    assert_eq!(json!(model), json!({"billing_email": "x", "billing_billing_email": null}));
}
