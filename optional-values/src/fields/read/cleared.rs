//! Deciding what a `None` from a `#[serde(with)]` function means.
//!
//! Such a function can return `None` for any input, even a bad one. We take `None` for null, which
//! clears the field, unless it is certain that the function swallowed an error.

use alloc::format;
use alloc::string::{String, ToString};
use core::cell::Cell;
use core::fmt::Display;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer};

use crate::OptionalValue::{self, Null, Unspecified};
use crate::fields::codec::Via;
use crate::fields::kind::{Lens, Rule};
use crate::fields::probe::Outliner;
use crate::wire::outline::Outline;
use crate::wire::watch::{Watch, Watched};

pub(super) struct Cleared<S, V, L> {
    pub(super) seed: S,
    pub(super) outliner: Outliner<V>,
    pub(super) name: &'static str,
    pub(super) rule: Rule,
    /// The codec is known to swallow errors, and it buffers its input, so we cannot see them
    /// happen.
    pub(super) hides_errors: bool,
    pub(super) lens: PhantomData<L>,
}

impl<'de, S, C, F, const N: usize, L> DeserializeSeed<'de> for Cleared<S, Via<C, F, N>, L>
where
    S: DeserializeSeed<'de, Value = Via<C, F, N>>,
    L: Lens<F>,
{
    type Value = OptionalValue<L::Value>;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<Self::Value, D::Error> {
        let notes = Notes { keeps_text: self.hides_errors, ..Notes::default() };
        let field = self.seed.deserialize(Watched(from, &notes))?;
        let (is_null, error) = (notes.is_null.get(), notes.error.take());
        if L::states(&field.0, self.rule).is_null()
            && !is_null
            && (error.is_some() || self.hides_errors)
            && !spells_null((self.outliner)(&field), notes.text.take().as_deref(), error.as_deref())
        {
            let problem = format!("invalid value for `{}`: only null clears it", self.name);
            return Err(de::Error::custom(problem));
        }
        if is_null && self.rule == Rule::IgnoresNull {
            return Ok(Unspecified);
        }
        // The key was sent, so a `None` means null.
        Ok(match L::into_states(field.0, Rule::Required) {
            Unspecified if L::LOSES_NULL && is_null => Null,
            states => states,
        })
    }
}

/// Whether the input is null, or is what this codec writes for null. If the format refused the
/// input, only the error's text shows what it was.
#[cold]
fn spells_null(written: Option<Outline>, sent: Option<&str>, error: Option<&str>) -> bool {
    let refused = error.and_then(|error| error.split_once("invalid type: ")).unwrap_or_default().1;
    // A codec that only reads cannot show how it spells null. By custom, that is the empty string.
    let spelling = match written {
        None => Some(String::new()).filter(|_| error.is_none()),
        Some(written) => written.into_name(),
    };
    ["null", "unit value", "Option value"].iter().any(|null| refused.starts_with(null))
        || spelling
            .is_some_and(|it| refused.starts_with(&format!("string {it:?}")) || Some(&*it) == sent)
}

#[derive(Default)]
struct Notes {
    is_null: Cell<bool>,
    keeps_text: bool,
    text: Cell<Option<String>>,
    error: Cell<Option<String>>,
}

impl Watch<'_> for &Notes {
    fn null(self) {
        self.is_null.set(true);
    }

    fn scalar(self, value: &dyn Display) {
        self.text.set(self.keeps_text.then(|| value.to_string()));
    }

    fn failed(self, error: &dyn Display) {
        self.error.set(Some(error.to_string()));
    }
}
