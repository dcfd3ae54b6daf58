//! What each format can hold, with the real crates.

use optional_values::OptionalFields;
use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, OptionalFields)]
struct Dto {
    a: OptionalValue<u32>,
    b: OptionalValue<u32>,
    c: OptionalValue<String>,
}

fn combinations() -> Vec<Dto> {
    fn states<T>(value: T) -> [OptionalValue<T>; 3] {
        [Unspecified, Null, Value(value)]
    }
    let mut all = Vec::new();
    for a in states(1) {
        for b in states(7) {
            all.extend(states(String::new()).map(|c| Dto { a, b, c }));
        }
    }
    assert_eq!(all.len(), 27);
    all
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Outer {
    inner: OptionalValue<Dto>,
    list: Vec<Dto>,
    #[optional(empty_as_null)]
    form: OptionalValue<u32>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Bare {
    #[serde(skip_serializing_if = "OptionalValue::is_unspecified")]
    a: OptionalValue<u32>,
}

/// Here a missing key is recognised by the wording of the format's error.
#[derive(Debug, PartialEq, OptionalFields)]
struct Parameter<T> {
    a: T,
}

#[derive(Debug, PartialEq, OptionalFields)]
struct Nothing {}

macro_rules! format_tests {
    ($($format:ident (named keys: $named:literal): $write:expr, $read:expr;)*) => {$(
        #[test]
        fn $format() {
            fn convert<T: DeserializeOwned>(value: &impl Serialize) -> T {
                $read(&$write(value).unwrap()).unwrap()
            }
            for dto in combinations() {
                assert_eq!(convert::<Dto>(&dto), dto);
                let outer = Outer { form: dto.a, inner: Value(dto.clone()), list: vec![dto] };
                assert_eq!(convert::<Outer>(&outer), outer);
            }
            assert_eq!(convert::<Parameter<OptionalValue<u8>>>(&Nothing {}).a, Unspecified);
            if $named {
                for a in [Unspecified, Null, Value(1)] {
                    assert_eq!(convert::<Bare>(&Bare { a }).a, a);
                }
            }
        }
    )*};
}

fn to_cbor(value: &impl Serialize) -> Result<Vec<u8>, impl std::fmt::Debug> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map(|()| bytes)
}

format_tests! {
    json (named keys: true): serde_json::to_vec, serde_json::from_slice;
    yaml (named keys: true): serde_norway::to_string, serde_norway::from_str;
    ron (named keys: true): ron::to_string, ron::from_str;
    cbor (named keys: true): to_cbor, ciborium::from_reader::<_, &[u8]>;
    bson (named keys: true): bson::serialize_to_vec, bson::deserialize_from_slice;
    message_pack_named (named keys: true): rmp_serde::to_vec_named, rmp_serde::from_slice;
    message_pack_compact (named keys: false): rmp_serde::to_vec, rmp_serde::from_slice;
}

#[test]
fn postcard() {
    let full = postcard::to_slice(&Null::<u8>, &mut []).unwrap_err();
    assert_eq!(full, postcard::Error::SerializeBufferFull);
    for dto in combinations() {
        assert_eq!(postcard::from_bytes::<Dto>(&postcard::to_stdvec(&dto).unwrap()).unwrap(), dto);
        let outer = Outer { form: dto.a, inner: Value(dto.clone()), list: vec![dto] };
        assert_eq!(
            postcard::from_bytes::<Outer>(&postcard::to_stdvec(&outer).unwrap()).unwrap(),
            outer
        );
    }
}

#[test]
fn toml_round_trips_or_refuses() {
    for dto in combinations() {
        let has_null = dto.null_fields().next().is_some();
        assert_eq!(toml::Value::try_from(&dto).is_err(), has_null);
        match toml::to_string(&dto) {
            Ok(text) => assert_eq!(toml::from_str::<Dto>(&text).unwrap(), dto),
            Err(error) => assert!(has_null && error.to_string().contains("` is null")),
        }
    }
    assert!(toml::to_string(&Bare { a: Null }).is_err());
}

#[derive(Debug, Default, PartialEq, OptionalFields)]
struct Form {
    #[optional(empty_as_null)]
    age: OptionalValue<u32>,
    #[optional(empty_as_null)]
    name: OptionalValue<String>,
    #[optional(empty_as_null)]
    ratio: OptionalValue<f32>,
    #[optional(empty_as_null)]
    weight: OptionalValue<f64>,
    strict: OptionalValue<u32>,
}

#[test]
fn forms_hold_null_as_empty_text() {
    for (text, age) in [("", Unspecified), ("age=", Null), ("age=7", Value(7))] {
        let form = Form { age, ..Form::default() };
        assert_eq!(serde_urlencoded::from_str::<Form>(text).unwrap(), form);
        assert_eq!(serde_html_form::from_str::<Form>(text).unwrap(), form);
        assert_eq!(serde_urlencoded::to_string(&form).unwrap(), text);
        assert_eq!(serde_html_form::to_string(&form).unwrap(), text);
    }
    for bad in ["strict=", "age=x", "ratio=NaN", "weight=inf"] {
        assert!(serde_urlencoded::from_str::<Form>(bad).is_err());
        assert!(serde_html_form::from_str::<Form>(bad).is_err());
    }
    let floats: Form = serde_urlencoded::from_str("ratio=0.5&weight=2").unwrap();
    assert_eq!((floats.ratio, floats.weight), (Value(0.5), Value(2.0)));
    let cleared = Form { age: Null, ..Form::default() };
    assert_eq!(cleared.changed_fields().unwrap()["age"], serde_json::Value::Null);
    assert!(serde_urlencoded::to_string(Form { name: "".into(), ..Form::default() }).is_err());
}

#[test]
fn documented_limits_are_real() {
    #[derive(Debug, OptionalFields)]
    struct Flattening {
        #[serde(flatten)]
        inner: Dto,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Edit(Dto),
    }
    let dto = Dto { a: Unspecified, b: Value(7), c: Null };
    let tagged = Tagged::Edit(dto.clone());

    assert_eq!(serde_urlencoded::to_string(&dto).unwrap(), "b=7");
    assert_eq!(ron::to_string(&dto).unwrap(), "(b:Some(7),c:None)");
    assert_eq!(ron::to_string(&Bare { a: Value(7) }).unwrap(), "(a:(Some(7)))");
    assert!(postcard::to_stdvec(&Flattening { inner: dto }).is_err());
    assert!(postcard::from_bytes::<Tagged>(&postcard::to_stdvec(&tagged).unwrap()).is_err());
    assert_eq!(
        rmp_serde::from_slice::<Tagged>(&rmp_serde::to_vec_named(&tagged).unwrap()).unwrap(),
        tagged
    );
    assert!(rmp_serde::from_slice::<Tagged>(&rmp_serde::to_vec(&tagged).unwrap()).is_err());
}

#[test]
fn a_number_is_not_a_fields_position() {
    let bytes = rmp_serde::to_vec(&std::collections::BTreeMap::from([(0, None::<u8>)])).unwrap();
    let error = rmp_serde::from_slice::<Dto>(&bytes).unwrap_err().to_string();
    assert!(error.contains("expected the name of a field"), "{error}");
}
