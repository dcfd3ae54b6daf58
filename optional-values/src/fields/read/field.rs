//! Reading one field: the "key missing" and "null" columns of the field table.
//!
//! Each field has a slot, which starts out unspecified. `read*` fills it when its key comes. After
//! the last key, `complete*` deals with one that never came, and `finish` turns the slot into the
//! field; a field with a default has `finish_or` in place of both.

use core::fmt::Display;
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};

use super::form::FormValue;
use crate::OptionalValue;
use crate::fields::codec::{Decode, Via};
use crate::fields::probe::{Field, Nullable, Rule};
use crate::wire::read::Specified;
use crate::wire::wording::{self, Fault};

type Slot<T> = OptionalValue<T>;

/// Left to itself, the optimizer splits the slots over registers, and shuffles them for every key.
#[inline(always)]
pub fn keep_in_memory<T>(slots: &mut T) {
    core::hint::black_box(slots);
}

/// Assigns to a place that is known to be empty, without the check for something to drop.
#[inline(always)]
pub fn fill_empty<T>(place: &mut T, value: T) {
    core::mem::forget(core::mem::replace(place, value));
}

#[inline(always)]
fn fill<'de, T, A: MapAccess<'de>>(
    slot: &mut Slot<T>,
    map: &mut A,
    name: &'static str,
    rule: Rule,
    read: impl FnOnce(&mut A) -> Result<OptionalValue<T>, A::Error>,
) -> Result<(), A::Error> {
    if slot.is_specified() {
        return Err(de::Error::duplicate_field(name));
    }
    let value = read(map).map_err(|error| name_if_buffered::<A>(error, name))?;
    if rule == Rule::NotNull && value.is_null() {
        return Err(de::Error::custom(Fault::Null.about(name)));
    }
    fill_empty(slot, value);
    Ok(())
}

/// Serde replays buffered input out of the format's sight, so neither a path nor a line number
/// would tell which field is wrong. Should its types be renamed, the error just stays as it is.
#[cold]
fn name_if_buffered<'de, A: MapAccess<'de>>(error: A::Error, name: &str) -> A::Error {
    let access = core::any::type_name::<A>().trim_start_matches("&mut ");
    if access.starts_with("serde::private::de::") {
        de::Error::custom(wording::inside(name, error))
    } else {
        error
    }
}

#[inline(always)]
fn require<E: de::Error>(present: bool, name: &'static str) -> Result<(), E> {
    if present { Ok(()) } else { Err(E::missing_field(name)) }
}

/// For `#[optional(with)]`.
pub fn read_value_with<'de, C: Decode<'de, T, N>, const N: usize, T, A: MapAccess<'de>>(
    slot: &mut Slot<T>,
    map: &mut A,
    name: &'static str,
    rule: Rule,
) -> Result<(), A::Error> {
    fill(slot, map, name, rule, |map| {
        Ok(map.next_value_seed(Specified::<Via<C, T, N>>::new())?.map(|via| via.0))
    })
}

/// For `#[optional(empty_as_null)]`.
pub fn read_empty_as_null<'de, T: Deserialize<'de> + FromStr<Err: Display>, A: MapAccess<'de>>(
    slot: &mut Slot<T>,
    map: &mut A,
    name: &'static str,
    rule: Rule,
) -> Result<(), A::Error> {
    fill(slot, map, name, rule, |map| {
        Ok(map.next_value_seed(Specified::<FormValue<T>>::new())?.and_then(|form| form.0))
    })
}

impl<F: Nullable> Field<F> {
    #[inline(always)]
    pub fn read<'de, A: MapAccess<'de>>(
        slot: &mut Slot<F::Inner>,
        map: &mut A,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), A::Error>
    where
        F::Inner: Deserialize<'de>,
    {
        fill(slot, map, name, rule, |map| map.next_value_seed(Specified::new()))
    }

    /// For `#[serde(with)]`.
    pub fn read_with<'de, C: Decode<'de, F, N>, const N: usize, A: MapAccess<'de>>(
        slot: &mut Slot<F::Inner>,
        map: &mut A,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), A::Error> {
        // The key is there, so a `None` is a null.
        fill(slot, map, name, rule, |map| {
            Ok(map.next_value::<Via<C, F, N>>()?.0.into_states(Rule::Required))
        })
    }

    #[inline(always)]
    pub fn complete<E: de::Error>(
        slot: &mut Slot<F::Inner>,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), E> {
        require(rule != Rule::Required || slot.is_specified(), name)
    }

    #[inline(always)]
    pub fn complete_with<E: de::Error>(
        slot: &mut Slot<F::Inner>,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), E> {
        Self::complete(slot, name, rule)
    }

    #[inline(always)]
    pub fn finish(slot: Slot<F::Inner>) -> F {
        F::from_states(slot)
    }

    #[inline(always)]
    pub fn finish_or(slot: Slot<F::Inner>, default: impl FnOnce() -> F) -> F {
        if slot.is_specified() { F::from_states(slot) } else { default() }
    }
}

/// Any other type is read as serde's derive reads it.
pub trait ReadPlainField<F> {
    #[inline(always)]
    fn read<'de, A: MapAccess<'de>>(
        slot: &mut Slot<F>,
        map: &mut A,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), A::Error>
    where
        F: Deserialize<'de>,
    {
        fill(slot, map, name, rule, |map| map.next_value().map(OptionalValue::Value))
    }

    fn read_with<'de, C: Decode<'de, F, N>, const N: usize, A: MapAccess<'de>>(
        slot: &mut Slot<F>,
        map: &mut A,
        name: &'static str,
        rule: Rule,
    ) -> Result<(), A::Error> {
        fill(slot, map, name, rule, |map| {
            Ok(OptionalValue::Value(map.next_value::<Via<C, F, N>>()?.0))
        })
    }

    #[inline(always)]
    fn complete<'de, E: de::Error>(slot: &mut Slot<F>, name: &'static str, _: Rule) -> Result<(), E>
    where
        F: Deserialize<'de>,
    {
        if slot.is_unspecified() {
            *slot = F::deserialize(MissingKey(name, PhantomData))?.into();
        }
        Ok(())
    }

    #[inline(always)]
    fn complete_with<E: de::Error>(
        slot: &mut Slot<F>,
        name: &'static str,
        _: Rule,
    ) -> Result<(), E> {
        require(slot.is_specified(), name)
    }

    #[inline(always)]
    fn finish(slot: Slot<F>) -> F {
        Self::finish_or(slot, || unreachable!("`complete` filled the slot, or failed"))
    }

    #[inline(always)]
    fn finish_or(slot: Slot<F>, default: impl FnOnce() -> F) -> F {
        slot.into_value().unwrap_or_else(default)
    }
}

impl<F> ReadPlainField<F> for Field<F> {}

/// Lets a type that only wraps an option, such as `Box<Option<T>>` or a type parameter, do without
/// its key.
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
