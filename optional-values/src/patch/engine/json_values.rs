//! `replace_values` on free-form JSON: its own keys are patched, and their values are replaced.

use alloc::string::String;

use serde_json::Value;

use super::{Compare, Comparison, Replace, Strategy};
use crate::json::merge::{Object, members_of_either, new_member};
use crate::wire::inspect::outline;
use crate::{Diff, Error, OptionalValue};

#[derive(Clone, Copy)]
pub struct JsonValues;

#[inline]
fn assign(target: &mut Object, mut patch: Object) {
    target.retain(|key, _| !patch.get(key).is_some_and(Value::is_null));
    patch.retain(|_, value| !value.is_null());
    target.extend(patch);
}

impl Strategy<Object> for JsonValues {
    type Target = Object;

    fn merges(self, _: &Object) -> bool {
        true
    }

    fn stage<'p>(
        self,
        patch: Object,
        _: &Object,
    ) -> Result<impl FnOnce(&mut Object) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(|target: &mut Object| assign(target, patch))
    }

    #[inline]
    fn build(self, mut patch: Object) -> Result<Object, Error> {
        patch.retain(|_, value| !value.is_null());
        Ok(patch)
    }

    #[inline]
    fn compose(self, mut first: Object, second: Object) -> Result<Object, Error> {
        first.extend(second);
        Ok(first)
    }
}

impl Strategy<Value> for JsonValues {
    type Target = Value;

    fn merges(self, patch: &Value) -> bool {
        patch.is_object()
    }

    fn stage<'p>(
        self,
        patch: Value,
        _: &Value,
    ) -> Result<impl FnOnce(&mut Value) + 'p + use<'p>, Error>
    where
        Self: 'p,
    {
        Ok(move |target: &mut Value| match (target, patch) {
            (Value::Object(target), Value::Object(patch)) => assign(target, patch),
            (target, patch) => *target = self.build(patch).unwrap_or_default(),
        })
    }

    #[inline]
    fn build(self, patch: Value) -> Result<Value, Error> {
        if let Value::Object(patch) = patch {
            self.build(patch).map(Value::Object)
        } else {
            Ok(patch)
        }
    }

    #[inline]
    fn compose(self, first: Value, second: Value) -> Result<Value, Error> {
        match (first, second) {
            (Value::Object(first), Value::Object(second)) => {
                self.compose(first, second).map(Value::Object)
            }
            (first, second) => crate::json::compose(first, second),
        }
    }
}

impl Compare<Object> for JsonValues {
    type Target = Object;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&Object>,
        new: &Object,
        comparison: &mut Comparison<PATCH>,
    ) -> Object {
        let (mut patch, empty) = (Object::new(), Object::new());
        for (key, old, new) in members_of_either(old.unwrap_or(&empty), new) {
            let (start, state) = (comparison.mark(), OptionalValue::unspecified_if_none);
            let change = comparison.states(Replace.outlined(outline), state(old), state(new));
            if let Some(Err(error)) = change.value().filter(|value| value.is_null()).map(new_member)
            {
                comparison.fail(error);
            }
            if comparison.locate(start, || String::from(key).into()) {
                patch.insert(key.into(), change.into_value().unwrap_or_default());
            }
        }
        patch
    }
}

impl Compare<Value> for JsonValues {
    type Target = Value;

    fn compare<const PATCH: bool>(
        self,
        old: Option<&Value>,
        new: &Value,
        comparison: &mut Comparison<PATCH>,
    ) -> Value {
        let Value::Object(members) = new else { return new.__compare(old, comparison) };
        let object = |old, comparison: &mut _| {
            <Self as Compare<Object>>::compare(self, old, members, comparison)
        };
        Value::Object(match old.map(Value::as_object) {
            Some(None) => comparison.other_variant(|comparison| object(None, comparison)),
            old => object(old.flatten(), comparison),
        })
    }
}
