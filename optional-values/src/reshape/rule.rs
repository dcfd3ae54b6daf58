//! A spec, once it has been checked.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use regex::Regex;
use serde_json::Value;

use crate::json::segments::Segment;

pub(super) type Path = Vec<Segment<'static>>;
pub(super) type Function = Arc<dyn Fn(&Value, &Value) -> Result<Value, String> + Send + Sync>;
pub(super) type Recase = fn(&str) -> String;

/// The fields are in the order in which they act.
#[derive(Default)]
pub(super) struct Rule {
    pub(super) when: Option<Box<(Rule, Test)>>,
    pub(super) source: Source,
    /// How many scopes up a path starts.
    pub(super) up: usize,
    pub(super) required: bool,
    pub(super) shape: Option<Shape>,
    pub(super) replace: Option<Rewrite>,
    pub(super) call: Option<Function>,
    pub(super) recase: Option<Recase>,
    pub(super) default: Option<Value>,
}

#[derive(Default)]
pub(super) enum Source {
    #[default]
    Current,
    From(Path),
    Each(Each),
    FirstOf(Vec<Rule>),
    AllOf(Vec<Rule>),
    Index,
    Row,
    Constant(Value),
}

pub(super) struct Each {
    /// The outermost list, and then those inside it.
    pub(super) list: Path,
    pub(super) inner_lists: Vec<Path>,
    pub(super) item: Box<Rule>,
    pub(super) key_by: Option<Path>,
}

pub(super) enum Shape {
    Fields(Vec<(Path, Rule)>),
    Matching(Rewrite),
}

/// A pattern, and what to write for a match.
pub(super) struct Rewrite {
    pub(super) pattern: Regex,
    pub(super) template: String,
}

pub(super) enum Test {
    Equals(Value),
    NotEquals(Value),
    Is(fn(Option<&Value>) -> bool),
}

impl Rule {
    /// Whether its members go into its target one by one, beside those of other rules.
    pub(super) fn spreads(&self) -> bool {
        matches!(self.shape, Some(Shape::Matching(_)))
    }
}
