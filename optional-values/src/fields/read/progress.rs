//! Going through the members of an object. Under the collecting reader, this continues after an
//! error.

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, IgnoredAny, MapAccess};

use super::keys::KeyFilter;
use super::members::ReadFields;
use crate::OptionalValue;
use crate::wire::channel::{Request, go_on, raise};

/// An object that is being read. Only under a reader that collects errors does it get past one.
pub struct Progress<'a, A> {
    pub(super) map: &'a mut A,
    /// The fields that were sent with a bad value, and so are not missing.
    failed: Vec<usize>,
    /// A required field has no value, so the struct cannot be built.
    pub(super) has_gaps: bool,
}

impl<'a, 'de, A: MapAccess<'de>> Progress<'a, A> {
    #[inline]
    pub fn new(map: &'a mut A) -> Self {
        Self { map, failed: Vec::new(), has_gaps: false }
    }

    /// Calls `read` with the position of each known key, and skips or refuses the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_members<T: ReadFields<'de>>(
        &mut self,
        read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
    ) -> Result<(), A::Error> {
        // If nothing is flattened, no key passes the filter. So the first call reads the whole
        // object.
        let mut others = self.others::<T>(read);
        while let Err(error) = others.next_key_seed(PhantomData::<IgnoredAny>) {
            go_on::<A>(error)?;
        }
        Ok(())
    }

    /// The members that belong to flattened fields. `T`'s own are passed to `read` on the way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn others<T: ReadFields<'de>>(
        &mut self,
        mut read: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
    ) -> impl MapAccess<'de, Error = A::Error> {
        let failed = &mut self.failed;
        KeyFilter::<T, _, _>::new(self.map, None, move |position, map: &mut A| {
            read(position, map).or_else(|error| go_on::<A>(error).map(|()| failed.push(position)))
        })
    }

    /// Deals with a required field that has no value.
    #[inline]
    pub(super) fn lacks(&mut self, position: usize, error: A::Error) -> Result<(), A::Error> {
        if self.failed.contains(&position) { Ok(()) } else { go_on::<A>(raise(self.map, error)) }
    }

    /// A made-up value for a required field that has none, so that validation rules can run on the
    /// other fields.
    pub(super) fn blank<F: Deserialize<'de>>(&mut self) -> OptionalValue<F> {
        while Request::Blank.send(self.map).is_ok() {
            if let Ok(blank) = self.map.next_value::<F>() {
                return blank.into();
            }
        }
        self.has_gaps = true;
        OptionalValue::Unspecified
    }

    /// Fails unless the struct can be built.
    #[inline]
    pub fn conclude(&self) -> Result<(), A::Error> {
        if self.has_gaps { Err(de::Error::custom("lacks a required field")) } else { Ok(()) }
    }
}
