//! The bodies that TypeSpec's test suite requires a client to send back unchanged.

use optional_values::{OptionalFields, OptionalValue, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use time::{Date, OffsetDateTime, Time};

#[derive(OptionalFields)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Nullable<T> {
    required_property: String,
    #[optional(required)]
    nullable_property: OptionalValue<T>,
}

#[derive(OptionalFields)]
#[serde(deny_unknown_fields)]
struct Optional<T> {
    #[optional(not_null)]
    property: OptionalValue<T>,
}

#[derive(OptionalFields)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct RequiredAndOptional {
    #[optional(not_null)]
    optional_property: Option<String>,
    required_property: i32,
}

#[derive(Serialize, Deserialize)]
struct Bytes(#[serde(with = "base64_text")] Vec<u8>);

#[derive(Serialize, Deserialize)]
struct Instant(#[serde(with = "time::serde::rfc3339")] OffsetDateTime);

#[derive(Serialize, Deserialize)]
struct Clock(#[serde(with = "clock")] Time);

time::serde::format_description!(clock, Time, "[hour]:[minute]:[second]");

mod base64_text {
    use base64::prelude::{BASE64_STANDARD, Engine};
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<u8>, D::Error> {
        BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

fn echo<T: DeserializeOwned + Serialize>(body: &Value) -> Value {
    serde_json::to_value(json::read::<T>(body.to_string().as_bytes()).unwrap()).unwrap()
}

fn echo_property<T: DeserializeOwned + Serialize>(family: &str, body: &Value) -> Value {
    if family == "nullable" { echo::<Nullable<T>>(body) } else { echo::<Optional<T>>(body) }
}

#[test]
#[ignore = "needs the public test data"]
fn every_body_comes_back_unchanged() {
    let files = ["nullable", "optionality"]
        .map(|name| core_tests::data(&format!("api/typespec-property-{name}.json")));
    let cases: Vec<_> = files.iter().flat_map(|file| file.as_array().unwrap()).collect();
    assert_eq!(cases.len(), 46);
    for case in cases {
        let (route, body) = (case["route"].as_str().unwrap(), &case["body"]);
        let (family, rest) =
            route.strip_prefix("/type/property/").unwrap().split_once('/').unwrap();
        let echoed = match rest.rsplit_once('/').unwrap().0.trim_start_matches("union/") {
            "string" | "string/literal" | "duration" => echo_property::<String>(family, body),
            "bytes" => echo_property::<Bytes>(family, body),
            "datetime" => echo_property::<Instant>(family, body),
            "plainDate" => echo_property::<Date>(family, body),
            "plainTime" => echo_property::<Clock>(family, body),
            "int/literal" => echo_property::<i32>(family, body),
            "float/literal" => echo_property::<f64>(family, body),
            "boolean/literal" => echo_property::<bool>(family, body),
            "collections/bytes" => echo_property::<Vec<Bytes>>(family, body),
            "collections/string" => echo_property::<Vec<String>>(family, body),
            "collections/model" => echo_property::<Vec<Optional<String>>>(family, body),
            "requiredAndOptional" => echo::<RequiredAndOptional>(body),
            other => panic!("no DTO for {other}"),
        };
        assert_eq!(echoed, *body, "{route}");
    }
}
