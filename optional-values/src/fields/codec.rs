//! Fields that are read or written by a function of the user's.
//!
//! Such a function is generic over the format, so it cannot be passed as a value. The derive wraps
//! it in an impl on the struct itself, told apart by the field's position `N`.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

use alloc::borrow::Cow;
use core::marker::PhantomData;

use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::wire::borrow;

pub trait Encode<T, const N: usize> {
    fn encode<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

pub trait Decode<'de, T, const N: usize> {
    fn decode<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// A value that goes through the function of `C`'s field `N`.
pub struct Via<C, T, const N: usize>(pub T, PhantomData<C>);

impl<C, T, const N: usize> Via<C, T, N> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(value, PhantomData)
    }
}

impl<C: Encode<T, N>, T, const N: usize> Serialize for Via<C, &T, N> {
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

pub fn borrow_str<'de: 'a, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, str>, D::Error> {
    borrow::Text.deserialize(deserializer)
}

pub fn borrow_bytes<'de: 'a, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, [u8]>, D::Error> {
    deserializer.deserialize_bytes(borrow::Bytes)
}
