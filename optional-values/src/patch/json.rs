//! Free-form JSON is its own patch.

use alloc::string::String;

use serde_json::{Map, Value};

use super::engine::Comparison;
use super::{Diff, Patch, Patchable};
use crate::json::merge;
use crate::{Error, Presence};

impl Patch for Value {
    type Target = Self;

    #[inline]
    fn compose(self, later: Self) -> Result<Self, Error> {
        merge::compose(self, later)
    }

    fn __stage<'p>(self, _: &Self) -> Result<impl FnOnce(&mut Self) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(|target: &mut Self| merge::merge(target, self))
    }

    #[inline]
    fn create(self) -> Result<Self, Error> {
        let mut built = Self::Null;
        merge::merge(&mut built, self);
        Ok(built)
    }

    fn __merges(&self) -> bool {
        self.is_object()
    }
}

impl Patchable for Value {
    type Patch = Self;
}

impl Diff for Value {
    #[inline]
    fn diff(&self, new: &Self) -> Result<Self, Error> {
        merge::diff(self, new)
    }

    fn __compare<const PATCH: bool>(
        &self,
        old: Option<&Self>,
        comparison: &mut Comparison<PATCH>,
    ) -> Self {
        match (old, self) {
            (Some(Self::Object(old)), Self::Object(new)) => {
                new.__compare(Some(old), comparison).into()
            }
            _ if old == Some(self) => self.clone(),
            _ => {
                comparison.record(presence(old), presence(Some(self)));
                if !PATCH {
                    return Self::Null;
                }
                merge::new_member(self).unwrap_or_else(|error| {
                    comparison.fail(error);
                    self.clone()
                })
            }
        }
    }
}

impl Patch for Map<String, Value> {
    type Target = Self;

    #[inline]
    fn compose(self, later: Self) -> Result<Self, Error> {
        merge::compose_objects(self, later)
    }

    fn __stage<'p>(self, _: &Self) -> Result<impl FnOnce(&mut Self) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(|target: &mut Self| merge::merge_objects(target, self))
    }

    #[inline]
    fn create(self) -> Result<Self, Error> {
        let mut built = Self::new();
        merge::merge_objects(&mut built, self);
        Ok(built)
    }
}

impl Patchable for Map<String, Value> {
    type Patch = Self;
}

impl Diff for Map<String, Value> {
    fn __compare<const PATCH: bool>(
        &self,
        old: Option<&Self>,
        comparison: &mut Comparison<PATCH>,
    ) -> Self {
        let (mut patch, empty) = (Self::new(), Self::new());
        for (key, old, new) in merge::members_of_either(old.unwrap_or(&empty), self) {
            let start = comparison.mark();
            let change = match new {
                Some(_) if new == old && !old.is_some_and(Value::is_object) => continue,
                Some(new) => new.__compare(old, comparison),
                None => {
                    comparison.record(presence(old), Presence::Unspecified);
                    Value::Null
                }
            };
            if comparison.locate(start, || String::from(key).into()) {
                patch.insert(key.into(), change);
            }
        }
        patch
    }
}

fn presence(member: Option<&Value>) -> Presence {
    member.map_or(Presence::Unspecified, crate::wire::presence_of)
}
