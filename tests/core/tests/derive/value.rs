//! The type alone, and under serde's own derive.

use std::collections::BTreeMap;

use optional_values::OptionalValue::{self, Null, Unspecified, Value};
use optional_values::{OptionalFields, Presence};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{read, read_error, write, write_error};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Bare<T> {
    bio: OptionalValue<T>,
}

#[test]
fn it_is_as_small_as_an_option() {
    assert_eq!(size_of::<OptionalValue<String>>(), size_of::<Option<String>>());
    assert_eq!(size_of::<OptionalValue<u32>>(), size_of::<Option<u32>>());
}

#[test]
fn every_method_agrees_with_the_double_option() {
    let states = [
        (Unspecified, None, Presence::Unspecified),
        (Null, Some(None), Presence::Null),
        (Value(7), Some(Some(7)), Presence::Value),
    ];
    for (state, double, presence) in states {
        assert_eq!(state.presence(), presence);
        assert_eq!(presence.is_specified(), double.is_some());
        assert_eq!(
            (state.is_specified(), state.is_unspecified()),
            (double.is_some(), double.is_none())
        );
        assert_eq!(
            (state.is_null(), state.is_value()),
            (double == Some(None), double == Some(Some(7)))
        );
        assert_eq!(
            (state.value().copied(), state.into_value()),
            (double.flatten(), double.flatten())
        );
        assert_eq!(state.specified(), double.as_ref().map(Option::as_ref));
        assert_eq!(Option::<Option<u8>>::from(state), double);
        assert_eq!(OptionalValue::from_specified(double), state);
        assert_eq!(state.specified_or(Some(1)), double.unwrap_or(Some(1)));
        assert_eq!(state.as_ref().copied(), state);
        assert_eq!(state.clone().as_mut().map(|value| *value), state);
        assert_eq!(state.map(Ok::<_, ()>).transpose(), Ok(state));
        assert_eq!(state.validate(|_| Err(())).is_err(), state.is_value());
        assert_eq!(state.validate_specified(|_| Err(())).is_err(), state.is_specified());
        assert_eq!(Value(1).overridden_by(state).into_specified(), double.or(Some(Some(1))));

        let mut target = Some(1);
        state.assign_to(&mut target);
        assert_eq!(target, double.unwrap_or(Some(1)));
        assert_eq!(OptionalValue::diff(&Some(1), &target), state);
    }
}

#[test]
#[should_panic = "`Unspecified`"]
fn unwrap_specified_panics_on_unspecified() {
    let _ = Unspecified::<u8>.unwrap_specified();
}

#[test]
fn states_stay_apart_with_every_attribute_forgotten() {
    assert_eq!(read::<Bare<u8>>("{}").bio, Unspecified);
    assert_eq!(read::<Bare<u8>>(r#"{"bio":null}"#).bio, Null);
    assert_eq!(read::<Bare<u8>>(r#"{"bio":1}"#).bio, Value(1));
    assert_eq!(write(&Bare { bio: Null::<u8> }), r#"{"bio":null}"#);
}

#[test]
fn a_missing_key_costs_no_allocation() {
    let allocations =
        allocation_counter::measure(|| assert_eq!(read::<Bare<u8>>("{}").bio, Unspecified));
    assert_eq!(allocations.count_total, 0, "serde's stand-in is no longer recognised by name");
}

#[test]
fn a_missing_key_inside_the_value_is_still_an_error() {
    #[derive(Debug, Deserialize)]
    struct Inner {
        #[serde(rename = "x")]
        _x: u8,
    }
    assert!(read_error::<Bare<Inner>>(r#"{"bio":{}}"#).starts_with("missing field `x`"));
    assert!(read_error::<Bare<u8>>(r#"{"bio":"missing field `bio`"}"#).starts_with("invalid type"));
}

#[test]
fn another_error_is_never_taken_for_a_missing_key() {
    let refuses_newtypes = serde::de::value::U8Deserializer::<serde::de::value::Error>::new(1);
    assert!(OptionalValue::<u8>::deserialize(refuses_newtypes).is_err());
}

#[test]
fn unspecified_is_never_written() {
    for message in [
        write_error(&Bare { bio: Unspecified::<u8> }),
        write_error(&[Unspecified::<u8>]),
        write_error(&Unspecified::<u8>),
    ] {
        assert!(message.contains("OptionalFields") && message.contains("skip_serializing_if"));
    }
}

#[test]
fn a_value_is_never_written_as_null() {
    #[derive(Clone, Serialize)]
    struct Unit;
    #[derive(Clone, Serialize)]
    struct Newtype(f32);
    #[derive(OptionalFields)]
    struct Derived<T> {
        score: OptionalValue<T>,
        other: Option<T>,
    }

    #[track_caller]
    fn refused(value: impl Serialize + Clone) {
        assert!(write_error(&Value(value.clone())).contains("read back as null"));
        assert!(
            write_error(&Derived { score: Value(value.clone()), other: None }).contains("`score`")
        );
        assert!(write_error(&Derived { score: Null, other: Some(value) }).contains("`other`"));
    }
    refused(f64::NAN);
    refused(f32::INFINITY);
    refused(Newtype(f32::NAN));
    refused(None::<u8>);
    refused(Some(None::<u8>));
    refused(Null::<u8>);
    refused(());
    refused(Unit);
    refused(serde_json::Value::Null);
    refused(RawValue::from_string("null".into()).unwrap());

    assert_eq!(write(&Value([None::<u8>])), "[null]");
    assert_eq!(write(&Value("null")), r#""null""#);
    assert_eq!(write(&Value(RawValue::from_string("[null]".into()).unwrap())), "[null]");
}

#[test]
fn a_non_finite_float_needs_a_binary_format() {
    assert!(serde_json::from_str::<Bare<f32>>(r#"{"bio":1e39}"#).is_err());
    assert!(
        serde_norway::from_str::<Bare<f64>>("bio: .inf")
            .unwrap_err()
            .to_string()
            .contains("finite")
    );
    let infinite = Bare { bio: Value(f64::INFINITY) };
    assert_eq!(
        rmp_serde::from_slice::<Bare<f64>>(&rmp_serde::to_vec(&infinite).unwrap()).unwrap(),
        infinite
    );
}

#[test]
fn a_wrapper_does_not_hide_a_non_finite_float() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Ratio(f32);
    #[derive(Debug, PartialEq, Deserialize)]
    struct Limit(Option<Ratio>);

    for error in [
        serde_norway::from_str::<Bare<Ratio>>("bio: .inf").unwrap_err(),
        serde_norway::from_str::<Bare<Limit>>("bio: .nan").unwrap_err(),
    ] {
        assert!(error.to_string().contains("finite"), "{error}");
    }
    assert_eq!(read::<Bare<Limit>>(r#"{"bio":0.5}"#).bio, Value(Limit(Some(Ratio(0.5)))));
}

#[test]
fn flatten_on_it_is_a_read_error() {
    #[derive(Debug, Deserialize)]
    struct Outer {
        #[serde(flatten)]
        _inner: OptionalValue<BTreeMap<String, u8>>,
    }
    assert!(read_error::<Outer>(r#"{"a":"bad"}"#).contains("flatten"));
}

#[test]
fn states_stay_apart_in_buffered_input() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Edit { bio: OptionalValue<u8> },
    }
    assert_eq!(read::<Tagged>(r#"{"kind":"Edit"}"#), Tagged::Edit { bio: Unspecified });
    assert_eq!(read::<Tagged>(r#"{"kind":"Edit","bio":null}"#), Tagged::Edit { bio: Null });
}

#[test]
fn display_pads_the_two_words_as_text_and_never_cuts_them() {
    for (state, word) in
        [(OptionalValue::<f32>::Null, "null"), (OptionalValue::Unspecified, "unspecified")]
    {
        assert_eq!(
            format!("{state}|{state:.1}|{state:7.2}|{state:é^14.0}|{state:>13.3}"),
            format!("{word}|{word}|{word:7}|{word:é^14}|{word:>13}")
        );
    }
    assert_eq!(format!("{:+07.2}", OptionalValue::Value(1.5)), "+001.50");
}

#[test]
fn exact_setters_take_a_literal_for_any_number() {
    #[derive(Default, optional_values::OptionalFields)]
    #[optional(setters(exact, null))]
    struct Update {
        port: OptionalValue<u16>,
        ratio: Option<f32>,
        size: usize,
        host: OptionalValue<String>,
        limit: OptionalValue<u64>,
    }
    let mut update =
        Update::default().with_port(80).with_ratio(0.5).with_host("h").with_limit_null();
    update.set_size(3);
    assert_eq!(
        serde_json::to_string(&update).unwrap(),
        r#"{"port":80,"ratio":0.5,"size":3,"host":"h","limit":null}"#
    );
}
