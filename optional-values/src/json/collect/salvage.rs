//! Reading for validation rules: as much as can be built, and what the types showed on the way.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::{Reader, Sign};
use crate::Error;
use crate::json::cursor::Cursor;
use crate::json::{decode, structure};
use crate::wire::channel::{self, Description};

/// What is known of the types that read a body.
#[derive(Default)]
pub(crate) struct Survey {
    /// By path. It lacks what serde reads from its buffers.
    pub(crate) places: BTreeMap<String, Seen>,
    /// Every DTO, wherever it was.
    pub(crate) dtos: Vec<Description>,
    /// The paths that the value had to do without.
    pub(crate) dropped: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    pub(crate) dto: Option<Description>,
    pub(crate) keys: &'static [&'static str],
    /// How many lie around one another here.
    pub(crate) newtypes: usize,
    pub(crate) is_set: bool,
}

/// What can be built in spite of `errors`.
pub(crate) fn read<T: DeserializeOwned>(body: &[u8], errors: &[Error]) -> Option<(T, Survey)> {
    let text = decode::text(body).ok().filter(|text| structure::check(text).is_ok())?;
    let mut survey = Survey::default();
    let mut observe = |path: &str, sign| survey.observe(path, sign);
    let mut reader =
        Reader { known: Some(errors), observer: Some(&mut observe), ..Reader::default() };
    let (value, dtos) = channel::gather(|| reader.value(Cursor::new(&text), PhantomData));
    Some((value.ok()?, Survey { dtos, ..survey }))
}

impl Survey {
    fn observe(&mut self, path: &str, sign: Sign) {
        let seen = self.places.entry(path.into()).or_default();
        match sign {
            // The DTOs that it flattens come later, at the same path.
            Sign::Dto => seen.dto = seen.dto.or_else(channel::latest),
            Sign::Keys(keys) => seen.keys = keys,
            Sign::Newtype => seen.newtypes += 1,
            Sign::List(is_set) => seen.is_set = is_set(),
            Sign::Failed => self.dropped.push(path.into()),
        }
    }
}
