//! Reading patches that hold more than scalars.
#![allow(dead_code, clippy::option_option)]

use optional_values::{Patchable, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::measure::Comparison;

/// Declares the peer: a struct whose fields use `double_option`.
macro_rules! double_option {
    ($name:ident { $($field:ident: $ty:ty),* } $(flatten $inner:ty)?) => {
        #[derive(Deserialize)]
        struct $name {
            $(#[serde(default, with = "serde_with::rust::double_option")] $field: Option<Option<$ty>>,)*
            $(#[serde(flatten)] inner: $inner,)?
        }
    };
}

fn compare<Ours: DeserializeOwned, Theirs: DeserializeOwned>(
    case: &str,
    body: &'static str,
) -> [Comparison; 2] {
    let (ours, theirs) = ("optional-values", "`double_option`");
    [
        Comparison::new(format!("shape, {case}, `from_str`"), 200)
            .with(ours, move || body, |body| serde_json::from_str::<Ours>(body).unwrap())
            .with(theirs, move || body, |body| serde_json::from_str::<Theirs>(body).unwrap()),
        Comparison::new(format!("shape, {case}, `json::read`"), 200)
            .with(ours, move || body, |body| json::read::<Ours>(body.as_bytes()).unwrap())
            .with(
                theirs,
                move || body,
                |body| serde_json::from_slice::<Theirs>(body.as_bytes()).unwrap(),
            ),
    ]
}

/// A patch with a name, and a `value` of this type.
macro_rules! holding {
    ($case:literal, $(#[$marker:meta])? $ty:ty, $value:literal) => {{
        #[derive(Patchable)]
        struct Model {
            name: String,
            $(#[$marker])? value: $ty,
        }
        double_option!(Peer { name: String, value: $ty });
        compare::<ModelPatch, Peer>($case, concat!(r#"{"name":"Ada","value":"#, $value, "}"))
    }};
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Address {
    street: String,
    city: String,
    zip: u32,
    floor: Option<u8>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Payment {
    Card { number: String, month: u8, holder: Option<String> },
    Cash,
}

fn floats() -> [Comparison; 2] {
    #[derive(Patchable)]
    struct Model {
        latitude: f64,
        longitude: f64,
        height: f32,
    }
    double_option!(Peer { latitude: f64, longitude: f64, height: f32 });
    compare::<ModelPatch, Peer>(
        "floats",
        r#"{"latitude":51.5072,"longitude":-0.1276,"height":11.5}"#,
    )
}

fn flattened() -> [Comparison; 2] {
    #[derive(Patchable)]
    struct Model {
        name: String,
        #[serde(flatten)]
        #[patch(nested)]
        inner: Inner,
    }
    #[derive(Patchable)]
    struct Inner {
        city: String,
        zip: u32,
        active: bool,
    }
    double_option!(Peer { name: String } flatten PeerInner);
    double_option!(PeerInner { city: String, zip: u32, active: bool });
    compare::<ModelPatch, Peer>(
        "a flattened model",
        r#"{"name":"Ada","city":"London","zip":1843,"active":true}"#,
    )
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    let all = [
        holding!(
            "a plain struct",
            Address,
            r#"{"street":"12 Long Square","city":"London","zip":1843,"floor":null}"#
        ),
        holding!(
            "a list of them",
            Vec<Address>,
            r#"[{"street":"12 Long Square","city":"London","zip":1843,"floor":null},{"street":"1 Mill Lane","city":"Leeds","zip":7,"floor":2}]"#
        ),
        holding!(
            "a tagged enum",
            Payment,
            r#"{"type":"Card","number":"4111 1111","month":12,"holder":null}"#
        ),
        holding!(
            "free-form JSON",
            #[patch(nested)]
            Value,
            r#"{"theme":"dark","tabs":[1,2],"panel":{"open":true,"width":null}}"#
        ),
        floats(),
        flattened(),
    ];
    all.into_iter().flatten().collect()
}
