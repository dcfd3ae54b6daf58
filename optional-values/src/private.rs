//! What the derives expand to. Not public API: it changes with the derive crate, which is pinned.

pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::default::Default;
pub use core::marker::PhantomData;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, usize};
pub use core::result::Result::{self, Err, Ok};

#[cfg(any(feature = "utoipa", feature = "utoipa-5"))]
pub use optional_values_derive::AllowSerdeAttributes;
pub use optional_values_derive::GeneratedPatch;
pub use serde;

pub use crate::changeset::{Compared, Same, StoredAs, embedded};
pub use crate::display::Hidden;
pub use crate::fields::codec::{
    Decode, Encode, Encoder, Via, ViaRef, borrow_bytes, borrow_str, decoded,
};
pub use crate::fields::direct::{read, write};
pub use crate::fields::kind::{Nullable, Plain, Rule, generated};
#[cfg(feature = "json")]
pub use crate::fields::partial::json_keys;
pub use crate::fields::partial::{Flattened, Partial, keys};
pub use crate::fields::paths::{Paths, has_no_paths};
pub use crate::fields::probe::Field;
pub use crate::fields::read::{
    Entries, Entry, Flat, Progress, ReadFields, Rest, Share, conceal, fill_empty, ignore,
    keep_in_memory, only_once, read_struct, read_variant,
};
pub use crate::fields::recoded::Recoded;
pub use crate::fields::refusals::{
    broken, refuse_alias, refuse_flattened_option, require_nullable,
};
pub use crate::fields::shape::{Described, Role, Shape, Tagging};
pub use crate::fields::write::{Sink, WriteFields, refuse_taken_keys, write_struct};
#[cfg(any(feature = "schemars", feature = "schemars-0_8"))]
pub use crate::integrations::schemars;
#[cfg(any(feature = "sea-orm", feature = "sea-orm-1"))]
pub use crate::integrations::sea_orm;
#[cfg(any(feature = "sqlx", feature = "sqlx-0_8"))]
pub use crate::integrations::sqlx;
#[cfg(feature = "ts-rs")]
pub use crate::integrations::ts_rs;
#[cfg(any(feature = "utoipa", feature = "utoipa-5"))]
pub use crate::integrations::utoipa;
pub use crate::integrations::validator;
pub use crate::patch::engine::{
    Build, Compare, Comparison, Depth, EmptyPatch, FixedKeys, Guarded, Guards, Inside, MapEntry,
    Member, Mentioning, Mergeable, Nested, Outermost, OwnGuards, Part, PatchWith, PerKey, Replace,
    UnmergedField, after_other_variant, assign, erased, is_patchable, null_at,
    refuse_reserved_keys, refuse_unmarked, refuse_unmarked_entry, replace_variant, require_patch,
    require_patchable,
};
#[cfg(feature = "json")]
pub use crate::patch::engine::{JsonValues, ToValue};
pub use crate::wire::inspect::Sketch;
pub use crate::wire::replay::Replay;
pub use crate::wire::write::write_content;

/// Declares a macro that keeps its code only if one of these features is on.
///
/// The derive crate cannot go by its own features, because cargo may turn one on for another user
/// of that crate, such as a build script.
macro_rules! only_with {
    ($($feature:literal)|+, $name:ident, $exported:ident, $dollar:tt) => {
        #[cfg(any($(feature = $feature),+))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported { ($dollar($dollar code:tt)*) => { $dollar($dollar code)* }; }

        #[cfg(not(any($(feature = $feature),+)))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $exported {
            ($dollar($dollar code:tt)*) => {};
        }

        pub use $exported as $name;
    };
}
only_with!("json", if_json, __if_json, $);
only_with!("sea-orm", if_sea_orm, __if_sea_orm, $);
only_with!("sea-orm-1", if_sea_orm_1, __if_sea_orm_1, $);
only_with!("sqlx" | "sqlx-0_8", if_sqlx, __if_sqlx, $);

/// What generated code has in scope: this crate, this module, and the traits that answer for a
/// [`Field`] when no inherent impl does.
pub mod prelude {
    #[cfg(any(feature = "sqlx", feature = "sqlx-0_8"))]
    pub use super::sqlx::PlainColumn as _;
    pub use super::validator::NoPrecheck as _;
    pub use crate as _ov;
    pub use crate::__private as __ov;
    pub use crate::fields::probe::AnyField as _;
    pub use crate::patch::engine::{NoDraft as _, NoGuards as _, UnmergedField as _};
}
