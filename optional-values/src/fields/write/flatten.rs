//! Writing a flattened field.

use serde::ser::{self, SerializeMap};
use serde::{Serialize, Serializer};

use crate::fields::partial::Flattened;
use crate::fields::read::Flat;
use crate::wire::stub_methods;

/// Refuses to write a flattened map that holds the key of another field. Whoever read the result
/// would take the entry for that field.
pub fn refuse_taken_keys<F: Flattened, E: ser::Error>(
    flattened: &F,
    taken: &[&str],
) -> Result<(), E> {
    match flattened
        .members()
        .find(|(name, presence)| presence.is_specified() && taken.contains(name))
    {
        Some((name, _)) => Err(E::custom(format_args!(
            "the flattened member `{name}` has the name of another field"
        ))),
        None => Ok(()),
    }
}

/// Adds the members of `value` to a map that is being written.
pub(super) fn write_into<M: SerializeMap>(
    map: &mut M,
    value: &impl Serialize,
) -> Result<(), M::Error> {
    Flat { field: value, rest: () }.serialize(Splice(map))
}

/// A serializer that answers [`Flat`]'s request for a new map with a map that is already open.
struct Splice<'a, M>(&'a mut M);

fn not_a_map<T, E: ser::Error>() -> Result<T, E> {
    Err(E::custom("can only flatten structs and maps"))
}

impl<M: SerializeMap> Serializer for Splice<'_, M> {
    type Ok = ();
    type Error = M::Error;
    type SerializeMap = Self;

    fn serialize_map(self, _: Option<usize>) -> Result<Self, M::Error> {
        Ok(self)
    }

    stub_methods!(scalars_but_text => not_a_map());
    stub_methods!(compounds_but_maps => not_a_map());
    stub_methods! {
        not_a_map();
        serialize_str(&str) -> Ok, serialize_none() -> Ok,
        serialize_unit() -> Ok, serialize_unit_struct(&'static str) -> Ok,
        serialize_some<T>(&T) -> Ok, serialize_newtype_struct<T>(&'static str, &T) -> Ok,
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> Ok
    }
}

impl<M: SerializeMap> SerializeMap for Splice<'_, M> {
    type Ok = ();
    type Error = M::Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, key: &T) -> Result<(), M::Error> {
        self.0.serialize_key(key)
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<(), M::Error> {
        self.0.serialize_value(value)
    }

    fn serialize_entry<K: ?Sized + Serialize, V: ?Sized + Serialize>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<(), M::Error> {
        self.0.serialize_entry(key, value)
    }

    fn end(self) -> Result<(), M::Error> {
        Ok(())
    }
}
