//! Reading flattened fields.
//!
//! They need buffering, which is private to serde's derive, so [`Flat`] uses that derive. The
//! struct's own fields bypass the buffer, and so keep their paths in errors.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::field::ignore;
use super::keys::KeyFilter;
use super::members::ReadFields;
use super::progress::Progress;
use super::renamed::LastKey;
use crate::fields::shape::{Described, Shape};
use crate::wire::borrow::Text;
use crate::wire::channel::{Request, go_on, is_collecting, raise};
use crate::wire::numbers::Numbers;
use crate::wire::watch::{Watch, Watched};
use crate::wire::wording::{self, Fault};

/// A linked list of flattened fields: one field, and the `Rest` after it.
#[derive(Serialize, Deserialize)]
pub struct Flat<T, Rest> {
    #[serde(flatten)]
    pub field: T,
    #[serde(flatten)]
    pub rest: Rest,
}

/// Flattened field number `N` of the DTO `T`. Serde would show it every key that is left, but this
/// hides the keys of the other flattened fields.
pub struct Share<T, F, const N: usize>(pub F, PhantomData<T>);

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Share<T, F, N> {
    fn read<D: Deserializer<'de>>(
        from: D,
        keys: impl Watch<'de>,
        values: impl Watch<'de>,
    ) -> Result<Self, D::Error> {
        let only = Only { share: N, keys, values, _owner: PhantomData::<T> };
        F::deserialize(Watched(from, only)).map(|field| Self(field, PhantomData))
    }
}

impl<'de, T: ReadFields<'de>, F: Deserialize<'de>, const N: usize> Deserialize<'de>
    for Share<T, F, N>
{
    fn deserialize<D: Deserializer<'de>>(buffer: D) -> Result<Self, D::Error> {
        // A field that has a codec has the shape `Leaf`, as its keys are not known.
        if const { N < T::FLATTENED.len() && matches!(T::FLATTENED[N].shape, Shape::Leaf) } {
            let last_key = LastKey::default();
            return Self::read(buffer, &last_key, Numbers).map_err(|error| last_key.rename(error));
        }
        Self::read(buffer, (), Numbers)
    }
}

/// Puts a [`KeyFilter`] between the buffer and one flattened field.
#[derive(Clone, Copy)]
struct Only<K, W, O> {
    share: usize,
    keys: K,
    values: W,
    _owner: O,
}

impl<'de, T: ReadFields<'de>, K: Watch<'de>, W: Watch<'de>> Watch<'de>
    for Only<K, W, PhantomData<T>>
{
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        mut map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        let filter = KeyFilter::<T, _, _>::new(&mut map, Some(self.share), skip);
        to.visit_map(Watched(filter, (self.keys, self.values)))
    }

    /// Serde flattens an option by a private method of its visitor.
    fn option<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_option(to)
    }
}

/// Skips the value of one of the struct's own fields, when those have been read already.
fn skip<'de, A: MapAccess<'de>>(_position: usize, map: &mut A) -> Result<(), A::Error> {
    ignore(map)
}

/// Ends a chain of [`Flat`], and deals with the keys that are left.
pub struct Rest<T>(PhantomData<T>);

impl<'de, T: ReadFields<'de>> Deserialize<'de> for Rest<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if reads_rest::<T>() {
            deserializer.deserialize_map(Self(PhantomData))
        } else {
            Ok(Self(PhantomData))
        }
    }
}

/// Whether [`Rest`] looks at the object at all.
fn reads_rest<'de, T: ReadFields<'de>>() -> bool {
    T::DENY_UNKNOWN || !T::FLATTENED.iter().any(Described::is_open)
}

impl<'de, T: ReadFields<'de>> Visitor<'de> for Rest<T> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("no more fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key_seed(Text)? {
            map.next_value::<IgnoredAny>()?;
            if T::DENY_UNKNOWN {
                let mut known = T::KEYS.to_vec();
                for field in T::FLATTENED {
                    field.list_keys(&mut known);
                }
                let suggestion = wording::suggestion(&key, known).unwrap_or_default();
                let error = de::Error::custom(Fault::LeftOver.about(&key) + &suggestion);
                go_on::<A>(raise(&mut map, error))?;
            }
        }
        Ok(self)
    }
}

/// A chain of [`Flat`].
pub trait Chain<'de>: Deserialize<'de> {
    /// Reads the object once for each field, so that the reader sees where each error lies.
    fn read_apart<A: MapAccess<'de>>(map: &mut A) -> Result<Self, A::Error>;
}

impl<'de, T, F, const N: usize, Next> Chain<'de> for Flat<Share<T, F, N>, Next>
where
    T: ReadFields<'de>,
    F: Deserialize<'de>,
    Next: Chain<'de>,
{
    fn read_apart<A: MapAccess<'de>>(map: &mut A) -> Result<Self, A::Error> {
        let own = T::FLATTENED.get(N);
        // An object that is started again and then not read would count as unfinished.
        if own.is_some() || reads_rest::<T>() {
            Request::Rewind.send(map)?;
        }
        // Only serde knows which keys an opaque field takes, and so which it leaves for the others.
        let is_opaque = own.is_some_and(|own| own.is_open() && own.catch_all().is_none());
        if is_opaque && (T::DENY_UNKNOWN || T::FLATTENED[N + 1..].iter().any(Described::is_open)) {
            return buffered::<T, _, _>(map);
        }
        let field = if is_opaque || own.is_some_and(|own| matches!(own.shape, Shape::Keys(_))) {
            buffered::<T, Flat<_, ()>, _>(map).map(|alone| alone.field)
        } else {
            Share::read(MapAccessDeserializer::new(&mut *map), (), ())
        };
        let rest = Next::read_apart(map);
        Ok(Self { field: field?, rest: rest? })
    }
}

impl<'de> Chain<'de> for () {
    fn read_apart<A: MapAccess<'de>>(_: &mut A) -> Result<(), A::Error> {
        Ok(())
    }
}

/// Reads `F` from the keys that are not `T`'s own, through serde's buffer.
fn buffered<'de, T: ReadFields<'de>, F: Deserialize<'de>, A: MapAccess<'de>>(
    map: &mut A,
) -> Result<F, A::Error> {
    let read =
        F::deserialize(MapAccessDeserializer::new(KeyFilter::<T, _, _>::new(map, None, skip)));
    read.map_err(|error| raise(map, error))
}

impl<'de, A: MapAccess<'de>> Progress<'_, A> {
    /// Calls `read` with the position of each key that belongs to one of `T`'s own fields, and
    /// reads `F` from the other keys.
    ///
    /// Under the collecting reader, an error in `F` is held back until `T`'s own fields have been
    /// checked for missing ones.
    pub fn read_flattened<T: ReadFields<'de>, F: Chain<'de>>(
        &mut self,
        read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
    ) -> Result<Result<F, A::Error>, A::Error> {
        // Rewinding changes nothing at the start of an object. It only shows whether requests reach
        // the reader.
        let can_rewind = is_collecting::<A>() && Request::Rewind.send(self.map).is_ok();
        let others = MapAccessDeserializer::new(self.others::<T>(read));
        if can_rewind {
            IgnoredAny::deserialize(others)?;
            Ok(F::read_apart(self.map))
        } else {
            F::deserialize(others).map(Ok)
        }
    }
}
