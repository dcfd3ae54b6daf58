//! What the manual's limits say happens, and that each way out works.

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{apply, from, to};

#[test]
fn the_patch_of_an_enum_names_one_variant() {
    #[derive(Debug, PartialEq, Patchable)]
    #[serde(tag = "type", deny_unknown_fields)]
    enum Tagged {
        Disk {
            path: String,
        },
        S3 {
            bucket: String,
        },
        #[serde(other)]
        Unknown,
    }
    #[derive(Debug, PartialEq, Patchable)]
    enum External {
        Disk { path: String },
        S3 { bucket: String },
    }
    for body in [
        json!({"path": "/b"}),
        json!({"type": "S3", "bucket": "b", "path": null}),
        json!({"type": "Tape"}),
    ] {
        assert!(TaggedPatch::deserialize(&body).is_err(), "{body}");
    }
    assert!(ExternalPatch::deserialize(json!({"Disk": null, "S3": {"bucket": "b"}})).is_err());

    let (mut tagged, mut external) = (Tagged::Unknown, External::Disk { path: "/a".into() });
    apply(&mut tagged, json!({"type": "S3", "bucket": "b"})).unwrap();
    apply(&mut external, json!({"S3": {"bucket": "b"}})).unwrap();
    assert_eq!(
        (tagged, external),
        (Tagged::S3 { bucket: "b".into() }, External::S3 { bucket: "b".into() })
    );
}

#[test]
fn create_uses_a_nested_default_only_for_an_absent_field() {
    #[derive(Default, Patchable)]
    #[serde(default)]
    struct Pool {
        host: String,
        size: u8,
    }
    fn large_pool() -> Pool {
        Pool { host: "localhost".into(), size: 50 }
    }
    #[derive(Patchable)]
    struct Settings {
        #[patch(nested, default = large_pool)]
        pool: Pool,
    }
    let with_host = json!({"pool": {"host": "h"}});
    assert_eq!(from::<SettingsPatch>(json!({})).create().unwrap().pool.size, 50);
    assert_eq!(from::<SettingsPatch>(with_host.clone()).create().unwrap().pool.size, 0);

    let mut settings = Settings { pool: large_pool() };
    apply(&mut settings, with_host).unwrap();
    assert_eq!((&*settings.pool.host, settings.pool.size), ("h", 50));
}

#[test]
fn a_buffered_map_reads_its_integer_keys_only_as_text() {
    #[serde_with::serde_as]
    #[derive(OptionalFields)]
    struct Inner {
        ports: OptionalValue<BTreeMap<u16, u8>>,
        #[serde_as(as = "Option<BTreeMap<serde_with::DisplayFromStr, _>>")]
        parsed: Option<BTreeMap<u16, u8>>,
    }
    #[derive(OptionalFields)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
    }
    assert!(serde_json::from_str::<Inner>(r#"{"ports":{"80":1}}"#).is_ok());
    assert!(serde_json::from_str::<Outer>(r#"{"ports":{"80":1}}"#).is_err());
    let outer: Outer = serde_json::from_str(r#"{"parsed":{"80":1}}"#).unwrap();
    assert_eq!(outer.inner.parsed, Some([(80, 1)].into()));
}

#[test]
fn a_plain_struct_that_is_sent_back_loses_what_it_does_not_serialize() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Feed {
        #[serde(skip_serializing, default)]
        key: String,
    }
    #[derive(Serialize, Patchable)]
    struct Reader {
        feed: Feed,
    }
    let mut reader = Reader { feed: Feed { key: "secret".into() } };
    let fetched = to(&reader);
    apply(&mut reader, fetched).unwrap();
    assert_eq!(reader.feed.key, "");
}

#[test]
fn a_number_reads_in_an_internally_tagged_enum_whatever_its_precision() {
    #[derive(Patchable)]
    #[serde(tag = "type")]
    enum Shape {
        Circle { radius: serde_json::Number },
    }
    let body = r#"{"type":"Circle","radius":1.5}"#;
    assert_eq!(
        serde_json::to_string(&serde_json::from_str::<ShapePatch>(body).unwrap()).unwrap(),
        body
    );
}
