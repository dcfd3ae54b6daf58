//! The same bodies go to a hand-written service and to its ports.
#![allow(clippy::option_option)]

use std::collections::BTreeSet;

use optional_values::Patchable;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Dock {
    gate: String,
    floor: Option<u8>,
}

fn stored<T: DeserializeOwned>() -> T {
    serde_json::from_value(
        json!({"name": "Ada", "email": "a@example.com", "dock": {"gate": "A", "floor": 1}}),
    )
    .unwrap()
}

/// From a body to the new state, or to a refusal.
type Service = fn(&Value) -> Option<Value>;

mod before {
    use struct_patch::Patch;

    use super::{Deserialize, Dock, Serialize, Value, json, stored};

    #[derive(Serialize, Deserialize, Patch)]
    #[patch(attribute(derive(Deserialize)))]
    struct Account {
        name: String,
        email: Option<String>,
        dock: Dock,
    }

    #[derive(Deserialize)]
    struct Plain {
        name: Option<String>,
        email: Option<String>,
        dock: Option<Dock>,
    }

    #[derive(Deserialize)]
    struct Doubled {
        name: Option<String>,
        #[serde(default, with = "serde_with::rust::double_option")]
        email: Option<Option<String>>,
        dock: Option<Dock>,
    }

    fn updated(name: Option<String>, email: Option<Option<String>>, dock: Option<Dock>) -> Value {
        let old: Account = stored();
        json!(Account {
            name: name.unwrap_or(old.name),
            email: email.unwrap_or(old.email),
            dock: dock.unwrap_or(old.dock)
        })
    }

    pub(super) fn double_option(body: &Value) -> Option<Value> {
        Doubled::deserialize(body).ok().map(|it| updated(it.name, it.email, it.dock))
    }

    pub(super) fn plain_option(body: &Value) -> Option<Value> {
        Plain::deserialize(body).ok().map(|it| updated(it.name, it.email.map(Some), it.dock))
    }

    pub(super) fn sentinel(body: &Value) -> Option<Value> {
        let unless_empty = |text: String| (!text.is_empty()).then_some(text);
        Plain::deserialize(body)
            .ok()
            .map(|it| updated(it.name, it.email.map(unless_empty), it.dock))
    }

    pub(super) fn struct_patch(body: &Value) -> Option<Value> {
        let mut account: Account = stored();
        account.apply(AccountPatch::deserialize(body).ok()?);
        Some(json!(account))
    }
}

/// A port, with attributes for the struct, for `email` and for `dock`.
macro_rules! port {
    ([$(#[$all:meta])*] [$(#[$email:meta])*] [$(#[$dock:meta])*]) => {{
        #[derive(Serialize, Deserialize, Patchable)]
        $(#[$all])*
        struct Account { name: String, $(#[$email])* email: Option<String>, $(#[$dock])* dock: Dock }

        |body: &Value| {
            let mut account: Account = stored();
            account.apply(AccountPatch::deserialize(body).ok()?).ok()?;
            Some(json!(account))
        }
    }};
}

/// Every combination of what can be sent for each key.
fn bodies() -> Vec<Value> {
    let text = json!([null, "", "b", 1]);
    let dock =
        json!([null, {}, {"gate": "B"}, {"gate": "B", "floor": null}, {"gate": "B", "floor": 2}]);
    let mut all = vec![json!({})];
    for (key, choices) in [("name", &text), ("email", &text), ("dock", &dock)] {
        for (mut body, choice) in all
            .clone()
            .into_iter()
            .flat_map(|body| choices.as_array().unwrap().iter().map(move |it| (body.clone(), it)))
        {
            body[key] = choice.clone();
            all.push(body);
        }
    }
    all
}

#[test]
fn a_port_by_the_page_does_what_the_service_did() {
    let leaving: Service =
        port!([#[patch(ignore_null)]] [#[patch(ignore_null)]] [#[patch(replace)]]);
    let pairs: [(Service, Service); 4] = [
        (before::double_option, port!([#[patch(ignore_null)]] [] [#[patch(replace)]])),
        (before::plain_option, leaving),
        (before::struct_patch, leaving),
        (
            before::sentinel,
            port!([#[patch(ignore_null)]] [#[patch(ignore_null)] #[optional(empty_as_null)]] [#[patch(replace)]]),
        ),
    ];
    for (number, (before, port)) in pairs.into_iter().enumerate() {
        for body in bodies() {
            assert_eq!(port(&body), before(&body), "pair {number}: {body}");
        }
        let by_position = json!(["b", "b", null]);
        assert!(before(&by_position).is_some() && port(&by_position).is_none());
    }
}

#[test]
fn a_bare_port_changes_what_the_page_lists_and_no_more() {
    let bare: Service = port!([] [] []);
    let changed = |before: Service| -> BTreeSet<String> {
        let alone = bodies().into_iter().filter(|body| body.as_object().unwrap().len() == 1);
        alone.filter(|body| bare(body) != before(body)).map(|body| body.to_string()).collect()
    };
    let listed = |more: &[&str]| {
        let always = [r#"{"name":null}"#, r#"{"dock":null}"#, r#"{"dock":{"gate":"B"}}"#];
        always.iter().chain(more).map(ToString::to_string).collect::<BTreeSet<_>>()
    };
    assert_eq!(changed(before::double_option), listed(&[]));
    assert_eq!(changed(before::plain_option), listed(&[r#"{"email":null}"#]));
    assert_eq!(changed(before::struct_patch), listed(&[r#"{"email":null}"#]));
    assert_eq!(changed(before::sentinel), listed(&[r#"{"email":null}"#, r#"{"email":""}"#]));
}

#[tokio::test]
async fn what_async_graphql_loses() {
    use async_graphql::{
        EmptyMutation, EmptySubscription, InputObject, MaybeUndefined, Object, Request, Schema,
        Variables,
    };

    #[derive(InputObject)]
    struct Input {
        doubled: Option<Option<u8>>,
        maybe: MaybeUndefined<u8>,
    }
    struct Query;
    #[Object]
    #[allow(clippy::unused_async)]
    impl Query {
        async fn sent(&self, input: Input) -> [bool; 2] {
            [input.doubled.is_some(), !input.maybe.is_undefined()]
        }
    }
    let schema = Schema::new(Query, EmptyMutation, EmptySubscription);
    for (query, variables, expected) in [
        ("{ sent(input: {doubled: null, maybe: null}) }", json!({}), [false, true]),
        ("query($it: Int) { sent(input: {maybe: $it}) }", json!({}), [false, true]),
        ("query($it: Input!) { sent(input: $it) }", json!({"it": {}}), [false, false]),
    ] {
        let response =
            schema.execute(Request::new(query).variables(Variables::from_json(variables))).await;
        assert_eq!(response.data.into_json().unwrap(), json!({"sent": expected}), "{query}");
    }
}
