//! Building a value from a bad body, so that validation rules can still run on its good parts.
//!
//! # Design
//!
//! **The problem.** A response should list the broken rules together with the other mistakes of a
//! body. But rules run on a value, and a bad body gives none. Also, a validator reports a field by
//! its Rust name, and the client knows only its wire name. One more reading solves both: it builds a
//! value, and records in a [`Survey`] which type read each place.
//!
//! **An example.** `Update` is a DTO with `age: OptionalValue<u8>` and `home: OptionalValue<Address>`.
//! `Address` is a DTO in camel case, and a rule says that its `post_code` has five characters. The
//! body is `{"age":"old","home":{"postCode":"1"}}`.
//!
//! 1. `json::read_all` finds one error, at `age`. `web::rules` passes it to [`read`].
//! 2. [`read`] calls `channel::gather`, which opens an empty list in a thread-local variable.
//! 3. `Update` starts to read. It pushes its description, which has its Rust names and wire names,
//!    onto that list. Then it sends the reader `Request::Introduce`. A request cannot carry a
//!    `&'static` reference through serde's traits, which is why the list exists.
//! 4. The reader passes that on to the survey as `Sign::Dto`. The survey takes the last description
//!    from the list, and notes it for the current place, which is the root.
//! 5. `age` is left out, because it has an error. `Address` introduces itself as `Update` did, and is
//!    noted for the place `home`. The result is an `Update` whose `age` is unspecified.
//! 6. The rules run on that value, and one fails at `home.post_code`.
//! 7. `web::rules` follows that path through the body, one step at a time. At `home`, the
//!    description of `Address` turns `post_code` into `postCode`.
//! 8. The client gets two errors: at `age`, and at `home.postCode`.
//!
//! A DTO that serde reads from its own buffer, as under `flatten`, cannot reach the reader. It still
//! gets onto the list, so the survey knows that it was there, but not where. That is enough to keep
//! its secrets out of the messages.

use core::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::survey::Survey;
use super::{Job, Reader};
use crate::Error;
use crate::json::cursor::Cursor;
use crate::json::{decode, structure};
use crate::wire::channel;

/// Builds as much of a `T` as it can, leaving out the members that have `errors`.
pub(crate) fn read<T: DeserializeOwned>(body: &[u8], errors: &[Error]) -> (Option<T>, Survey) {
    let mut survey = Survey::default();
    let Some(text) = decode::text(body).ok().filter(|text| structure::check(text).is_ok()) else {
        return (None, survey);
    };
    let mut observe = |path: &str, sign| survey.observe(path, sign);
    let mut reader = Reader::new(Job::Salvage { errors, observer: Some(&mut observe) });
    let (value, dtos) = channel::gather(|| reader.value(Cursor::new(&text), PhantomData));
    survey.dtos = dtos;
    (value.ok(), survey)
}
