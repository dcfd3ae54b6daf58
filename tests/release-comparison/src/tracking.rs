//! What a DTO tells about the body that it was read from.

use optional_values::OptionalFields;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The keys and paths that the methods are asked about. Each DTO has only some of them.
const NAMES: [&str; 10] =
    ["v", "option", "map", "map.k", "own", "z", "email", "billing_email", "card", "contact"];

/// Each method, with its answer.
pub(crate) fn answers<P: DeserializeOwned + Serialize + OptionalFields>(
    body: &[u8],
) -> Vec<(&'static str, String)> {
    let Ok(dto) = serde_json::from_slice::<P>(body) else { return Vec::new() };
    let presences = NAMES.into_iter().filter_map(|name| Some((name, dto.presence(name)?)));
    vec![
        ("presence", list(presences)),
        ("fields", list(dto.fields())),
        ("is_empty", dto.is_empty().to_string()),
        ("changed_fields", sorted(dto.changed_fields())),
        ("changed_paths", sorted(dto.changed_paths())),
        #[cfg(feature = "second-release")]
        ("specified_paths", list(dto.specified_paths().into_iter())),
        #[cfg(feature = "second-release")]
        ("allow_only", list(NAMES.into_iter().filter(|name| dto.allow_only(&[name]).is_ok()))),
    ]
}

fn list(items: impl Iterator<Item = impl std::fmt::Debug>) -> String {
    format!("listed {:?}", items.collect::<Vec<_>>())
}

/// The order of a `Map` depends on a feature of `serde_json`, which any crate can turn on.
fn sorted<E>(changes: Result<serde_json::Map<String, serde_json::Value>, E>) -> String {
    let Ok(mut changes) = changes.map(serde_json::Value::Object) else { return "refused".into() };
    changes.sort_all_objects();
    format!("listed {changes}")
}
