//! Writing a struct: the "left out when writing" column of the field table.
#![allow(missing_docs, clippy::missing_errors_doc, clippy::must_use_candidate)]

mod flatten;

use core::fmt;

use serde::ser::{self, Serialize, SerializeMap, SerializeStruct, Serializer};

pub use self::flatten::refuse_taken_keys;
use super::codec::{Encode, ViaRef};
use super::kind::{Lens, Plain, Rule, Wrapped};
use crate::Presence;
use crate::wire::presence_of;
use crate::wire::write::{NONE, NonNull, Null, Subject};

/// What the derive implements in order to get `Serialize`.
pub trait WriteFields {
    const NAME: &'static str;
    const FLATTENS: bool = false;

    fn write_fields<K: Sink>(&self, sink: &mut K) -> Result<(), K::Error>;
}

#[inline]
pub fn write_struct<T: WriteFields, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let len = count(value);
    if serializer.is_human_readable() && !T::FLATTENS {
        let mut sink = StructSink(serializer.serialize_struct(T::NAME, len)?);
        value.write_fields(&mut sink)?;
        sink.0.end()
    } else {
        // Binary formats may write a struct by position. Leaving one field out would then move
        // the later values into other fields.
        let mut sink = MapSink(serializer.serialize_map((!T::FLATTENS).then_some(len))?);
        value.write_fields(&mut sink)?;
        sink.0.end()
    }
}

/// Counts the members that will be written. If this were inlined, every field's state would stay on
/// the stack until that field is written.
#[inline(never)]
fn count(value: &impl WriteFields) -> usize {
    let mut count = Count(0);
    // An error here will come up again when the fields are written, as the format's own error type.
    let _ = value.write_fields(&mut count);
    count.0
}

/// Where the members of a struct go.
pub trait Sink {
    type Error: ser::Error;

    fn member<T: ?Sized + Serialize>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), Self::Error>;

    #[inline]
    fn skip(&mut self, _name: &'static str) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Writes a flattened field. A struct that has one sets `FLATTENS`, and is always written as a
    /// map.
    #[inline]
    fn flatten<T: Serialize>(&mut self, _value: &T) -> Result<(), Self::Error> {
        Ok(())
    }
}

struct Count(usize);

impl Sink for Count {
    type Error = fmt::Error;

    #[inline]
    fn member<T: ?Sized>(&mut self, _: &'static str, _: &T) -> fmt::Result {
        self.0 += 1;
        Ok(())
    }
}

struct StructSink<S>(S);

impl<S: SerializeStruct> Sink for StructSink<S> {
    type Error = S::Error;

    #[inline]
    fn member<T: ?Sized + Serialize>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), S::Error> {
        self.0.serialize_field(name, value)
    }

    #[inline]
    fn skip(&mut self, name: &'static str) -> Result<(), S::Error> {
        self.0.skip_field(name)
    }
}

struct MapSink<M>(M);

impl<M: SerializeMap> Sink for MapSink<M> {
    type Error = M::Error;

    #[inline]
    fn member<T: ?Sized + Serialize>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), M::Error> {
        self.0.serialize_entry(name, value)
    }

    fn flatten<T: Serialize>(&mut self, value: &T) -> Result<(), M::Error> {
        flatten::write_into(&mut self.0, value)
    }
}

/// A value that fails to serialize. Raising the error from inside the member lets a serializer that
/// tracks paths see which member it is.
struct Refused(&'static str, &'static str);

impl Serialize for Refused {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(ser::Error::custom(format_args!("{} {}", Subject::Field(self.0), self.1)))
    }
}

/// A value, written as `Some` writes it.
struct Present<T>(T);

impl<T: Serialize> Serialize for Present<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_some(&self.0)
    }
}

/// Null under `empty_as_null`: the empty string. Binary formats write a real null, because they may
/// have no way to tell text from another value.
struct EmptyText {
    name: &'static str,
    rule: Rule,
}

impl Serialize for EmptyText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.rule == Rule::IgnoresNull && !serializer.is_human_readable() {
            let problem = "cannot be cleared in a binary format, because it ignores null";
            return Refused(self.name, problem).serialize(serializer);
        }
        serializer.is_human_readable().then_some("").serialize(serializer)
    }
}

impl<F, L: Lens<F>> Wrapped<F, L> {
    /// Writes what `null` or `value` returns, if the rule allows that state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_states<'a, N: Serialize, V: Serialize, K: Sink>(
        self,
        field: &'a F,
        sink: &mut K,
        name: &'static str,
        null: impl FnOnce() -> N,
        value: impl FnOnce(&'a L::Value) -> V,
    ) -> Result<(), K::Error>
    where
        L::Value: 'a,
    {
        let rule = self.0;
        // Two comparisons, where a match on all three states would first decode them.
        if !rule.is_required() && L::is_blank(field) {
            sink.skip(name)
        } else if let Some(inner) = L::value(field) {
            sink.member(name, &value(inner))
        } else if rule.is_required() && self.states(field).is_unspecified() {
            sink.member(name, &Refused(name, "is required, but unspecified"))
        } else if rule.refuses_null() {
            sink.member(name, &Refused(name, "cannot be null"))
        } else {
            sink.member(name, &null())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<K: Sink>(self, field: &F, sink: &mut K, name: &'static str) -> Result<(), K::Error>
    where
        L::Value: Serialize,
    {
        let subject = Subject::Field(name);
        self.write_states(
            field,
            sink,
            name,
            || Null(NONE, subject),
            |value| Present(NonNull::<_>::new(value, subject)),
        )
    }

    /// For `#[serde(with)]`, whose function writes null as well.
    pub fn write_with<C: Encode<F, N>, const N: usize, K: Sink>(
        self,
        field: &F,
        sink: &mut K,
        name: &'static str,
    ) -> Result<(), K::Error> {
        let (encoded, subject) = (ViaRef::<C, _, N>::new(field), Subject::Field(name));
        // Under `ignore_null`, a null would not be read back. So the field can be cleared only by
        // what the codec writes in place of null.
        let would_be_ignored = self.0 == Rule::IgnoresNull
            && L::states(field, self.0).is_null()
            && presence_of(&encoded) == Presence::Null;
        let rule = if would_be_ignored { Rule::NotNull } else { self.0 };
        self.under(rule).write_states(
            field,
            sink,
            name,
            || Null(&encoded, subject),
            |_| NonNull::<_>::new(&encoded, subject),
        )
    }

    /// For `#[optional(with)]`.
    pub fn write_value_with<C: Encode<L::Value, N>, const N: usize, K: Sink>(
        self,
        field: &F,
        sink: &mut K,
        name: &'static str,
    ) -> Result<(), K::Error> {
        let encoded = L::states(field, self.0).map(ViaRef::<C, _, N>::new);
        Wrapped::<_>::new(self.0).write(&encoded, sink, name)
    }

    /// For `#[optional(empty_as_null)]`.
    pub fn write_empty_as_null<K: Sink>(
        self,
        field: &F,
        sink: &mut K,
        name: &'static str,
    ) -> Result<(), K::Error>
    where
        L::Value: Serialize,
    {
        let rule = self.0;
        self.write_states(
            field,
            sink,
            name,
            || EmptyText { name, rule },
            |value| Present(NonNull::<_, true>::new(value, Subject::Field(name))),
        )
    }
}

/// Any other type is written as serde's derive writes it, unless it is unspecified.
impl<F> Plain<F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<K: Sink>(self, field: &F, sink: &mut K, name: &'static str) -> Result<(), K::Error>
    where
        F: Serialize,
    {
        if self.presence(field).is_specified() { sink.member(name, field) } else { sink.skip(name) }
    }

    pub fn write_with<C: Encode<F, N>, const N: usize, K: Sink>(
        self,
        field: &F,
        sink: &mut K,
        name: &'static str,
    ) -> Result<(), K::Error> {
        sink.member(name, &ViaRef::<C, _, N>::new(field))
    }
}
