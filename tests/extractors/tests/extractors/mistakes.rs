//! Known mistakes are put into a good body. Each gives one error, at a place that the client knows.

use std::collections::{BTreeMap, BTreeSet};

use optional_values::web::{self, Problem};
use optional_values::{OptionalFields, OptionalValue, Patchable, json};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::Validate as _;

const SECRET: &str = "hunter2";

macro_rules! validated {
    ($($item:item)*) => {$(
        #[derive(garde::Validate, validator::Validate)]
        $item
    )*};
}

#[allow(clippy::trivially_copy_pass_by_ref)]
fn strong(password: &str, (): &()) -> garde::Result {
    if password.len() > 8 {
        Ok(())
    } else {
        Err(garde::Error::new(format!("{password} is too weak")))
    }
}

fn also_strong(password: &OptionalValue<String>) -> Result<(), validator::ValidationError> {
    let outcome = password.value().map_or(Ok(()), |password| strong(password, &()));
    outcome.map_err(|error| {
        validator::ValidationError::new("weak").with_message(error.to_string().into())
    })
}

validated! {
    #[derive(OptionalFields)]
    struct Account {
        #[serde(rename = "zip", alias = "postcode")]
        #[garde(length(min = 5))]
        #[validate(length(min = 5))]
        postal_code: OptionalValue<String>,
        #[serde(rename = "e-mail", alias = "mail")]
        #[garde(required)]
        #[validate(required)]
        email: Option<String>,
        #[serde(skip_serializing, rename = "pw")]
        #[garde(inner(custom(strong)))]
        #[validate(custom(function = also_strong))]
        password: OptionalValue<String>,
        #[garde(skip)]
        name: String,
        #[garde(skip)]
        codes: OptionalValue<Vec<u8>>,
    }

    #[derive(OptionalFields)]
    struct Flattening {
        #[serde(flatten)]
        #[garde(dive)]
        #[validate(nested)]
        inner: Account,
    }

    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Plain {
        #[garde(dive)]
        #[validate(nested)]
        main_account: Account,
        #[serde(rename = "qty")]
        #[garde(range(min = 1))]
        #[validate(range(min = 1))]
        quantity: u8,
        #[garde(required)]
        #[validate(required)]
        nick_name: Option<String>,
        #[garde(dive)]
        #[validate(nested)]
        wrapped: Transparent,
    }

    #[derive(Serialize, Deserialize)]
    #[serde(transparent)]
    struct Transparent {
        #[garde(length(min = 2))]
        #[validate(length(min = 2))]
        text: String,
    }

    #[derive(Serialize, Deserialize)]
    struct PlainFlattening {
        #[serde(flatten)]
        #[garde(dive)]
        #[validate(nested)]
        inner: Account,
    }

    #[derive(OptionalFields)]
    struct Request {
        #[garde(dive)] #[validate(nested)] own: Account,
        #[garde(dive)] #[validate(nested)] list: OptionalValue<Vec<Account>>,
        #[garde(dive)] #[validate(nested)] generic: OptionalValue<Envelope<Account>>,
        #[garde(dive)] #[validate(nested)] flat: OptionalValue<Flattening>,
        #[garde(dive)] #[validate(nested)] both: OptionalValue<Envelope<Flattening>>,
        #[garde(dive)] #[validate(nested)] plain: OptionalValue<Plain>,
        #[garde(dive)] #[validate(nested)] buffered: OptionalValue<PlainFlattening>,
        #[garde(dive)] #[validate(nested)] map: OptionalValue<BTreeMap<String, Account>>,
        #[garde(dive)] tuple: OptionalValue<(Account, Account)>,
        #[garde(dive)] names: OptionalValue<NamesPatch>,
        #[garde(dive)] choice: OptionalValue<ChoicePatch>,
        #[garde(dive)] newtype: OptionalValue<Names>,
        #[garde(dive)] grid: OptionalValue<Envelope<Grid>>,
        #[garde(dive)] set: OptionalValue<BTreeSet<Tag>>,
        #[garde(dive)] aliased: OptionalValue<Tags>,
    }
}

#[derive(OptionalFields, garde::Validate)]
struct Envelope<T: garde::Validate<Context = ()>> {
    #[serde(rename = "payload")]
    #[garde(dive)]
    data: T,
}

/// Validator's derive cannot tell the two traits apart here.
impl<T: garde::Validate<Context = ()> + validator::Validate> validator::Validate for Envelope<T> {
    fn validate(&self) -> Result<(), validator::ValidationErrors> {
        validator::ValidationErrors::merge(
            Ok(()),
            "data",
            validator::Validate::validate(&self.data),
        )
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, garde::Validate)]
struct Tag(#[garde(length(min = 2))] String);

type Tags = BTreeSet<Tag>;

#[derive(Clone, PartialEq, Serialize, Deserialize, garde::Validate, Patchable)]
#[patch(derive(garde::Validate))]
struct Names(#[garde(length(max = 3), inner(length(min = 2)))] Vec<String>);

#[derive(garde::Validate, Patchable)]
#[patch(derive(garde::Validate))]
enum Choice {
    Many(#[garde(inner(length(min = 2)))] Vec<String>),
}

#[derive(Serialize, Deserialize, garde::Validate)]
struct Grid(#[garde(inner(inner(range(min = 1))))] Vec<Vec<u8>>);

fn good(dice: &mut fastrand::Rng) -> Value {
    let mut account = || {
        let (zip, mail) = if dice.bool() { ("zip", "e-mail") } else { ("postcode", "mail") };
        json!({zip: "12345", mail: "a@b.c", "pw": "correct horse", "name": "Ada", "codes": [1, 2]})
    };
    let names = json!(["zz", "yy", "xx"]);
    json!({
        "own": account(), "list": [account(), account()], "generic": {"payload": account()}, "flat": account(),
        "plain": {"mainAccount": account(), "qty": 1, "nickName": "A", "wrapped": "ab"}, "buffered": account(),
        "both": {"payload": account()},
        "map": {"k": account()}, "tuple": [account(), account()], "names": names, "choice": {"Many": names},
        "newtype": names, "grid": {"payload": [[1, 1], [1, 1]]}, "set": names, "aliased": names,
    })
}

struct Mistake {
    /// Where the body is changed, and to what. `None` removes the member.
    path: String,
    value: Option<Value>,
    /// Where garde and validator report it, if they do.
    expected: [Option<String>; 2],
}

fn mistakes(body: &Value) -> Vec<Mistake> {
    let mut all = Vec::new();
    let mut add = |path: &str, value: Option<Value>, expected: [Option<&str>; 2]| {
        all.push(Mistake {
            path: path.into(),
            value,
            expected: expected.map(|it| it.map(String::from)),
        });
    };
    for owner in [
        "own",
        "list.1",
        "generic.payload",
        "flat",
        "both.payload",
        "plain.mainAccount",
        "buffered",
        "map.k",
        "tuple.1",
    ] {
        let is_aliased = json::get(body, &format!("{owner}.mail")).is_value();
        let (zip, mail) = if is_aliased { ("postcode", "mail") } else { ("zip", "e-mail") };
        for (key, value, reported) in [
            (zip, Some(json!("1")), zip),
            ("pw", Some(json!(SECRET)), "pw"),
            (mail, None, "e-mail"),
        ] {
            let exact = format!("{owner}.{reported}");
            let expected = match owner {
                "buffered" => [Some(owner); 2],
                "map.k" => [Some(&*exact), Some("map")],
                "tuple.1" => [Some(&*exact), None],
                _ => [Some(&*exact); 2],
            };
            add(&format!("{owner}.{key}"), value, expected);
        }
        for (key, value) in [
            (mail, Some(json!(5))),
            ("pw", Some(json!([SECRET]))),
            ("name", None),
            ("codes.1", Some(json!("x"))),
        ] {
            let path = format!("{owner}.{key}");
            // Serde's buffers hide the position in a list, and an alias.
            let expected = if owner == "buffered" {
                path.trim_end_matches(".1").trim_end_matches(".mail")
            } else {
                &path
            };
            add(&path, value, [Some(expected); 2]);
        }
    }
    add("plain.qty", Some(json!(0)), [Some("plain"); 2]);
    add("plain.nickName", None, [Some("plain.nickName"); 2]);
    add("plain.wrapped", Some(json!("a")), [Some("plain.wrapped"); 2]);
    for index in [0, 2] {
        for list in ["names", "choice.Many", "newtype", "set", "aliased"] {
            let path = format!("{list}.{index}");
            let expected = if ["set", "aliased"].contains(&list) { list } else { &path };
            add(&path, Some(json!("z")), [Some(expected), None]);
        }
    }
    for path in ["names", "newtype"] {
        add(path, Some(json!(["aa", "bb", "cc", "dd"])), [Some(path), None]);
    }
    for path in ["grid.payload.0.1", "grid.payload.1.0"] {
        add(path, Some(json!(0)), [Some(path), None]);
    }
    all
}

fn pointer(path: &str) -> String {
    format!("/{}", path.replace('.', "/"))
}

fn check(mut body: Value, made: &[&Mistake]) {
    for Mistake { path, value, .. } in made {
        match (value, path.rsplit_once('.')) {
            (None, Some((owner, key))) => drop(
                body.pointer_mut(&pointer(owner)).unwrap().as_object_mut().unwrap().remove(key),
            ),
            _ => *body.pointer_mut(&pointer(path)).unwrap() = value.clone().unwrap(),
        }
    }
    let text = body.to_string();
    let problems: [Option<Problem>; 2] = [
        web::garde::Json::<Request>::from_bytes(text.as_bytes(), &()).err(),
        web::validator::Json::<Request>::from_bytes(text.as_bytes()).err(),
    ];
    for (library, problem) in problems.iter().enumerate() {
        let errors = problem.iter().filter_map(Problem::errors).flatten();
        let mut paths: Vec<_> = errors.map(optional_values::Error::path).collect();
        let mut expected: Vec<_> =
            made.iter().filter_map(|it| it.expected[library].as_deref()).collect();
        paths.sort_unstable();
        expected.sort_unstable();
        let context: Vec<_> = made.iter().map(|it| (&it.path, &it.value)).collect();
        assert_eq!(paths, expected, "library {library}, {context:?}: {problem:?}");
        for path in paths {
            let owner = path.rsplit_once('.').map_or(String::new(), |(owner, _)| pointer(owner));
            assert!(
                body.pointer(&pointer(path)).is_some()
                    || body.pointer(&owner).is_some_and(Value::is_object)
            );
        }
        assert!(!json!(problem).to_string().contains(SECRET), "{problem:?}");
    }
}

#[test]
fn each_mistake_alone() {
    let mut dice = fastrand::Rng::with_seed(9457);
    for body in [(); 4].map(|()| good(&mut dice)) {
        check(body.clone(), &[]);
        for mistake in mistakes(&body) {
            check(body.clone(), &[&mistake]);
        }
    }
}

#[test]
fn mistakes_together() {
    let mut dice = fastrand::Rng::with_seed(9110);
    for _ in 0..600 {
        let body = good(&mut dice);
        let (all, mut made) = (mistakes(&body), Vec::<&Mistake>::new());
        for mistake in [(); 5].map(|()| dice.choice(&all).unwrap()) {
            // An error at an owner stands for all that is in it.
            let places = |it: &Mistake| {
                it.expected
                    .iter()
                    .flatten()
                    .chain([&it.path])
                    .map(|path| format!("{path}."))
                    .collect::<Vec<_>>()
            };
            let overlap = |other: &&Mistake| {
                places(other).iter().any(|one| {
                    places(mistake).iter().any(|two| one.starts_with(two) || two.starts_with(one))
                })
            };
            // In a buffer of serde's, reading ends at the first error.
            let is_buffered = |it: &&Mistake| it.path.starts_with("buffered");
            if !(made.iter().any(overlap) || is_buffered(&mistake) && made.iter().any(is_buffered))
            {
                made.push(mistake);
            }
        }
        check(body, &made);
    }
}
