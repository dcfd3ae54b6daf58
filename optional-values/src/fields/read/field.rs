//! Reading one field: the "key missing" and "null" columns of the field table.
//!
//! Each field has a slot, which starts out unspecified. `read*` fills it when its key comes. After
//! the last key, `complete*` deals with one that never came, and `finish` turns the slot into the
//! field; a field with a default has `finish_or` in place of both.

use alloc::string::ToString;
use core::fmt::Display;
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::cleared::Cleared;
use super::form::Form;
use super::progress::Progress;
use crate::OptionalValue;
use crate::fields::codec::Via;
use crate::fields::kind::{Lens, Plain, Rule, Wrapped};
use crate::fields::probe::{Field, Outliner};
use crate::wire::channel::{Request, is_collecting, is_noted, raise};
use crate::wire::names;
use crate::wire::read::Specified;
use crate::wire::wording::{self, Fault};

type Slot<T> = OptionalValue<T>;

/// Keeps a struct in memory while it is read. Otherwise the optimizer splits a wide struct over
/// registers, and then has to spill them.
#[inline]
pub fn keep_in_memory<R>(reference: R) {
    core::hint::black_box(reference);
}

/// Assigns to a place that is known to be empty, without the check for something to drop.
#[inline]
pub fn fill_empty<T>(place: &mut T, value: T) {
    core::mem::forget(core::mem::replace(place, value));
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fill<'de, T, A: MapAccess<'de>>(
    slot: &mut Slot<T>,
    map: &mut A,
    name: &'static str,
    rule: Rule,
    read: impl FnOnce(&mut A) -> Result<OptionalValue<T>, A::Error>,
) -> Result<(), A::Error> {
    if slot.is_specified() {
        return Err(raise(map, de::Error::duplicate_field(name)));
    }
    let value = read(map).map_err(|error| name_if_buffered::<A>(error, name))?;
    match rule {
        _ if rule.refuses_null() && value.is_null() => return Err(null_not_allowed(map, name)),
        Rule::IgnoresNull if value.is_null() => {}
        _ => fill_empty(slot, value),
    }
    Ok(())
}

/// Reads the value of a field in its three states.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_states<'de, T, A: MapAccess<'de>>(
    map: &mut A,
    name: &'static str,
    rule: Rule,
    seed: impl DeserializeSeed<'de, Value = OptionalValue<T>>,
) -> Result<OptionalValue<T>, A::Error> {
    map.next_value_seed(NotNull(seed, rule.refuses_null().then_some(name)))
}

/// A seed, and a function that converts what it reads.
struct Mapped<S, F>(S, F);

impl<'de, T, S: DeserializeSeed<'de>, F: FnOnce(S::Value) -> T> DeserializeSeed<'de>
    for Mapped<S, F>
{
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T, D::Error> {
        self.0.deserialize(from).map(self.1)
    }
}

/// A seed, with the name of its field if that refuses null.
struct NotNull<S>(S, Option<&'static str>);

impl<'de, T, S: DeserializeSeed<'de, Value = OptionalValue<T>>> DeserializeSeed<'de>
    for NotNull<S>
{
    type Value = OptionalValue<T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        let Self(seed, Some(name)) = self else { return self.0.deserialize(from) };
        match seed.deserialize(from) {
            Ok(OptionalValue::Null) => null_inside::<D>(name).map_or(Ok(OptionalValue::Null), Err),
            read => read,
        }
    }
}

/// The error for a null, if this is someone else's `serde_path_to_error`, as in axum's `Json`. That
/// puts a field into an error's path only while the field's value is being read. Our readers take the
/// field from the message, and get the error from `fill`.
#[cold]
#[inline(never)]
fn null_inside<'de, D: Deserializer<'de>>(name: &str) -> Option<D::Error> {
    #[cfg(feature = "json")]
    if crate::json::is_own_reader::<D>() {
        return None;
    }
    names::tracks_paths::<D>().then(|| de::Error::custom(Fault::Null.about(name)))
}

/// Refuses a key that comes twice, for a field under `ignore_null`. After a null, that field's slot
/// is still empty, so it needs a flag of its own.
pub fn only_once<'de, A: MapAccess<'de>>(
    has_come: &mut bool,
    map: &mut A,
    name: &'static str,
) -> Result<(), A::Error> {
    if core::mem::replace(has_come, true) {
        Err(raise(map, de::Error::duplicate_field(name)))
    } else {
        Ok(())
    }
}

/// The rule for what a codec returns. `ignore_null` ignores only a null that was sent, and not one
/// that a codec made from another value.
const fn after_codec(rule: Rule) -> Rule {
    if matches!(rule, Rule::IgnoresNull) { Rule::Optional } else { rule }
}

/// Adds the field's name to an error in buffered input. The format does not see serde replay its
/// buffer, so neither a path nor a line number would tell which field is wrong.
#[cold]
pub(super) fn name_if_buffered<'de, A: MapAccess<'de>>(error: A::Error, name: &str) -> A::Error {
    if names::is_buffered::<A>() { de::Error::custom(wording::inside(name, error)) } else { error }
}

#[cold]
fn null_not_allowed<'de, A: MapAccess<'de>>(map: &mut A, name: &str) -> A::Error {
    raise(map, de::Error::custom(Fault::Null.about(name)))
}

/// Keeps the value of a `skip_serializing` field out of an error.
///
/// It does so only under a reader that reports paths. Rewording an error makes a new one, which
/// would turn a format's syntax and I/O errors into data errors.
pub fn conceal<'de, A: MapAccess<'de>>(
    read: Result<(), A::Error>,
    map: &mut A,
) -> Result<(), A::Error> {
    match read {
        Err(error)
            if is_collecting::<A>() && is_noted(&error) && Request::Conceal.send(map).is_ok() =>
        {
            Err(error)
        }
        // If the request to conceal did not reach the collecting reader, this reworded error tells
        // it the same.
        Err(error)
            if is_collecting::<A>() || names::tracks_paths::<A>() || names::is_buffered::<A>() =>
        {
            Err(de::Error::custom(wording::conceal(&error.to_string())))
        }
        read => read,
    }
}

/// Skips the value of a `read_only` field.
pub fn ignore<'de, A: MapAccess<'de>>(map: &mut A) -> Result<(), A::Error> {
    map.next_value::<de::IgnoredAny>().map(drop)
}

impl<F, L: Lens<F>> Wrapped<F, L> {
    pub fn values(self) -> Field<L::Value> {
        Field::ASK
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        map: &mut A,
        name: &'static str,
        seed: impl DeserializeSeed<'de, Value = L::Value>,
    ) -> Result<(), A::Error> {
        fill(slot, map, name, self.0, |map| next_states(map, name, self.0, Specified(seed)))
    }

    /// For `#[optional(with)]`.
    pub fn read_value_with<'de, C, const N: usize, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        map: &mut A,
        name: &'static str,
        seed: impl DeserializeSeed<'de, Value = Via<C, L::Value, N>>,
    ) -> Result<(), A::Error> {
        fill(slot, map, name, self.0, |map| {
            Ok(next_states(map, name, self.0, Specified(seed))?.map(|via| via.0))
        })
    }

    /// For `#[serde(with)]`.
    pub fn read_with<'de, C, const N: usize, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        map: &mut A,
        name: &'static str,
        seed: impl DeserializeSeed<'de, Value = Via<C, F, N>>,
        (outliner, hides_errors): (Outliner<Via<C, F, N>>, bool),
    ) -> Result<(), A::Error> {
        let seed =
            Cleared { seed, outliner, name, rule: self.0, hides_errors, lens: PhantomData::<L> };
        fill(slot, map, name, after_codec(self.0), |map| next_states(map, name, self.0, seed))
    }

    /// For `#[optional(empty_as_null)]`.
    pub fn read_empty_as_null<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        map: &mut A,
        name: &'static str,
    ) -> Result<(), A::Error>
    where
        L::Value: Deserialize<'de> + FromStr<Err: Display>,
    {
        let seed = Mapped(Specified(Form(PhantomData)), |sent| match sent {
            OptionalValue::Null if self.0 == Rule::IgnoresNull => OptionalValue::Unspecified,
            sent => sent.and_then(OptionalValue::null_if_none),
        });
        fill(slot, map, name, after_codec(self.0), |map| next_states(map, name, self.0, seed))
    }

    #[inline]
    pub fn complete<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        progress: &mut Progress<'_, A>,
        position: usize,
        name: &'static str,
    ) -> Result<(), A::Error> {
        if self.0.is_required() && slot.is_unspecified() {
            progress.lacks(position, de::Error::missing_field(name))?;
            *slot = OptionalValue::Null;
        }
        Ok(())
    }

    #[inline]
    pub fn complete_with<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<L::Value>,
        progress: &mut Progress<'_, A>,
        position: usize,
        name: &'static str,
    ) -> Result<(), A::Error> {
        self.complete(slot, progress, position, name)
    }

    #[inline]
    pub fn finish(self, slot: Slot<L::Value>) -> F {
        L::from_states(slot)
    }

    #[inline]
    pub fn finish_or(self, slot: Slot<L::Value>, default: impl FnOnce() -> F) -> F {
        if slot.is_specified() { L::from_states(slot) } else { default() }
    }
}

/// Any other type is read as serde's derive reads it.
impl<F> Plain<F> {
    pub fn values(self) -> Field<F> {
        Field::ASK
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<F>,
        map: &mut A,
        name: &'static str,
        seed: impl DeserializeSeed<'de, Value = F>,
    ) -> Result<(), A::Error> {
        fill(slot, map, name, Rule::Optional, |map| {
            map.next_value_seed(seed).map(OptionalValue::Value)
        })
    }

    pub fn read_with<'de, C, const N: usize, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<F>,
        map: &mut A,
        name: &'static str,
        seed: impl DeserializeSeed<'de, Value = Via<C, F, N>>,
        _: (Outliner<Via<C, F, N>>, bool),
    ) -> Result<(), A::Error> {
        fill(slot, map, name, Rule::Optional, |map| {
            Ok(OptionalValue::Value(map.next_value_seed(seed)?.0))
        })
    }

    #[inline]
    pub fn complete<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<F>,
        progress: &mut Progress<'_, A>,
        position: usize,
        name: &'static str,
    ) -> Result<(), A::Error>
    where
        F: Deserialize<'de>,
    {
        if slot.is_unspecified() {
            *slot = match F::deserialize(MissingKey(name, PhantomData)) {
                Ok(value) => value.into(),
                Err(error) => progress.lacks(position, error).map(|()| progress.blank())?,
            };
        }
        Ok(())
    }

    #[inline]
    pub fn complete_with<'de, A: MapAccess<'de>>(
        self,
        slot: &mut Slot<F>,
        progress: &mut Progress<'_, A>,
        position: usize,
        name: &'static str,
    ) -> Result<(), A::Error> {
        if slot.is_unspecified() {
            progress.lacks(position, de::Error::missing_field(name))?;
            progress.has_gaps = true;
        }
        Ok(())
    }

    #[inline]
    pub fn finish(self, slot: Slot<F>) -> F {
        self.finish_or(slot, || unreachable!("`complete` filled the slot, or `conclude` failed"))
    }

    #[inline]
    pub fn finish_or(self, slot: Slot<F>, default: impl FnOnce() -> F) -> F {
        slot.into_value().unwrap_or_else(default)
    }
}

/// A deserializer for a key that is missing. It lets a type that only wraps an option, such as
/// `Box<Option<T>>` or a type parameter, read `None`.
struct MissingKey<E>(&'static str, PhantomData<E>);

impl<'de, E: de::Error> Deserializer<'de> for MissingKey<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, E> {
        Err(E::missing_field(self.0))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    serde::forward_to_deserialize_any! {
        bool char i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 str string bytes byte_buf unit
        seq map tuple struct enum unit_struct newtype_struct tuple_struct identifier ignored_any
    }
}
