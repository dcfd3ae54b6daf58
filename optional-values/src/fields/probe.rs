//! Probes: how generated code asks the compiler what a field's type is.
//!
//! # Design
//!
//! **The problem.** A macro sees only how a type is spelled. It cannot tell that `Email` is an alias
//! of `Option<String>`, or that `Address` derives `Patchable`. And stable Rust has no specialization,
//! so one generic function cannot treat such types differently.
//!
//! But the compiler skips an inherent impl whose bounds do not hold, and looks further. For a method,
//! it goes down a chain of `Deref`: [`Field`], [`SecondChoice`], [`ThirdChoice`], [`LastChoice`]. For a
//! constant, it falls back to a trait such as [`AnyField`]. The macro writes the same code for every
//! field, and the type picks the answer.
//!
//! **An example.** The macro writes `<Field<Email>>::ASK.kind(rule)`. `Field` has a `kind` for
//! `Option<Option<T>>` and one for `OptionalValue<T>`, and neither fits. `SecondChoice` has one for any
//! `Nullable` type, which fits, so the field is read as an `Option`. For a `String` the search would go
//! on to `ThirdChoice`. A warning works in the same way: one of the choices is a deprecated method.
//!
//! The choice is made where the call is written. So for a type parameter, a probe sees only the bounds
//! that the struct declares.
//!
//! **The alternative.** Most derives match on the spelling. Behind an alias, that would take a
//! three-state field for a plain one without a word. We use the spelling only where generated code must
//! name a part of a type, and a probe then confirms it.
//!
//! # The questions
//!
//! | Question | Probes | Module |
//! |---|---|---|
//! | How does it hold the three states? | `kind`, `NULLABLE` | here |
//! | What lies inside it? | `SHAPE`, `TRACKED`, `KEYS`, `FOR_RULES`, `BEHIND_ALIAS`, `paths`, `members` | here |
//! | Can it be serialized, read back or cloned? | `key_name`, `outliner`, `replayed`, `copy` | here |
//! | Can we check that it is sent whole? | `whole` | `fields::read::whole` |
//! | Could it be merged? Is it a patch? | `MERGEABLE`, `mergeable`, `PATCHABLE`, `IS_PATCH`, `STRATEGY`, `PATCH_SHAPE`, `KEEP` | `patch::engine::mergeable` |
//! | Can a patch create it? | `draft`, `part` | `patch::engine::draft` |
//! | What does `into` convert to? | `convert_into` | `patch::engine::member` |
//! | Is it a shared pointer? | `keep_inside` | `patch::engine::shared` |
//! | How does it appear in the log? | `written` | `patch::engine::log` |
//! | Does it hold a guard? | `replaces_guards` | `patch::engine::guards` |
//! | Does it deserve another warning? | `replaced_unmarked`, `unless_mergeable`, `read_by_serde`, `doubled_in_a_model`, `only_for_dtos` | `patch::engine::warnings` |
//! | How is it stored? | `IS_JSON`, `stored`, `partial`, `can_be_null`, `REFUSES_NULL`, `CONVERTS`, `converted_back` | `integrations::sqlx` |
//! | How does Diesel convert it? | `CONVERTS_WHOLE` | `changeset` |
//! | Could validator panic on it? | `require_reportable`, `THREE_STATE` | `integrations::validator` |
//! | Does it have a schema, and from whose derive? | `schema`, `described_by_*`, `described_as_parameters` | `integrations`, by library |
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use alloc::string::{String, ToString};
use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Deref;

use serde::{Deserialize, Serialize};

use super::kind::{Double, Nullable, Plain, Rule, Wrapped};
use super::partial::{Flattened, Partial};
use super::paths::Paths;
use super::shape::Shape;
use crate::wire::hint::{self, Hint};
use crate::wire::inspect::outline;
use crate::wire::outline::Outline;
use crate::wire::replay::Replay;
use crate::wire::wrapped_presence;
use crate::{OptionalFields, OptionalValue, Presence};

pub struct Field<F: ?Sized>(PhantomData<fn(&F) -> &F>);
pub struct SecondChoice<F>(PhantomData<fn(F) -> F>);
pub struct ThirdChoice<F>(PhantomData<fn(F) -> F>);
pub struct LastChoice<F>(PhantomData<fn(F) -> F>);

macro_rules! chain {
    ($($tier:ident -> $next:ident)*) => {$(
        impl<F> Deref for $tier<F> {
            type Target = $next<F>;

            #[inline]
            fn deref(&self) -> &$next<F> {
                &$next(PhantomData)
            }
        }
    )*};
}

chain!(Field -> SecondChoice SecondChoice -> ThirdChoice ThirdChoice -> LastChoice);

impl<F> Clone for Field<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Field<F> {}

impl<F> Field<F> {
    pub const ASK: Self = Self(PhantomData);

    /// Asks about the type of a value.
    pub fn of(_: &F) -> Self {
        Self::ASK
    }

    /// Asks about the type of a field, given a function that borrows it. The macro cannot name the
    /// types of another struct's fields.
    pub fn at<T>(_: fn(&T) -> &F) -> Self {
        Self::ASK
    }
}

/// The answer "yes" as a type, so that a trait bound can refuse it with a message of our own.
pub struct Is<F: ?Sized>(pub(crate) PhantomData<F>);

/// The answer "no" as a type.
pub struct IsNot;

impl<T> Field<Option<Option<T>>> {
    #[inline]
    pub fn kind(&self, rule: Rule) -> Wrapped<Option<Option<T>>, Double> {
        Wrapped::new(rule)
    }
}

impl<T> Field<OptionalValue<T>> {
    #[inline]
    pub fn kind(&self, rule: Rule) -> Wrapped<OptionalValue<T>> {
        Wrapped::new(rule)
    }
}

impl<F: Nullable> SecondChoice<F> {
    #[inline]
    pub fn kind(&self, rule: Rule) -> Wrapped<F> {
        Wrapped::new(rule)
    }
}

impl<F: Serialize> ThirdChoice<F> {
    #[inline]
    pub fn kind(&self, _: Rule) -> Plain<F> {
        Plain(wrapped_presence)
    }
}

impl<F> LastChoice<F> {
    #[inline]
    pub fn kind(&self, _: Rule) -> Plain<F> {
        Plain::new()
    }
}

/// Spells a map's key for a path: by serializing it, or else by `Display`.
pub(crate) type KeyName<K> = fn(&K) -> Option<String>;

/// Gives the outline of a value, or `None` if its type is not `Serialize`.
pub(crate) type Outliner<T> = fn(&T) -> Option<Outline>;

impl<F: Serialize> Field<F> {
    pub fn key_name(&self) -> KeyName<F> {
        |key| outline(key)?.into_name()
    }

    pub fn outliner(&self) -> Outliner<F> {
        outline
    }
}

impl<F: Display> SecondChoice<F> {
    pub fn key_name(&self) -> KeyName<F> {
        |key| Some(key.to_string())
    }
}

impl<F> ThirdChoice<F> {
    pub fn key_name(&self) -> KeyName<F> {
        |_| None
    }

    pub fn outliner(&self) -> Outliner<F> {
        |_| None
    }

    pub fn paths(&self, _: &F, paths: &mut Paths) {
        paths.here();
    }
}

impl<F: Nullable> Field<F> {
    pub const NULLABLE: Is<F> = Is(PhantomData);
}

impl<F: Partial> Field<F> {
    pub const SHAPE: Shape = F::SHAPE;

    pub fn paths(&self, field: &F, paths: &mut Paths) {
        field.paths(paths);
    }
}

/// These two are asked of a `PhantomData<F>`, because the type behind a pointer need not be
/// `Sized`.
impl<F: OptionalFields> Field<PhantomData<F>> {
    pub const FOR_RULES: Shape = F::__FOR_RULES;
}

impl<F: Partial> Field<PhantomData<F>> {
    pub const BEHIND_ALIAS: Shape = F::SHAPE;
}

impl<F: Flattened> Field<F> {
    pub const TRACKED: Shape = F::SHAPE;

    pub fn members<'a>(
        &self,
        field: &'a F,
    ) -> impl Iterator<Item = (&'a str, Presence)> + use<'a, F> {
        field.members()
    }
}

impl<F> SecondChoice<F> {
    pub fn members<'a>(&self, _: &'a F) -> impl Iterator<Item = (&'a str, Presence)> + use<'a, F> {
        core::iter::empty()
    }
}

impl<F: Clone> Field<F> {
    pub fn copy(&self, field: &F) -> Option<F> {
        Some(field.clone())
    }
}

impl<F> SecondChoice<F> {
    pub fn copy(&self, _: &F) -> Option<F> {
        None
    }

    pub fn replayed(&self, _: Replay<'_>) -> Option<F> {
        None
    }
}

/// The compiler ignores lifetimes when it picks an impl. With `DeserializeOwned` as the bound, it
/// would pick this one for a `&str` too, and then refuse the program.
impl<'de, F: Deserialize<'de>> Field<F> {
    pub fn replayed(&self, written: Replay<'_>) -> Option<F> {
        F::deserialize(written).ok()
    }

    pub const KEYS: Shape = Shape::Keys(|| match hint::of::<F>() {
        Hint::Keys(keys) => keys,
        Hint::Text | Hint::Other => &[],
    });
}

pub trait AnyField {
    const NULLABLE: IsNot = IsNot;
    const SHAPE: Shape = Shape::Leaf;
    const FOR_RULES: Shape = Shape::Leaf;
    const BEHIND_ALIAS: Shape = Shape::Leaf;
    const TRACKED: Shape = Shape::Leaf;
    const KEYS: Shape = Shape::Leaf;
    const CONVERTS_WHOLE: bool = false;
}

impl<F: ?Sized> AnyField for Field<F> {}
