//! The same fields for each library, written as its own documentation advises.

/// Declares, in a module, each library's DTO and model for some fields.
macro_rules! dtos {
    ($module:ident { $($field:ident: $ty:ty),* } $(nested $child:ident: $child_module:ident)?) => {
        #[allow(clippy::option_option, clippy::struct_excessive_bools, dead_code, unreachable_pub)]
        pub(crate) mod $module {
            use optional_field::{Field, serde_optional_fields};
            use optional_values::{OptionalFields, OptionalValue};
            use serde::{Deserialize, Serialize};

            #[derive(OptionalFields)]
            pub struct Ours {
                $($field: OptionalValue<$ty>,)*
                $($child: OptionalValue<super::$child_module::Ours>,)?
            }

            #[derive(Serialize, Deserialize)]
            pub struct Plain {
                $(#[serde(skip_serializing_if = "Option::is_none")] $field: Option<$ty>,)*
                $(#[serde(skip_serializing_if = "Option::is_none")] $child: Option<super::$child_module::Plain>,)?
            }

            #[derive(Serialize, Deserialize)]
            pub struct DoubleOption {
                $(
                    #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
                    $field: Option<Option<$ty>>,
                )*
                $(
                    #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
                    $child: Option<Option<super::$child_module::DoubleOption>>,
                )?
            }

            #[serde_optional_fields]
            #[derive(Serialize, Deserialize)]
            pub struct OptionalField {
                $($field: Field<$ty>,)*
                $($child: Field<super::$child_module::OptionalField>,)?
            }

            /// Our type under serde's derive, with every attribute forgotten.
            #[derive(Deserialize)]
            pub struct Bare {
                $($field: OptionalValue<$ty>,)*
            }

            #[derive(Serialize, Deserialize, optional_values::Patchable)]
            pub struct Model {
                $($field: $ty,)*
                $(#[patch(nested)] $child: super::$child_module::Model,)?
            }
        }
    };
}

/// The model for `struct-patch`.
macro_rules! their_model {
    ($name:ident { $($(#[$attribute:meta])* $field:ident: $ty:ident),* }) => {
        #[derive(serde::Serialize, serde::Deserialize, struct_patch::Patch)]
        #[patch(attribute(derive(Default, serde::Deserialize)))]
        #[allow(clippy::struct_excessive_bools)]
        pub(crate) struct $name {
            $($(#[$attribute])* $field: $ty,)*
        }
    };
}

macro_rules! flat {
    ($module:ident $theirs:ident $copy:ident $fields:tt) => {
        dtos!($module $fields);
        // For the requests. A type that one program reads in several ways is inlined less in each.
        dtos!($copy $fields);
        their_model!($theirs $fields);
    };
}

flat!(small TheirSmall small_body { name: String, age: i64, active: bool });

flat!(wide TheirWide wide_body {
    name: String, email: String, phone: String, street: String, city: String, country: String, company: String,
    title: String, age: i64, score: i64, visits: i64, balance: i64, team_id: i64, parent_id: i64,
    created_at: i64, updated_at: i64, active: bool, admin: bool, verified: bool, newsletter: bool, locked: bool,
    archived: bool, trial: bool, two_factor: bool
});

dtos!(nested { name: String, age: i64, active: bool } nested profile: wide);

#[derive(serde::Serialize, serde::Deserialize, struct_patch::Patch)]
#[patch(attribute(derive(serde::Deserialize)))]
pub(crate) struct TheirNested {
    name: String,
    age: i64,
    active: bool,
    #[patch(nesting, attribute(serde(default)))]
    profile: TheirWide,
}

pub(crate) const THREE: &str = r#"{"name":"Ada Lovelace","age":36,"active":true}"#;

pub(crate) const ALL: &str = concat!(
    r#"{"name":"Ada Lovelace","email":"ada@example.com","phone":"+44 20 7946 0000","street":"12 Long Square","#,
    r#""city":"London","country":"GB","company":"Engines Ltd","title":"Countess","age":36,"score":1843,"#,
    r#""visits":12,"balance":-250,"team_id":7,"parent_id":1788,"created_at":1700000000,"updated_at":1700003600,"#,
    r#""active":true,"admin":false,"verified":true,"newsletter":false,"locked":false,"archived":false,"#,
    r#""trial":true,"two_factor":true}"#,
);

pub(crate) const NESTED: &str =
    r#"{"name":"Ada Lovelace","profile":{"city":"London","score":1843,"verified":true}}"#;
