//! The schema of a [`Problem`], for each version of each schema library.
#![allow(dead_code, reason = "a `Document` here is only described")]

use alloc::collections::BTreeMap;
use alloc::string::String;

use super::Problem;
use super::problem::document;

#[cfg(feature = "schemars")]
const _: () = {
    use schemars::{JsonSchema, Schema, SchemaGenerator};

    document!(#[derive(JsonSchema)]);

    impl JsonSchema for Problem {
        fn schema_name() -> alloc::borrow::Cow<'static, str> {
            "Problem".into()
        }

        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            Document::json_schema(generator)
        }
    }
};

#[cfg(feature = "schemars-0_8")]
const _: () = {
    use alloc::borrow::ToOwned;

    use schemars_0_8::schema::Schema;
    use schemars_0_8::{self as schemars, JsonSchema, SchemaGenerator};

    document!(#[derive(JsonSchema)]);

    impl JsonSchema for Problem {
        fn schema_name() -> String {
            "Problem".into()
        }

        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            Document::json_schema(generator)
        }
    }
};

/// Implements utoipa's traits, for the version that is in scope as `utoipa`.
#[cfg(any(feature = "utoipa", feature = "utoipa-5"))]
macro_rules! describe_for_utoipa {
    () => {
        #[allow(unused_imports, reason = "the derive of one version needs it")]
        use alloc::vec;
        use alloc::vec::Vec;

        use utoipa::openapi::{Content, RefOr, Response, ResponseBuilder, Schema};
        use utoipa::{IntoResponses, PartialSchema, ToSchema};

        document!(#[derive(ToSchema)]);

        /// This gives `PartialSchema`, and lets a generic type hold a `Problem`.
        impl utoipa::__dev::ComposeSchema for Problem {
            fn compose(_: Vec<RefOr<Schema>>) -> RefOr<Schema> {
                Document::schema()
            }
        }

        impl ToSchema for Problem {}

        impl IntoResponses for Problem {
            fn responses() -> BTreeMap<String, RefOr<Response>> {
                let response = |(status, description): (&str, &str)| {
                    // The schema is inline, as nothing here could add a component to refer to.
                    let content = Content::new(Some(Self::schema()));
                    let response = ResponseBuilder::new().description(description);
                    (status.into(), response.content(super::problem::MEDIA_TYPE, content).into())
                };
                let responses = [
                    ("400", "The body is not JSON."),
                    ("413", "The body is over the size limit."),
                    ("415", "The content type is not accepted."),
                    ("422", "A field is wrong, missing or unknown."),
                ];
                responses.map(response).into()
            }
        }
    };
}

#[cfg(feature = "utoipa")]
const _: () = {
    describe_for_utoipa!();
};

#[cfg(feature = "utoipa-5")]
const _: () = {
    use utoipa_5 as utoipa;
    describe_for_utoipa!();
};
