//! A codec for a whole field can answer `None` to anything. Only a null may clear the field.

use alloc::string::String;
use core::marker::PhantomData;

use serde::de::{self, DeserializeSeed, Deserializer};

use crate::OptionalValue::{self, Null, Unspecified};
use crate::fields::codec::Via;
use crate::fields::kind::{Lens, Rule};
use crate::fields::probe::Outliner;
use crate::wire::outline::Outline;
use crate::wire::record;

pub(super) struct Cleared<S, V, L> {
    pub(super) seed: S,
    pub(super) outliner: Outliner<V>,
    pub(super) name: &'static str,
    pub(super) rule: Rule,
    pub(super) lens: PhantomData<L>,
}

impl<'de, S, C, F, const N: usize, L> DeserializeSeed<'de> for Cleared<S, Via<C, F, N>, L>
where
    S: DeserializeSeed<'de, Value = Via<C, F, N>>,
    L: Lens<F>,
{
    type Value = OptionalValue<L::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        let (field, sent) = record::read::<record::One, _, _>(self.seed, deserializer, true)?;
        if L::states(&field.0, self.rule).is_null() && sent != Outline::Null {
            // A codec that only reads cannot show how it spells null. Empty text is the custom.
            let spelling = (self.outliner)(&field).unwrap_or(Outline::Scalar(String::new()));
            if sent != spelling {
                let problem =
                    format_args!("invalid value for `{}`: only null clears it", self.name);
                return Err(de::Error::custom(problem));
            }
        }
        // The key is there, so a `None` is a null.
        Ok(match L::into_states(field.0, Rule::Required) {
            Unspecified if L::LOSES_NULL && sent == Outline::Null => Null,
            states => states,
        })
    }
}
