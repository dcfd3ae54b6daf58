//! Looking on while a type reads its input, at any depth.
#![cfg_attr(not(all(feature = "derive", feature = "json")), allow(dead_code))]

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// What to do at each event. By default, nothing but to go on watching.
pub(crate) trait Watch<'de>: Copy {
    #[inline]
    fn null(self) {}

    #[inline]
    fn scalar(self, _value: &dyn Display) {}

    /// Text that lives as long as the input.
    #[inline]
    fn borrowed(self, text: &'de str) {
        self.scalar(&text);
    }

    /// Part of the input passes unseen: as bytes, as raw JSON, or in a failure.
    #[inline]
    fn unseen(self) {}

    /// A struct is about to be read from these keys.
    #[inline]
    fn keys(self, _keys: &'static [&'static str]) {}

    #[inline]
    fn object<A: MapAccess<'de>, V: Visitor<'de>>(
        self,
        map: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_map(Watched(map, self))
    }

    #[inline]
    fn list<A: SeqAccess<'de>, V: Visitor<'de>>(
        self,
        list: A,
        to: V,
    ) -> Result<V::Value, A::Error> {
        to.visit_seq(Watched(list, self))
    }

    /// The type wants a float, and would get it from `from` by `ask`.
    #[inline]
    fn float<D: Deserializer<'de>, V: Visitor<'de>>(
        self,
        from: D,
        to: V,
        ask: impl FnOnce(D, Watched<V, Self>) -> Result<V::Value, D::Error>,
    ) -> Result<V::Value, D::Error> {
        ask(from, Watched(to, self))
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

/// A deserializer, a seed, a visitor or an access, and who watches it.
pub(crate) struct Watched<T, W>(pub(crate) T, pub(crate) W);

impl<'de, S: DeserializeSeed<'de>, W: Watch<'de>> DeserializeSeed<'de> for Watched<S, W> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Watched(from, self.1))
    }
}

macro_rules! requests {
    ($($method:ident($($name:ident: $type:ty),*) $(|$watch:ident| $before:expr)?;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* to: V) -> Result<V::Value, Self::Error> {
            let Self(from, watch) = self;
            $(let $watch = watch; $before;)?
            from.$method($($name,)* Watched(to, watch)).inspect_err(|_| watch.unseen())
        }
    )*};
}

impl<'de, D: Deserializer<'de>, W: Watch<'de>> Deserializer<'de> for Watched<D, W> {
    type Error = D::Error;

    requests! {
        deserialize_any(); deserialize_identifier(); deserialize_option(); deserialize_unit();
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
    fn deserialize_f32<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        self.1.float(self.0, to, D::deserialize_f32).inspect_err(|_| self.1.unseen())
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        self.1.float(self.0, to, D::deserialize_f64).inspect_err(|_| self.1.unseen())
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, to: V) -> Result<V::Value, D::Error> {
        self.1.ignored(self.0, to).inspect_err(|_| self.1.unseen())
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
    visits! {
        scalar(&value);
        visit_bool(value: bool) visit_char(value: char) visit_str(value: &str) visit_string(value: String)
        visit_i8(value: i8) visit_i16(value: i16) visit_i32(value: i32) visit_i64(value: i64)
        visit_u8(value: u8) visit_u16(value: u16) visit_u32(value: u32) visit_u64(value: u64)
        visit_i128(value: i128) visit_u128(value: u128) visit_f32(value: f32) visit_f64(value: f64)
    }
    visits! {
        scalar(&str::from_utf8(AsRef::<[u8]>::as_ref(&bytes)).unwrap_or("bytes"));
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
        self.0.visit_enum(Watched(variant, self.1))
    }
}

impl<'de, A: MapAccess<'de>, W: Watch<'de>> MapAccess<'de> for Watched<A, W> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Watched(seed, self.1))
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
        self.0.next_element_seed(Watched(seed, self.1))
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
        let (name, content) = self.0.variant_seed(Watched(seed, self.1))?;
        Ok((name, Watched(content, self.1)))
    }
}

impl<'de, A: VariantAccess<'de>, W: Watch<'de>> VariantAccess<'de> for Watched<A, W> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(Watched(seed, self.1))
    }

    requests! {
        tuple_variant(len: usize);
        struct_variant(keys: &'static [&'static str]) |watch| watch.keys(keys);
    }
}
