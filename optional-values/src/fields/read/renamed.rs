//! Errors inside a flattened field whose codec changes its keys.
//!
//! Under `with_prefix!`, a DTO is given `email` when the client sent `billing_email`, and its error
//! names `email`. The key that was sent is the last one that the codec has read.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell;

use serde::de;

use crate::ErrorKind;
use crate::wire::watch::Watch;
use crate::wire::wording;

#[derive(Default)]
pub(super) struct LastKey<'de>(Cell<Cow<'de, str>>);

impl<'de> Watch<'de> for &LastKey<'de> {
    fn text(self, key: &str) {
        self.0.set(String::from(key).into());
    }

    fn borrowed(self, key: &'de str) {
        self.0.set(key.into());
    }
}

impl LastKey<'_> {
    /// Rewrites `error` to name the key that was sent, in place of the inner name that is a part of
    /// that key.
    #[cold]
    pub(super) fn rename<E: de::Error>(&self, error: E) -> E {
        let (key, message) = (self.0.take(), error.to_string());
        let name = match (wording::split_inside(&message), wording::recognise(&message)) {
            (Some((name, _)), _) => Some(name),
            // A missing field has no key that was sent.
            (None, (kind, name)) => name.filter(|_| kind != ErrorKind::MissingField),
        };
        match name.filter(|name| key != *name && key.contains(name)) {
            Some(name) => E::custom(message.replacen(&format!("`{name}`"), &format!("`{key}`"), 1)),
            None => error,
        }
    }
}
