//! Fields with a codec: a function of the user's that reads or writes them, as in `#[serde(with)]`.
//!
//! Such a function is generic over the format, so it cannot be passed as a value. The derive wraps
//! it in a trait impl on the struct itself. The field's position `N` tells the impls apart.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use alloc::borrow::Cow;
use core::marker::PhantomData;

use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::probe::Field;
use crate::wire::borrow;

pub trait Encode<T, const N: usize> {
    fn encode<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

pub trait Decode<'de, T, const N: usize> {
    fn decode<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// A value that is read or written by the codec of field number `N` of the struct `C`.
pub struct Via<C, T, const N: usize>(pub T, PhantomData<C>);

/// [`Via`] for a borrowed value.
pub struct ViaRef<'a, C, T, const N: usize>(&'a T, PhantomData<C>);

impl<C, T, const N: usize> Via<C, T, N> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(value, PhantomData)
    }
}

impl<'a, C, T, const N: usize> ViaRef<'a, C, T, N> {
    #[inline]
    pub fn new(value: &'a T) -> Self {
        Self(value, PhantomData)
    }
}

impl<C: Encode<T, N>, T, const N: usize> Serialize for Via<C, T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        C::encode(&self.0, serializer)
    }
}

impl<C: Encode<T, N>, T, const N: usize> Serialize for ViaRef<'_, C, T, N> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        C::encode(self.0, serializer)
    }
}

impl<'de, C: Decode<'de, T, N>, T, const N: usize> Deserialize<'de> for Via<C, T, N> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        C::decode(deserializer).map(Self::new)
    }
}

/// A bound that fails, with a message of our own, if a `#[serde(with)]` function is for another
/// type than the field's.
#[diagnostic::on_unimplemented(
    message = "`#[serde(with)]` converts the whole `OptionalValue`, and this function is for another type",
    label = "write `#[optional(with = ..)]`, with a module for the value inside"
)]
pub trait Fits<T> {
    fn cast(self) -> T;
    fn cast_back(value: T) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T> Fits<T> for T {
    #[inline]
    fn cast(self) -> T {
        self
    }

    #[inline]
    fn cast_back(value: T) -> T {
        value
    }
}

/// Wraps a serializing function, so that the compiler infers the type of its argument first, and
/// only then compares that with the field's type.
pub struct Encoder<G, T, S>(G, PhantomData<fn(T, S)>);

impl<G: FnOnce(T, S) -> Result<S::Ok, S::Error>, T, S: Serializer> Encoder<G, T, S> {
    #[inline]
    pub fn new(function: G) -> Self {
        Self(function, PhantomData)
    }

    #[inline]
    pub fn call(self, field: impl Fits<T>, serializer: S) -> Result<S::Ok, S::Error> {
        self.0(field.cast(), serializer)
    }
}

#[inline]
pub fn decoded<T, F: Fits<T>, E>(result: Result<T, E>, _: Field<F>) -> Result<F, E> {
    result.map(F::cast_back)
}

pub fn borrow_str<'de: 'a, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, str>, D::Error> {
    borrow::Text.deserialize(deserializer)
}

pub fn borrow_bytes<'de: 'a, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, [u8]>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Bytes<'a>(#[serde(borrow)] Cow<'a, [u8]>);

    Bytes::deserialize(deserializer).map(|bytes| bytes.0)
}
