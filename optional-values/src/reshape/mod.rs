//! From one JSON shape to another, with absent kept absent and null kept null.

mod recase;
mod rule;
mod run;
mod spec;

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use core::fmt::{self, Display};

use serde::{Deserialize, Deserializer, de};
use serde_json::Value;

use self::rule::{Function, Rule};
use crate::json::lookup::in_three_states;
use crate::{Error, OptionalValue};

/// A checked spec, ready to be applied any number of times, from any thread.
///
/// ```
/// use optional_values::Mapping;
/// use serde_json::json;
///
/// let mapping = Mapping::new(&json!({
///     "version": 1,
///     "fields": {"name": "Name", "contact.zip": "Zip", "contact.city": "City"},
/// }))?;
/// let patch = mapping.apply(&json!({"Zip": null}))?;
/// assert_eq!(patch, json!({"contact": {"zip": null}}).into());
/// # Ok::<(), optional_values::Error>(())
/// ```
///
/// The spec is plain data, so any serde format can hold it: load it as a `serde_json::Value`, or,
/// if it calls no function, straight into a `Mapping`.
#[doc = include_str!("spec.md")]
#[derive(Clone)]
pub struct Mapping {
    root: Arc<Rule>,
    max_rows: usize,
}

impl Mapping {
    /// How many list items one [`apply`](Self::apply) may visit, unless
    /// [`max_rows`](MappingBuilder::max_rows) says otherwise.
    pub const DEFAULT_MAX_ROWS: usize = 100_000;

    /// Checks a spec that calls no function.
    ///
    /// # Errors
    ///
    /// As [`MappingBuilder::build`].
    pub fn new(spec: &Value) -> Result<Self, Error> {
        Self::builder().build(spec)
    }

    /// Starts a mapping with functions, or with another limit.
    #[must_use]
    pub fn builder() -> MappingBuilder {
        MappingBuilder { functions: BTreeMap::new(), max_rows: Self::DEFAULT_MAX_ROWS }
    }

    /// Reshapes `source`. The result has three states, as any member of it has: a spec that fans
    /// out an absent list gives Unspecified, and not an empty list.
    ///
    /// # Errors
    ///
    /// If a required source is absent, a value has the wrong type for its rule, a function fails,
    /// or there are too many rows; the path is in the source. If two keys collide, it is in the
    /// object that was being built.
    pub fn apply(&self, source: &Value) -> Result<OptionalValue<Value>, Error> {
        run::apply(&self.root, source, self.max_rows).map(in_three_states)
    }
}

impl<'de> Deserialize<'de> for Mapping {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl fmt::Debug for Mapping {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Mapping").field("max_rows", &self.max_rows).finish_non_exhaustive()
    }
}

/// The functions that a spec may call, and the limit on rows.
///
/// ```
/// use optional_values::Mapping;
/// use serde_json::json;
///
/// let mapping = Mapping::builder()
///     .function("lower", |value, _| value.as_str().map(|text| json!(text.to_lowercase())).ok_or("is not text"))
///     .build(&json!({"version": 1, "fields": {"login": {"from": "Name", "call": "lower"}}}))?;
/// assert_eq!(mapping.apply(&json!({"Name": "ADA"}))?, json!({"login": "ada"}).into());
/// assert_eq!(mapping.apply(&json!({"Name": 7})).unwrap_err().to_string(), "Name: is not text");
/// # Ok::<(), optional_values::Error>(())
/// ```
#[derive(Clone)]
pub struct MappingBuilder {
    functions: BTreeMap<String, Function>,
    max_rows: usize,
}

impl MappingBuilder {
    /// Registers a function for `call`. It gets the rule's value, never a null, and the whole
    /// source.
    #[must_use]
    pub fn function<E: Display>(
        mut self,
        name: impl Into<String>,
        function: impl Fn(&Value, &Value) -> Result<Value, E> + Send + Sync + 'static,
    ) -> Self {
        let erased = move |value: &Value, source: &Value| {
            function(value, source).map_err(|error| error.to_string())
        };
        self.functions.insert(name.into(), Arc::new(erased));
        self
    }

    /// Sets how many list items one `apply` may visit, at all levels of every `each` together.
    #[must_use]
    pub fn max_rows(mut self, limit: usize) -> Self {
        self.max_rows = limit;
        self
    }

    /// Checks a spec.
    ///
    /// # Errors
    ///
    /// If it has another version, an unknown key or function, a bad path or pattern, targets that
    /// conflict, or rules nested more than 32 deep. The error's path points into the spec.
    pub fn build(&self, spec: &Value) -> Result<Mapping, Error> {
        Ok(Mapping { root: Arc::new(spec::check(spec, &self.functions)?), max_rows: self.max_rows })
    }
}

impl fmt::Debug for MappingBuilder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("MappingBuilder")
            .field("functions", &self.functions.keys())
            .field("max_rows", &self.max_rows)
            .finish()
    }
}
