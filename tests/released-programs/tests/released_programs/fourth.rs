//! What the fourth release made public. Its files have names that start with `fourth`.

use optional_values::{Changeset, OptionalFields, OptionalValue, Patchable, Tracked};
use serde_json::json;

use crate::files::read;

#[derive(Clone, Debug, PartialEq, Patchable, Changeset)]
#[patch(derive(Debug, PartialEq))]
#[changeset(name = PageColumns, derive(Debug, PartialEq), values = dyn std::fmt::Debug)]
pub(crate) struct Page {
    #[patch(immutable, attribute(optional(required)))]
    version: u8,
    #[changeset(column = "heading", attribute(doc = "The new title."))]
    title: Option<String>,
    #[patch(nested)]
    #[changeset(skip)]
    limit: Limit,
}

#[derive(Clone, Debug, PartialEq, Patchable)]
#[patch(derive(Debug, PartialEq))]
enum Limit {
    Max(Option<u8>),
}

#[derive(Patchable)]
#[patch(derive(Debug, PartialEq))]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Max(Option<u8>),
}

/// With `nulls`, the edit clears the title and the content of a variant.
fn edited(nulls: bool) -> Tracked<Page> {
    let mut page =
        Tracked::new(Page { version: 1, title: Some("A".into()), limit: Limit::Max(Some(1)) });
    page.title = (!nulls).then(|| "B".into());
    page.limit = Limit::Max((!nulls).then_some(2));
    page
}

pub(crate) fn patch(nulls: bool) -> PagePatch {
    edited(nulls).patch().unwrap()
}

#[test]
fn a_changeset() {
    let page = edited(true);
    let changes = page.changeset();
    assert_eq!(changes, PageColumns { version: None, title: Some(None) });
    assert_eq!(format!("{:?}", changes.columns()), r#"[("heading", None)]"#);
    assert!(!changes.is_empty() && PageColumns::between(&page, &page).is_empty());
}

#[test]
fn exact_setters_and_display() {
    #[derive(Default, OptionalFields)]
    #[optional(setters(exact))]
    struct Dto {
        port: OptionalValue<u16>,
    }
    assert_eq!(json!(Dto::default().with_port(80)), json!({"port": 80}));
    assert_eq!(Dto::default().port.to_string(), "unspecified");
}

#[test]
fn ron_with_the_names_of_structs() {
    let stored = ron::de::from_bytes(&read("fourth.named.ron"));
    assert_eq!(stored, Ok((patch(true), AdjacentPatch::Max(None))));
}

#[cfg(feature = "integrations")]
#[test]
fn an_error_of_the_handlers_own() {
    let problem = optional_values::web::Problem::new(409, "no").with_error("login", "is taken");
    assert_eq!(json!(problem)["errors"], json!({"login": "is taken"}));
}

#[cfg(feature = "earlier-versions")]
mod earlier_versions {
    use optional_values::compat::{sea_orm_1, sqlx_0_8, validator_0_20};
    use optional_values::{OptionalFields, OptionalValue};

    #[derive(OptionalFields, sqlx_0_8::SqlUpdate)]
    #[optional(schemars_0_8, utoipa_5)]
    struct Dto {
        name: OptionalValue<String>,
    }

    #[test]
    #[allow(unused_imports, reason = "only their paths are checked")]
    fn keep_their_names() {
        use optional_values::active_model_between as _;
        use sea_orm_1::active_model_between as _;
        use sqlx_0_8::push_set_for as _;

        let body = validator_0_20::Json(Dto { name: OptionalValue::Null });
        assert!(body.null_fields().eq(["name"]));
    }
}
