//! Free-form JSON is its own patch.

use alloc::string::String;

use serde_json::{Map, Value};

use super::log::Log;
use super::{Diff, Patch, Patchable};
use crate::json::merge;
use crate::{Error, Presence};

impl Patch for Value {
    type Target = Self;

    fn compose(self, later: Self) -> Result<Self, Error> {
        merge::compose(self, later)
    }

    fn __stage<'p>(self, _: &Self) -> Result<impl FnOnce(&mut Self) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(|target: &mut Self| merge::merge(target, self))
    }

    fn __build(self) -> Result<Self, Error> {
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
    fn diff(&self, new: &Self) -> Result<Self, Error> {
        merge::diff(self, new)
    }

    fn __diff(&self, new: &Self) -> Result<Option<Self>, Error> {
        merge::diff_member(Some(self), new)
    }

    fn __whole(&self) -> Result<Self, Error> {
        merge::new_member(self)
    }

    fn __log_changes(&self, new: &Self, log: &mut Log) {
        match (self, new) {
            (Self::Object(old), Self::Object(new)) => old.__log_changes(new, log),
            _ if self == new => {}
            _ => log.record(presence(Some(self)), presence(Some(new))),
        }
    }
}

impl Patch for Map<String, Value> {
    type Target = Self;

    fn compose(self, later: Self) -> Result<Self, Error> {
        merge::compose_objects(self, later)
    }

    fn __stage<'p>(self, _: &Self) -> Result<impl FnOnce(&mut Self) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(|target: &mut Self| merge::merge_objects(target, self))
    }

    fn __build(self) -> Result<Self, Error> {
        let mut built = Self::new();
        merge::merge_objects(&mut built, self);
        Ok(built)
    }
}

impl Patchable for Map<String, Value> {
    type Patch = Self;
}

impl Diff for Map<String, Value> {
    fn diff(&self, new: &Self) -> Result<Self, Error> {
        merge::diff_objects(self, new)
    }

    fn __diff(&self, new: &Self) -> Result<Option<Self>, Error> {
        Ok(Some(self.diff(new)?).filter(|patch| !patch.is_empty()))
    }

    fn __whole(&self) -> Result<Self, Error> {
        Self::new().diff(self)
    }

    fn __log_changes(&self, new: &Self, log: &mut Log) {
        for (key, old, new) in merge::members_of_either(self, new) {
            log.under(Some(key), |log| match (old, new) {
                (Some(old), Some(new)) => old.__log_changes(new, log),
                _ => log.record(presence(old), presence(new)),
            });
        }
    }
}

fn presence(member: Option<&Value>) -> Presence {
    member.map_or(Presence::Unspecified, crate::wire::presence_of)
}
