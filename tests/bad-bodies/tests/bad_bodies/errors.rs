//! Spoils a known set of members in a valid body. Exactly those must be reported, and no secret.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use optional_values::{Errors, OptionalFields, OptionalValue, json, web};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::Validate as _;

use crate::adapters::{ignoring, limiting, tracking};

const SECRET: &str = "7396173961";

#[derive(OptionalFields, garde::Validate, validator::Validate)]
struct Leaf {
    #[garde(range(min = 1))]
    #[validate(range(min = 1))]
    n: OptionalValue<u8>,
    #[serde(skip_serializing)]
    #[garde(inner(custom(quoted_by_garde)))]
    #[validate(custom(function = quoted_by_validator))]
    pin: OptionalValue<String>,
}

#[allow(clippy::trivially_copy_pass_by_ref)]
fn quoted_by_garde(pin: &str, (): &()) -> garde::Result {
    if pin == SECRET { Err(garde::Error::new(format!("{pin} is weak"))) } else { Ok(()) }
}

fn quoted_by_validator(pin: &OptionalValue<String>) -> Result<(), validator::ValidationError> {
    let error = |error: garde::Error| {
        validator::ValidationError::new("weak").with_message(error.to_string().into())
    };
    pin.validate_value(|pin| quoted_by_garde(pin, &()).map_err(error))
}

/// Declares DTOs whose fields are all validated in turn, but for those after a `;`.
macro_rules! dtos {
    ($(struct $name:ident { $($(#[$own:meta])* $field:ident: $ty:ty),* $(; $(#[$other:meta])* $plain:ident: $plain_ty:ty)? })*) => {$(
        #[derive(OptionalFields, garde::Validate, validator::Validate)]
        struct $name {
            $($(#[$own])* #[garde(dive)] #[validate(nested)] $field: $ty,)*
            $($(#[$other])* #[garde(skip)] $plain: $plain_ty,)?
        }
    )*};
}

dtos! {
    struct CatchAll { own: Leaf; #[serde(flatten)] rest: BTreeMap<String, u8> }
    struct Inner { #[serde(flatten)] leaf: Leaf, child: OptionalValue<Leaf> }
    struct Twice { #[serde(flatten)] inner: Inner, own: Leaf }
    struct TwiceWithCatchAll { #[serde(flatten)] twice: Twice; #[serde(flatten)] rest: BTreeMap<String, u8> }
    struct Lists { items: Vec<CatchAll>, flat: Vec<Twice>, both: Vec<TwiceWithCatchAll>; z: u8 }
    struct Holders { lists: Lists; holders: Vec<Holder> }

    struct Ignoring { #[serde(deserialize_with = "ignoring")] a: Leaf, #[serde(deserialize_with = "ignoring")] b: Lists; z: u8 }
    struct Tracking { #[serde(deserialize_with = "tracking")] a: Holders; z: u8 }
    struct Limiting { #[serde(deserialize_with = "limiting::<100, _, _>")] a: TwiceWithCatchAll; z: u8 }
    struct Failing { a: Leaf; #[serde(deserialize_with = "limiting::<1, _, _>")] b: Leaf }
    struct Prefixed { #[serde(flatten)] own: Leaf; #[serde(flatten, with = "billing")] billing: Leaf }
}

serde_with::with_prefix!(billing "billing_");

#[derive(Serialize, Deserialize)]
enum Holder {
    One(CatchAll),
    Map(BTreeMap<String, Twice>),
    None,
}

fn leaf() -> Value {
    json!({"n": 1, "pin": "p"})
}

fn catch_all() -> Value {
    json!({"own": leaf(), "x": 1, "y": 2})
}

fn twice() -> Value {
    json!({"n": 1, "pin": "p", "child": leaf(), "own": leaf()})
}

fn twice_with_catch_all() -> Value {
    let mut body = twice();
    body["x"] = 1.into();
    body
}

fn lists() -> Value {
    json!({"items": [catch_all(), catch_all()], "flat": [twice(), twice()], "both": [twice_with_catch_all()], "z": 1})
}

fn holders() -> Value {
    json!({"lists": lists(), "holders": [{"One": catch_all()}, "None", {"Map": {"a.b": twice(), "7": twice()}}]})
}

/// The paths that were spoilt.
#[derive(Debug, Default)]
struct Spoilt {
    /// They hold a value of the wrong type.
    unreadable: BTreeSet<String>,
    /// They break a rule.
    invalid: BTreeSet<String>,
}

/// Spoils about one member in `rarity`. Rules do not run inside an enum, or under the prefix.
fn spoil(body: &Value, rarity: u8, random: &mut Rng) -> (Vec<u8>, Spoilt) {
    let (mut members, mut spoilt) = (json::flatten(body.as_object().unwrap()), Spoilt::default());
    for (path, value) in members.iter_mut().filter(|(_, value)| *value != "None") {
        let (is_secret, last) = (path.ends_with("pin"), path.rsplit('.').next().unwrap());
        let has_rule = (last == "n" || last == "pin") && !path.contains("holders");
        if random.u8(..rarity) != 0 {
            continue;
        }
        if has_rule && random.bool() {
            *value = if is_secret { SECRET.into() } else { 0.into() };
            spoilt.invalid.insert(path.clone());
        } else {
            *value = if is_secret { SECRET.parse::<u64>().unwrap().into() } else { (-1).into() };
            spoilt.unreadable.insert(path.clone());
        }
    }
    (serde_json::to_vec(&json::unflatten(members).unwrap()).unwrap(), spoilt)
}

/// How much of a body's errors the manual promises.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    All,
    /// Behind serde's buffer, or an adapter that drops requests, an object gives only its first
    /// error. So each error is at a spoilt member or above it, and a bad body has at least one.
    AtLeastOne,
}

fn check<T>(valid: &Value, promise: Promise)
where
    T: DeserializeOwned + OptionalFields + garde::Validate<Context = ()> + validator::Validate,
{
    let mut random = Rng::with_seed(7396);
    for rarity in [3, 6, 20].into_iter().cycle().take(150) {
        let (body, spoilt) = spoil(valid, rarity, &mut random);
        let all = &spoilt.unreadable | &spoilt.invalid;
        let of_problem =
            |problem: Option<web::Problem>| problem.map(|it| it.errors().unwrap().clone());
        let outcomes = [
            ("read_all", json::read_all::<T>(&body).err(), &spoilt.unreadable),
            ("web", of_problem(web::Json::<T>::from_bytes(&body).err()), &spoilt.unreadable),
            ("garde", of_problem(web::garde::Json::<T>::from_bytes(&body, &()).err()), &all),
            ("validator", of_problem(web::validator::Json::<T>::from_bytes(&body).err()), &all),
        ];
        for (reader, errors, expected) in outcomes {
            let context =
                format!("{reader} on {}\n{errors:#?}\n{spoilt:?}", String::from_utf8_lossy(&body));
            assert!(!format!("{errors:?}").contains(SECRET), "{context}");
            let found = paths(errors.as_ref());
            if promise == Promise::All && reader != "read_all" {
                assert_eq!(&found, expected, "{context}");
                continue;
            }
            // `read_all` keeps the error of `read`, whose path may stop above the member.
            let is_above = |path: &String| {
                expected
                    .iter()
                    .any(|it| path.is_empty() || it == path || it.starts_with(&format!("{path}.")))
            };
            assert!(
                found.iter().all(is_above) && found.is_empty() == expected.is_empty(),
                "{context}"
            );
            assert!(
                promise != Promise::All
                    || found.is_superset(expected) && found.len() <= expected.len() + 1,
                "{context}"
            );
        }
    }
}

fn paths(errors: Option<&Errors>) -> BTreeSet<String> {
    errors.into_iter().flatten().map(|error| error.path().into()).collect()
}

#[test]
fn in_catch_all_maps() {
    check::<CatchAll>(&catch_all(), Promise::All);
}

#[test]
fn in_flatten_within_flatten() {
    check::<Twice>(&twice(), Promise::All);
    check::<TwiceWithCatchAll>(&twice_with_catch_all(), Promise::All);
}

#[test]
fn in_lists_maps_and_enums_of_those() {
    check::<Lists>(&lists(), Promise::All);
    check::<Holders>(&holders(), Promise::All);
}

#[test]
fn behind_adapters_that_forward_each_call() {
    check::<Tracking>(&json!({"a": holders(), "z": 1}), Promise::AtLeastOne);
    check::<Limiting>(&json!({"a": twice_with_catch_all(), "z": 1}), Promise::All);
}

#[test]
fn behind_serde_ignored() {
    check::<Ignoring>(&json!({"a": leaf(), "b": lists(), "z": 1}), Promise::AtLeastOne);
}

#[test]
fn behind_a_prefix() {
    check::<Prefixed>(
        &json!({"n": 1, "pin": "p", "billing_n": 1, "billing_pin": "p"}),
        Promise::AtLeastOne,
    );
}

#[test]
fn beside_an_adapter_that_fails() {
    let mut random = Rng::with_seed(7396);
    for _ in 0..100 {
        let (body, spoilt) = spoil(&json!({"a": leaf(), "b": leaf()}), 2, &mut random);
        let errors = json::read_all::<Failing>(&body).err().unwrap();
        // The adapter fails at its second key. A bad first member is reported in place of that.
        let in_b = spoilt.unreadable.get("b.n").map_or("b", String::as_str);
        let in_a = spoilt.unreadable.iter().filter(|path| path.starts_with("a."));
        assert_eq!(paths(Some(&errors)), in_a.cloned().chain([in_b.into()]).collect(), "{errors}");
        assert!(!errors.to_string().contains(SECRET), "{errors}");
    }
}

#[test]
fn valid_items_do_not_push_out_a_real_error() {
    let mut body = lists();
    (body["items"], body["z"]) = (vec![catch_all(); 60].into(), (-1).into());
    let errors = json::read_all::<Lists>(body.to_string().as_bytes()).err();
    assert_eq!(paths(errors.as_ref()), ["z".to_owned()].into());
}
