//! `serde_with`.

use optional_values::{OptionalFields, OptionalValue};
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_with::{DisplayFromStr, serde_as};

use crate::from;

#[serde_as]
#[derive(OptionalFields)]
struct Ours {
    #[serde_as(as = "OptionalValue<Vec<DisplayFromStr>>")]
    ids: OptionalValue<Vec<u64>>,
}

#[serde_as]
#[derive(Serialize, Deserialize)]
struct Serdes {
    #[serde_as(as = "OptionalValue<Vec<DisplayFromStr>>")]
    #[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")]
    ids: OptionalValue<Vec<u64>>,
}

#[test]
fn all_three_states_survive() {
    for (body, ids) in [
        (json!({}), OptionalValue::Unspecified),
        (json!({"ids": null}), OptionalValue::Null),
        (json!({"ids": ["7"]}), OptionalValue::Value(vec![7])),
    ] {
        let (ours, serdes): (Ours, Serdes) = (from(body.clone()), from(body.clone()));
        assert_eq!([json!(ours), json!(serdes)], [body.clone(), body]);
        assert_eq!([ours.ids, serdes.ids], [ids.clone(), ids]);
    }
}
