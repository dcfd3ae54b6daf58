//! Each attribute on a member `v`, whose struct stands in each place.
#![allow(clippy::trivially_copy_pass_by_ref)]

use std::collections::BTreeMap;

use attribute_combinations_tests::{Guard, Kind, Member, Tagging};
use serde_json::{Map, Value, json};

macro_rules! models {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, optional_values::Patchable)]
        #[patch(attribute(optional(schemars, schemars_0_8, utoipa)))]
        $item
    )*};
}

models! {
    #[derive(Default, schemars::JsonSchema, utoipa::ToSchema)]
    struct Pair { a: u8, b: Option<u8> }

    #[derive(Default)]
    struct Quota { #[patch(immutable)] plan: u8, #[patch(read_only, default)] used: u8, limit: u8 }
}

/// Written by hand, because the derive of schemars 0.8 cannot share a struct with that of version 1.
impl schemars_0_8::JsonSchema for Pair {
    fn schema_name() -> String {
        "Pair".into()
    }

    fn json_schema(generator: &mut schemars_0_8::SchemaGenerator) -> schemars_0_8::schema::Schema {
        <PairPatch as schemars_0_8::JsonSchema>::json_schema(generator)
    }
}

fn pair() -> Vec<Member> {
    vec![Member::new("a", Kind::Number), Member::new("b", Kind::Number.optional())]
}

fn quota() -> Kind {
    let used = Member::new("used", Kind::Number).guard(Guard::ReadOnly).default(json!(0));
    let plan = Member::new("plan", Kind::Number).guard(Guard::Immutable);
    Kind::Struct(vec![plan, used, Member::new("limit", Kind::Number)])
}

fn seven() -> u8 {
    7
}

mod digits {
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(number: &u8, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(number)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<u8, D::Error> {
        String::deserialize(from)?.parse().map_err(de::Error::custom)
    }
}

/// Describes a `Holder`, given its `v` and what a `Leaf` is by default.
fn holder(v: Member, default: Value) -> Kind {
    let own = vec![v, Member::new("w", Kind::Number.optional())];
    let leaf = || Kind::Struct(own.clone());
    let variants = |tagging| {
        let note = (tagging != Tagging::Internal).then(|| ("Note", Some(Kind::Number.optional())));
        Kind::Enum(
            tagging,
            [("Off", None), ("On", Some(leaf())), ("Own", Some(leaf()))]
                .into_iter()
                .chain(note)
                .collect(),
        )
    };
    let places = [
        Member::new("field", leaf()),
        Member::new("option", leaf().optional()),
        Member::new("boxed", leaf()),
        Member::new("map", leaf().map()),
        Member::new("newtype", leaf()),
        Member::new("external", variants(Tagging::External)),
        Member::new("internal", variants(Tagging::Internal)),
        Member::new("adjacent", variants(Tagging::Adjacent)),
        Member::new("deep", Kind::Struct(vec![Member::new("leaf", leaf().optional())]).map()),
        Member::new("reset", leaf()).reset(default),
    ];
    Kind::Struct(places.into_iter().chain(own.clone()).collect())
}

macro_rules! crossing {
    ($($name:ident: $(#[$attribute:meta])* $ty:ty => $member:expr;)*) => {$(
        mod $name {
            use super::*;

            models! {
                #[derive(Default)]
                struct Leaf { $(#[$attribute])* v: $ty, w: Option<u8> }

                struct Newtype(Leaf);

                enum External { Off, Own { $(#[$attribute])* v: $ty, w: Option<u8> }, On(Leaf), Note(Option<u8>) }

                #[serde(tag = "t")]
                enum Internal { Off, Own { $(#[$attribute])* v: $ty, w: Option<u8> }, On(Leaf) }

                #[serde(tag = "t", content = "c")]
                enum Adjacent { Off, Own { $(#[$attribute])* v: $ty, w: Option<u8> }, On(Leaf), Note(Option<u8>) }

                struct Middle { #[patch(nested)] leaf: Option<Leaf> }

                struct Holder {
                    #[patch(nested)] field: Leaf,
                    #[patch(nested)] option: Option<Leaf>,
                    #[patch(nested)] boxed: Box<Leaf>,
                    #[patch(nested)] map: BTreeMap<String, Leaf>,
                    #[patch(nested)] newtype: Newtype,
                    #[patch(nested)] external: External,
                    #[patch(nested)] internal: Internal,
                    #[patch(nested)] adjacent: Adjacent,
                    #[patch(nested)] deep: BTreeMap<String, Middle>,
                    #[patch(nested, reset)] reset: Leaf,
                    #[patch(nested)] #[serde(flatten)] flattened: Leaf,
                }
            }

            fn kind() -> Kind {
                holder($member, json!(Leaf::default()))
            }

            #[test]
            fn patching() {
                crate::laws::patching::<Holder>(&kind());
            }

            #[test]
            fn comparing() {
                crate::laws::comparing::<Holder>(&kind());
            }

            #[test]
            fn permissions() {
                crate::permissions::hold::<Holder>(&kind());
            }

            #[test]
            fn schemas() {
                crate::schemas::agree::<HolderPatch>(&kind());
                crate::schemas::fit_openapi_3_0::<HolderPatch>();
            }
        }
    )*};
}

fn v(kind: Kind) -> Member {
    Member::new("v", kind)
}

crossing! {
    none: u8 => v(Kind::Number);
    read_only: #[patch(read_only, default = seven)] u8 => v(Kind::Number).guard(Guard::ReadOnly).default(json!(7));
    immutable: #[patch(immutable)] Option<u8> => v(Kind::Number.optional()).guard(Guard::Immutable);
    skip: #[patch(skip, default)] u8 => v(Kind::Number).guard(Guard::Skip).default(json!(0));
    reset: #[patch(reset, default = seven)] u8 => v(Kind::Number).reset(json!(7));
    default: #[patch(default = seven)] u8 => v(Kind::Number).default(json!(7));
    replace: #[patch(replace)] Pair => v(Kind::Whole(pair()));
    nested: #[patch(nested)] Pair => v(Kind::Struct(pair()));
    nested_and_reset: #[patch(nested, reset)] Quota => v(quota()).reset(json!(Quota::default()));
    replace_values: #[patch(nested, replace_values)] BTreeMap<String, Pair> => v(Kind::Whole(pair()).map());
    replace_json_values: #[patch(nested, replace_values)] Map<String, Value> => v(Kind::Json.map());
    ignore_null: #[patch(ignore_null)] u8 => v(Kind::Number).ignoring_null();
    ignore_null_on_option: #[patch(nested, ignore_null)] Option<Pair> => v(Kind::Struct(pair()).optional()).ignoring_null();
    fixed_keys: #[patch(nested, fixed_keys)] BTreeMap<String, Pair> => v(Kind::Struct(pair()).map()).with_fixed_keys();
    renamed: #[serde(rename = "old", alias = "v")] u8 => Member { alias: Some("v"), ..Member::new("old", Kind::Number) };
    codec: #[serde(with = "digits")] #[schemars(with = "String")] #[schema(value_type = String)] u8 => v(Kind::Digits);
    immutable_codec: #[serde(with = "digits")] #[schemars(with = "String")] #[schema(value_type = String)] #[patch(immutable)] u8 => v(Kind::Digits).guard(Guard::Immutable);
}
