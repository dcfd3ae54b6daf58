//! A schema accepts a body exactly when it is read.

use std::collections::BTreeMap;

use attribute_combinations_tests::{Dice, Kind};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use utoipa::ToSchema;

pub(crate) fn agree<P: JsonSchema + ToSchema + DeserializeOwned>(kind: &Kind) {
    let (mut openapi, mut components) = (json!(P::schema()), Vec::new());
    P::schemas(&mut components);
    openapi["components"] = json!({"schemas": BTreeMap::from_iter(components)});
    for schema in [schemars::schema_for!(P).to_value(), openapi] {
        // This fails for a `$ref` that leads nowhere.
        let validator = jsonschema::draft202012::new(&schema).unwrap();
        let (mut dice, mut verdicts) = (Dice::default(), [0; 2]);
        for keys in crate::laws::places(kind) {
            let body: Value = dice.body(kind, &keys);
            if !kind.is_beyond_a_schema(&body) {
                let is_read = P::deserialize(&body).is_ok();
                assert_eq!(validator.is_valid(&body), is_read, "{body} against {schema}");
                verdicts[usize::from(is_read)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    }
}
