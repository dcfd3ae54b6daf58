//! The values in `Tracked::changes`.

use std::collections::BTreeMap;
use std::fmt;

use optional_values::{Diff, OptionalFields, Patchable, Tracked};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;

use crate::{apply, from, to};

fn log<T: Clone + Diff + Serialize>(model: T, edit: impl FnOnce(&mut T)) -> Vec<String> {
    let mut tracked = Tracked::new(model);
    edit(&mut tracked);
    tracked.changes().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn a_value_that_is_left_out_on_writing_is_still_shown() {
    #[derive(Clone, Serialize, Patchable)]
    struct User {
        #[serde(skip_serializing_if = "Vec::is_empty")]
        roles: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        email: Option<String>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        locked: bool,
    }
    let user = User { roles: vec!["ops".into()], email: Some("a".into()), locked: false };
    assert_eq!(
        log(user, |user| *user = User { roles: Vec::new(), email: None, locked: true }),
        [r#"roles: ["ops"] -> []"#, r#"email: "a" -> null"#, "locked: false -> true"]
    );
}

#[derive(Clone, Serialize, Patchable)]
struct Inner {
    size: u8,
}

fn always<T>(_: &T) -> bool {
    true
}

#[test]
fn so_is_one_that_is_left_out_on_both_sides() {
    #[derive(Clone, Serialize, Patchable)]
    struct Quiet {
        #[serde(skip_serializing_if = "always")]
        own: u8,
        #[serde(skip_serializing_if = "always")]
        #[patch(nested)]
        inner: Inner,
    }
    let quiet = |size| Quiet { own: size, inner: Inner { size } };
    assert_eq!(log(quiet(1), |it| *it = quiet(2)), ["own: 1 -> 2", "inner.size: 1 -> 2"]);
}

#[test]
fn so_is_one_that_a_map_leaves_out_on_one_side() {
    // With `flatten`, serde writes a map, and does not say what it leaves out.
    #[derive(Clone, Serialize, Patchable)]
    struct Open {
        #[serde(skip_serializing_if = "String::is_empty")]
        name: String,
        #[serde(flatten)]
        #[patch(nested)]
        inner: Inner,
    }
    let open = |name: &str| Open { name: name.into(), inner: Inner { size: 1 } };
    assert_eq!(log(open("a"), |it| *it = open("")), [r#"name: "a" -> """#]);
    assert_eq!(log(open(""), |it| *it = open("a")), [r#"name: "" -> "a""#]);
    assert_eq!(to(OpenPatch::default()), json!({}));
}

#[test]
fn a_key_goes_by_its_wire_name() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Channel {
        TextMessage,
    }
    impl fmt::Display for Channel {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            fmt::Debug::fmt(self, formatter)
        }
    }
    #[derive(Clone, Serialize, Deserialize, Patchable)]
    struct Limit {
        daily: u8,
    }
    #[derive(Clone, Serialize, Deserialize, Patchable)]
    struct Plan {
        #[patch(nested)]
        quota: BTreeMap<Channel, Limit>,
    }
    let plan: Plan = from(json!({"quota": {"text_message": {"daily": 1}}}));
    let edit =
        |plan: &mut Plan| apply(plan, json!({"quota": {"text_message": {"daily": 2}}})).unwrap();
    assert_eq!(log(plan, edit), ["quota.text_message.daily: 1 -> 2"]);

    let error = apply(&mut Plan { quota: [].into() }, json!({"quota": {"text_message": {}}}));
    assert_eq!(error.unwrap_err().path(), "quota.text_message.daily");
}

#[derive(Clone, Serialize, Patchable)]
struct Gauge {
    level: f32,
    peak: Option<f64>,
    samples: Vec<f32>,
    #[patch(nested)]
    named: BTreeMap<String, f64>,
}

#[test]
fn an_untouched_nan_is_no_change() {
    let named = [("a".into(), f64::NAN)].into();
    let gauge =
        Gauge { level: f32::NAN, peak: Some(f64::NAN), samples: vec![f32::NAN, 1.0], named };
    let mut tracked = Tracked::new(gauge);
    assert!(!tracked.is_changed() && tracked.changes().unwrap().is_empty());
    tracked.level = 1.0;
    assert_eq!(to(tracked.patch().unwrap()), json!({"level": 1.0}));
    tracked.samples[1] = 2.0;
    assert!(tracked.patch().unwrap().specified_fields().eq(["level", "samples"]));
}

#[test]
fn an_f32_keeps_its_digits() {
    let gauge = Gauge { level: 0.1, peak: None, samples: Vec::new(), named: [].into() };
    let edit = |gauge: &mut Gauge| (gauge.level, gauge.samples) = (0.3, vec![0.7]);
    assert_eq!(log(gauge, edit), ["level: 0.1 -> 0.3", "samples: [] -> [0.7]"]);
    let patch =
        GaugePatch { level: 0.3.into(), samples: vec![0.7].into(), ..GaugePatch::default() };
    assert_eq!(to(patch.changed_fields().unwrap()), json!({"level": 0.3, "samples": [0.7]}));
}

#[test]
fn a_codec_or_a_hand_written_impl_still_masks() {
    fn masked<S: Serializer>(_: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str("***")
    }
    #[derive(Clone, Serialize, Patchable)]
    struct ByCodec {
        #[serde(serialize_with = "masked", skip_serializing_if = "String::is_empty")]
        token: String,
    }
    #[derive(Clone, Patchable)]
    struct ByHand {
        token: String,
        pin: u16,
    }
    impl Serialize for ByHand {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            json!({"token": "*".repeat(self.token.len())}).serialize(serializer)
        }
    }
    assert_eq!(
        log(ByCodec { token: "a".into() }, |it| it.token.clear()),
        [r#"token: "***" -> "***""#]
    );
    assert_eq!(
        log(ByHand { token: "a".into(), pin: 1 }, |it| *it = ByHand { token: "bc".into(), pin: 2 }),
        [r#"token: "*" -> "**""#, "pin: changed (hidden)"]
    );
}

#[test]
fn an_untouched_field_is_not_written() {
    #[derive(Clone, Serialize, Patchable)]
    struct Model {
        count: u8,
        unwritable: Vec<BTreeMap<(u8, u8), u8>>,
    }
    let model = Model { count: 1, unwritable: vec![[((1, 2), 3)].into()] };
    assert_eq!(log(model, |model| model.count = 2), ["count: 1 -> 2"]);
}

#[test]
fn many_changed_keys_each_get_their_own_values() {
    let gauge = |offset: u8| {
        let named = (0..40).map(|key| (format!("k{key:02}"), f64::from(key + offset))).collect();
        Gauge { level: 0.0, peak: None, samples: Vec::new(), named }
    };
    let expected: Vec<_> =
        (0..40).map(|key| format!("named.k{key:02}: {key}.0 -> {}.0", key + 1)).collect();
    assert_eq!(log(gauge(0), |old| *old = gauge(1)), expected);
}

#[test]
fn a_key_that_cannot_be_written_does_not_stop_the_log_of_another() {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    enum Key {
        Shown,
        #[serde(skip_serializing)]
        Internal,
    }
    impl fmt::Display for Key {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("key")
        }
    }
    #[derive(Clone, PartialEq, Serialize, Patchable)]
    struct Counts {
        #[patch(nested)]
        by_key: BTreeMap<Key, u8>,
    }

    let mut counts = Tracked::new(Counts { by_key: [(Key::Shown, 1), (Key::Internal, 1)].into() });
    counts.by_key.insert(Key::Shown, 2);
    assert_eq!(
        serde_json::to_value(counts.changes().unwrap()).unwrap(),
        json!([{"path": "by_key.Shown", "old": 1, "new": 2}])
    );
}
