//! Errors at run time that name a fix, and that fix.

use optional_values::{Changeset, OptionalValue, Patch, Patchable, Tracked};
use serde_json::json;

use crate::from;

#[test]
fn a_guarded_field_of_a_new_value_needs_a_default() {
    #[derive(Debug, Patchable)]
    struct Without {
        #[patch(read_only)]
        id: u8,
    }
    #[derive(Patchable)]
    struct With {
        #[patch(read_only, default)]
        id: u8,
    }
    let error = from::<WithoutPatch>(json!({"id": 7})).create().unwrap_err();
    assert!(error.path() == "id" && error.message().contains("`#[patch(default)]`"), "{error}");
    assert_eq!(from::<WithPatch>(json!({"id": 7})).create().unwrap().id, 0);
}

#[test]
fn toml_holds_a_null_as_empty_text_or_in_the_model() {
    #[derive(serde::Serialize, Patchable)]
    struct Settings {
        proxy: Option<String>,
        #[optional(empty_as_null)]
        editor: Option<String>,
    }
    let cleared = SettingsPatch { proxy: OptionalValue::Null, ..SettingsPatch::default() };
    let message = toml::to_string(&cleared).unwrap_err().to_string();
    for part in ["proxy", "`#[optional(empty_as_null)]`", "save the model"] {
        assert!(message.contains(part), "{message}");
    }

    let cleared = SettingsPatch { editor: OptionalValue::Null, ..SettingsPatch::default() };
    assert_eq!(toml::to_string(&cleared).unwrap(), "editor = \"\"\n");
    assert_eq!(toml::to_string(&Settings { proxy: None, editor: None }).unwrap(), "");
}

#[test]
fn only_the_changeset_sees_an_edit_of_a_read_only_field() {
    #[derive(Clone, Patchable, Changeset)]
    struct Page {
        #[patch(read_only)]
        views: u8,
    }
    let mut page = Tracked::new(Page { views: 0 });
    page.views += 1;
    assert_eq!((page.is_changed(), page.changeset().is_empty()), (false, false));
}
