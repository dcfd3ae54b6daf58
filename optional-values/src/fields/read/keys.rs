//! Sorting the keys of an object: each is for a field of the DTO, for a flattened one, or for none.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Unexpected, Visitor};

use super::members::ReadFields;
use crate::fields::shape::Described;
use crate::wire::numbers;

/// Shows only those members of an object that belong to the flattened fields of the DTO `T`.
pub(super) struct KeyFilter<'a, T, A, R> {
    map: &'a mut A,
    /// Shows the members of only this flattened field. A number past the last field shows the keys
    /// that none of them names.
    share: Option<usize>,
    /// Is called with the position of each of `T`'s own fields whose key comes by.
    read_own: R,
    owner: PhantomData<T>,
}

impl<'a, T, A, R> KeyFilter<'a, T, A, R> {
    #[inline]
    pub(super) fn new(map: &'a mut A, share: Option<usize>, read_own: R) -> Self {
        Self { map, share, read_own, owner: PhantomData }
    }
}

impl<'de, T, A, R> MapAccess<'de> for KeyFilter<'_, T, A, R>
where
    T: ReadFields<'de>,
    A: MapAccess<'de>,
    R: FnMut(usize, &mut A) -> Result<(), A::Error>,
{
    type Error = A::Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let mut waiting = Some(seed);
        loop {
            let sorter = Sorter { waiting: &mut waiting, share: self.share, owner: self.owner };
            match self.map.next_key_seed(sorter)? {
                Some(SortedKey::Own(position)) => (self.read_own)(position, self.map)?,
                Some(SortedKey::Unwanted) => drop(self.map.next_value::<IgnoredAny>()?),
                Some(SortedKey::Passed(key)) => return Ok(Some(key)),
                None => return Ok(None),
            }
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

enum SortedKey<K> {
    Own(usize),
    Passed(K),
    Unwanted,
}

struct Sorter<'a, T, S> {
    /// A seed can read only one key, so it waits here until a key passes the filter.
    waiting: &'a mut Option<S>,
    share: Option<usize>,
    owner: PhantomData<T>,
}

impl<'de, T: ReadFields<'de>, S: DeserializeSeed<'de>> Sorter<'_, T, S> {
    /// Decides whose key this is. `key` gives a deserializer of the same key, for the seed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sort<D: Deserializer<'de>>(
        self,
        key: D,
        shown: Unexpected<'_>,
    ) -> Result<SortedKey<S::Value>, D::Error> {
        if let Unexpected::Str(name) = shown
            && let Some(position) = T::position(name)
        {
            return Ok(SortedKey::Own(position));
        }
        match (shown, self.share) {
            (Unexpected::Str(numbers::KEY), _) => {
                Err(de::Error::invalid_type(Unexpected::Other("number"), &T::EXPECTING))
            }
            (Unexpected::Str(name), Some(share)) if !is_for(T::FLATTENED, share, name) => {
                Ok(SortedKey::Unwanted)
            }
            _ if const { !T::FLATTENED.is_empty() } => match self.waiting.take() {
                Some(seed) => seed.deserialize(KeyAgain(key)).map(SortedKey::Passed),
                None => Ok(SortedKey::Unwanted),
            },
            (Unexpected::Str(name), _) if T::DENY_UNKNOWN => {
                Err(de::Error::unknown_field(name, T::KEYS))
            }
            // Packed CBOR has positions for keys. If they were ignored, the result would be an
            // empty patch.
            _ if T::DENY_UNKNOWN || matches!(shown, Unexpected::Unsigned(_)) => {
                Err(de::Error::invalid_type(shown, &"the name of a field"))
            }
            _ => Ok(SortedKey::Unwanted),
        }
    }
}

/// Whether `key` belongs to flattened field number `share`. A key goes to the first field that
/// names it, or else to every catch-all map. A field whose keys are unknown gets every key.
#[inline]
fn is_for(fields: &[Described], share: usize, key: &str) -> bool {
    match fields.iter().position(|field| field.takes(key)) {
        Some(owner) => owner == share,
        None => fields.get(share).is_none_or(Described::is_open),
    }
}

impl<'de, T: ReadFields<'de>, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Sorter<'_, T, S> {
    type Value = SortedKey<S::Value>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<Self::Value, D::Error> {
        // A buffered key may have any type. RON's keys are identifiers, and postcard has none.
        if const { !T::FLATTENED.is_empty() } && self.share.is_some() {
            key.deserialize_any(self)
        } else if key.is_human_readable() {
            key.deserialize_identifier(self)
        } else {
            key.deserialize_str(self)
        }
    }
}

macro_rules! visit_keys {
    ($($method:ident($key:ty) => $deserializer:ident, $shown:expr;)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<E: de::Error>(self, key: $key) -> Result<Self::Value, E> {
            self.sort(de::value::$deserializer::new(key), $shown(key))
        }
    )*};
}

impl<'de, T: ReadFields<'de>, S: DeserializeSeed<'de>> Visitor<'de> for Sorter<'_, T, S> {
    type Value = SortedKey<S::Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the name of a field")
    }

    // Unlike serde's derive, this never takes a number for a field's position.
    visit_keys! {
        visit_str(&str) => StrDeserializer, Unexpected::Str;
        visit_borrowed_str(&'de str) => BorrowedStrDeserializer, Unexpected::Str;
        visit_bytes(&[u8]) => BytesDeserializer, text_or_bytes;
        visit_borrowed_bytes(&'de [u8]) => BorrowedBytesDeserializer, text_or_bytes;
        visit_bool(bool) => BoolDeserializer, Unexpected::Bool;
        visit_i64(i64) => I64Deserializer, Unexpected::Signed;
        visit_u64(u64) => U64Deserializer, Unexpected::Unsigned;
        visit_f64(f64) => F64Deserializer, Unexpected::Float;
    }
}

fn text_or_bytes(key: &[u8]) -> Unexpected<'_> {
    str::from_utf8(key).map_or(Unexpected::Bytes(key), Unexpected::Str)
}

/// A deserializer for a key that has been read once already. Unlike serde's deserializers of plain
/// values, it can give a newtype.
struct KeyAgain<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for KeyAgain<D> {
    type Error = D::Error;

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        to: V,
    ) -> Result<V::Value, D::Error> {
        to.visit_newtype_struct(self)
    }

    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        to.visit_some(self)
    }

    fn deserialize_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(to)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        to: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_enum(name, variants, to)
    }

    serde::forward_to_deserialize_any! {
        bool char i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 str string bytes byte_buf unit
        seq map tuple struct unit_struct tuple_struct identifier ignored_any
    }
}
