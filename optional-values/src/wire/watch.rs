//! Watching a type read its input. Every check that does so is a [`Watch`], and `Watched` is the
//! one wrapper that calls it.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// What to do at each event. By default a watch does nothing, and follows only options and
/// newtypes, not lists or objects.
pub(crate) trait Watch<'de>: Copy {
    #[inline]
    fn null(self) {}

    #[inline]
    fn scalar(self, _value: &dyn Display) {}

    #[inline]
    fn text(self, text: &str) {
        self.scalar(&text);
    }

    /// Text that lives as long as the input.
    #[inline]
    fn borrowed(self, text: &'de str) {
        self.text(text);
    }

    #[inline]
    fn bytes(self, _bytes: &[u8]) {}

    /// A part of the input is read as bytes or as raw JSON, so the watch cannot see inside it.
    #[inline]
    fn unseen(self) {}

    /// Reading a value has failed. The type may yet swallow the error.
    #[inline]
    fn failed(self, _error: &dyn Display) {}

    /// Getting the next item or member has failed, either in its value or in the syntax before it.
    #[inline]
    fn step_failed(self) {}

    /// Called on the watch of an object's keys, when the value of the last key has been read or has
    /// failed.
    #[inline]
    fn member_ends(self) {}

    /// Return `true` to end every list and object here, as if the input had no more.
    #[inline]
    fn is_over(self) -> bool {
        false
    }

    /// A struct is about to be read from these keys.
    #[inline]
    fn keys(self, _keys: &'static [&'static str]) {}

    #[inline]
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(map)
    }

    #[inline]
    fn list<A: SeqAccess<'de>, V: Visitor<'de>>(
        self,
        list: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_seq(list)
    }

    #[inline]
    fn variant<A: EnumAccess<'de>, V: Visitor<'de>>(
        self,
        variant: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_enum(variant)
    }

    /// The type wants an option.
    #[inline]
    fn option<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_option(Watched(to, self))
    }

    /// The type wants a float of 32 or 64 `BITS`.
    #[inline]
    fn float<const BITS: u8, D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        let to = Watched(to, self);
        if const { BITS == 32 } { from.deserialize_f32(to) } else { from.deserialize_f64(to) }
    }

    /// The type has no use for this value.
    #[inline]
    fn ignored<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
    ) -> Result<V::Value, D::Error> {
        from.deserialize_ignored_any(to)
    }
}

/// The watch that does nothing.
impl Watch<'_> for () {}

/// Implements the methods by which a [`Watch`] follows the input into each of the listed kinds of
/// value.
#[cfg(any(feature = "derive", feature = "json"))]
macro_rules! watch_inside {
    ($($method:ident: $access:ident => $visit:ident),*) => {$(
        #[inline]
        fn $method<A: serde::de::$access<'de>, V: serde::de::Visitor<'de>>(
            self,
            access: A,
            to: V,
        ) -> Result<V::Value, A::Error> {
            to.$visit($crate::wire::watch::Watched(access, self))
        }
    )*};
}
#[cfg(any(feature = "derive", feature = "json"))]
pub(crate) use watch_inside;

/// Tells `watch` if `result` is a failure.
#[inline]
fn told<'de, T, E: Display>(result: Result<T, E>, watch: impl Watch<'de>) -> Result<T, E> {
    if let Err(error) = &result {
        watch.failed(error);
    }
    result
}

/// Wraps a deserializer, a seed, a visitor or an access, and reports its events to the watch `W`.
#[allow(unreachable_pub, reason = "reachable through hidden items only")]
pub struct Watched<T, W>(pub(crate) T, pub(crate) W);

impl<'de, S: DeserializeSeed<'de>, W: Watch<'de>> DeserializeSeed<'de> for Watched<S, W> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<S::Value, D::Error> {
        told(self.0.deserialize(Watched(from, self.1)), self.1)
    }
}

macro_rules! requests {
    ($($method:ident($($name:ident: $type:ty),*) $(|$watch:ident| $before:expr)?;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* to: V) -> Result<V::Value, Self::Error> {
            let Self(from, watch) = self;
            $(let $watch = watch; $before;)?
            told(from.$method($($name,)* Watched(to, watch)), watch)
        }
    )*};
}

impl<'de, D: Deserializer<'de>, W: Watch<'de>> Deserializer<'de> for Watched<D, W> {
    type Error = D::Error;

    requests! {
        deserialize_any(); deserialize_identifier(); deserialize_unit();
        deserialize_bool(); deserialize_char(); deserialize_str(); deserialize_string();
        deserialize_i8(); deserialize_i16(); deserialize_i32(); deserialize_i64(); deserialize_i128();
        deserialize_u8(); deserialize_u16(); deserialize_u32(); deserialize_u64(); deserialize_u128();
        deserialize_seq(); deserialize_map(); deserialize_tuple(len: usize);
        deserialize_unit_struct(name: &'static str);
        deserialize_tuple_struct(name: &'static str, len: usize);
        deserialize_enum(name: &'static str, variants: &'static [&'static str]);
        deserialize_struct(name: &'static str, keys: &'static [&'static str]) |watch| watch.keys(keys);
        deserialize_bytes() |watch| watch.unseen();
        deserialize_byte_buf() |watch| watch.unseen();
        // Formats give their private types such names.
        deserialize_newtype_struct(name: &'static str) |watch| if name.starts_with('$') { watch.unseen() };
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        told(self.1.option(self.0, to), self.1)
    }

    #[inline]
    fn deserialize_f32<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        told(self.1.float::<32, _, _>(self.0, to), self.1)
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        told(self.1.float::<64, _, _>(self.0, to), self.1)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        told(self.1.ignored(self.0, to), self.1)
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

macro_rules! visits {
    ($event:ident$arguments:tt; $($method:ident($($value:ident: $type:ty)?))*) => {$(
        #[inline]
        fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<V::Value, E> {
            self.1.$event$arguments;
            self.0.$method($($value)?)
        }
    )*};
}

impl<'de, V: Visitor<'de>, W: Watch<'de>> Visitor<'de> for Watched<V, W> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(formatter)
    }

    visits!(null(); visit_none() visit_unit());
    visits!(borrowed(text); visit_borrowed_str(text: &'de str));
    visits!(text(AsRef::as_ref(&text)); visit_str(text: &str) visit_string(text: String));
    visits! {
        scalar(&value);
        visit_bool(value: bool) visit_char(value: char)
        visit_i8(value: i8) visit_i16(value: i16) visit_i32(value: i32) visit_i64(value: i64)
        visit_u8(value: u8) visit_u16(value: u16) visit_u32(value: u32) visit_u64(value: u64)
        visit_i128(value: i128) visit_u128(value: u128) visit_f32(value: f32) visit_f64(value: f64)
    }
    visits! {
        bytes(AsRef::as_ref(&bytes));
        visit_bytes(bytes: &[u8]) visit_borrowed_bytes(bytes: &'de [u8]) visit_byte_buf(bytes: Vec<u8>)
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(Watched(from, self.1))
    }

    #[inline]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(Watched(from, self.1))
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.1.object(map, self.0)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.1.list(list, self.0)
    }

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V::Value, A::Error> {
        self.1.variant(variant, self.0)
    }
}

/// An object has one watch on its keys, and another on its values.
impl<'de, A: MapAccess<'de>, K: Watch<'de>, W: Watch<'de>> MapAccess<'de> for Watched<A, (K, W)> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let (keys, values) = self.1;
        if values.is_over() {
            return Ok(None);
        }
        self.0.next_key_seed(Watched(seed, keys)).inspect_err(|_| values.step_failed())
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        let (keys, values) = self.1;
        let read = self.0.next_value_seed(Watched(seed, values));
        keys.member_ends();
        read.inspect_err(|_| values.step_failed())
    }

    #[cfg(any(feature = "derive", feature = "json"))]
    fn next_entry<Q: de::Deserialize<'de>, V: de::Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(Q, V)>, A::Error> {
        super::channel::next_entry(self)
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: SeqAccess<'de>, W: Watch<'de>> SeqAccess<'de> for Watched<A, W> {
    type Error = A::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        if self.1.is_over() {
            return Ok(None);
        }
        self.0.next_element_seed(Watched(seed, self.1)).inspect_err(|_| self.1.step_failed())
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: EnumAccess<'de>, W: Watch<'de>> EnumAccess<'de> for Watched<A, W> {
    type Error = A::Error;
    type Variant = Watched<A::Variant, W>;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, content) = told(self.0.variant_seed(Watched(seed, self.1)), self.1)?;
        Ok((name, Watched(content, self.1)))
    }
}

impl<'de, A: VariantAccess<'de>, W: Watch<'de>> VariantAccess<'de> for Watched<A, W> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        told(self.0.unit_variant(), self.1)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        told(self.0.newtype_variant_seed(Watched(seed, self.1)), self.1)
    }

    requests! {
        tuple_variant(len: usize);
        struct_variant(keys: &'static [&'static str]) |watch| watch.keys(keys);
    }
}
