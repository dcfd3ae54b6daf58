//! DTOs for three of Discord's PATCH operations, against the schemas that Discord publishes.

use std::collections::BTreeMap;

use optional_values::{OptionalFields, OptionalValue};
use serde_json::{Value, json};

use crate::schemas::schemas;

#[derive(OptionalFields)]
#[optional(schemars, utoipa)]
struct UpdateMyUser {
    username: String,
    avatar: OptionalValue<String>,
    banner: OptionalValue<String>,
}

#[derive(OptionalFields)]
#[optional(schemars, utoipa)]
struct UpdateSound {
    #[optional(not_null)]
    name: OptionalValue<String>,
    volume: OptionalValue<f64>,
    emoji_id: OptionalValue<String>,
    emoji_name: OptionalValue<String>,
}

#[derive(OptionalFields)]
#[optional(schemars, utoipa)]
struct UpdateWelcomeScreen {
    description: OptionalValue<String>,
    welcome_channels: OptionalValue<Vec<WelcomeChannel>>,
    enabled: OptionalValue<bool>,
}

#[derive(OptionalFields)]
#[optional(schemars, utoipa)]
struct WelcomeChannel {
    channel_id: String,
    description: String,
    emoji_id: OptionalValue<String>,
    emoji_name: OptionalValue<String>,
}

/// Whether each member is required and whether it may be null, into the items of lists too.
fn presence(document: &Value, schema: &Value) -> BTreeMap<String, (bool, bool)> {
    let schema =
        schema["$ref"].as_str().map_or(schema, |target| document.pointer(&target[1..]).unwrap());
    let mut members = BTreeMap::new();
    for (name, member) in schema["properties"].as_object().into_iter().flatten() {
        let required =
            schema["required"].as_array().is_some_and(|names| names.contains(&json!(name)));
        let mut alone = json!({"allOf": [member]});
        // Schemars 0.8 keeps what it refers to under `definitions`.
        for key in ["components", "$defs", "definitions"] {
            alone[key] = document.get(key).cloned().unwrap_or_else(|| json!({}));
        }
        let nullable = jsonschema::draft202012::new(&alone).unwrap().is_valid(&Value::Null);
        members.insert(name.clone(), (required, nullable));
        members.extend(
            presence(document, &member["items"])
                .into_iter()
                .map(|(inner, rule)| (format!("{name}.{inner}"), rule)),
        );
    }
    members
}

#[test]
#[ignore = "needs the public test data"]
fn required_and_nullable_members_agree() {
    let published = core_tests::data("api/discord-patch-schemas.openapi.json");
    for (route, members, ours) in [
        ("/users/@me", 3, schemas::<UpdateMyUser>()),
        ("/guilds/{guild_id}/soundboard-sounds/{sound_id}", 4, schemas::<UpdateSound>()),
        ("/guilds/{guild_id}/welcome-screen", 7, schemas::<UpdateWelcomeScreen>()),
    ] {
        let body = &published["paths"][route]["patch"]["requestBody"]["content"]["application/json"]
            ["schema"];
        let expected = presence(&published, body);
        assert_eq!(expected.len(), members);
        for schema in ours {
            assert_eq!(presence(&schema, &schema), expected, "{route}");
        }
    }
}
