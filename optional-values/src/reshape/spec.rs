//! Checking a spec. Every error's path points into it.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use regex::{Regex, RegexBuilder};
use serde_json::Value;

use super::recase::CASES;
use super::rule::{Each, Function, Path, Rewrite, Rule, Shape, Source, Test};
use crate::json::flatten::Assembly;
use crate::json::segments;
use crate::{Error, ErrorKind};

const VERSION: u64 = 1;
const MAX_NESTING: usize = 32;
const MAX_PATTERN_BYTES: usize = 2 << 20;

type IsInState = fn(Option<&Value>) -> bool;

const STATES: [(&str, IsInState); 4] = [
    ("absent", |value| value.is_none()),
    ("null", |value| value.is_some_and(Value::is_null)),
    ("value", |value| value.is_some_and(|value| !value.is_null())),
    ("specified", |value| value.is_some()),
];

pub(super) fn check(spec: &Value, functions: &BTreeMap<String, Function>) -> Result<Rule, Error> {
    let mut keys = UnreadKeys::of(spec)?;
    if keys.0.remove("version").and_then(Value::as_u64) != Some(VERSION) {
        return Err(invalid(format_args!(
            "must be {VERSION}, the one format that this release reads"
        ))
        .under("version"));
    }
    Context { functions, nesting: 0, scopes: 0, outside_lists: None }.rule_from(keys)
}

fn invalid(problem: impl Display) -> Error {
    Error::new(ErrorKind::InvalidSpec, problem)
}

/// The members of an object that have not been read yet.
struct UnreadKeys<'a>(BTreeMap<&'a str, &'a Value>);

impl<'a> UnreadKeys<'a> {
    fn of(spec: &'a Value) -> Result<Self, Error> {
        let object = spec.as_object().ok_or_else(|| invalid("must be an object"))?;
        Ok(Self(object.iter().map(|(key, value)| (key.as_str(), value)).collect()))
    }

    fn take<T>(
        &mut self,
        key: &str,
        read: impl FnOnce(&'a Value) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.0.remove(key).map(read).transpose().map_err(|error| error.under(key))
    }

    fn need<T>(
        &mut self,
        key: &str,
        read: impl FnOnce(&'a Value) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.take(key, read)?.ok_or_else(|| invalid("is missing").under(key))
    }

    /// Which of the keys `choices` the object has, if any. Having two is an error.
    fn one_of(&self, choices: &[&'static str]) -> Result<Option<&'static str>, Error> {
        let mut present = choices.iter().filter(|key| self.0.contains_key(**key));
        match (present.next(), present.next()) {
            (Some(first), Some(second)) => {
                Err(invalid(format_args!("cannot be used with `{first}`")).under(second))
            }
            (only, _) => Ok(only.copied()),
        }
    }

    fn finish(self) -> Result<(), Error> {
        self.0.keys().next().map_or(Ok(()), |key| {
            Err(invalid("is unknown, or has no meaning in this rule").under(key))
        })
    }
}

/// What is known about the place of a rule.
#[derive(Clone, Copy)]
struct Context<'a> {
    functions: &'a BTreeMap<String, Function>,
    nesting: usize,
    /// How many scopes lie above the current one.
    scopes: usize,
    /// How many of them lie outside the outermost list, if there is one.
    outside_lists: Option<usize>,
}

impl Context<'_> {
    fn rule(self, spec: &Value) -> Result<Rule, Error> {
        match spec {
            Value::String(_) => Ok(Rule { source: Source::From(path(spec)?), ..Rule::default() }),
            Value::Object(_) => self.rule_from(UnreadKeys::of(spec)?),
            _ => Err(invalid("a rule is a path or an object")),
        }
    }

    fn rule_from(mut self, mut keys: UnreadKeys<'_>) -> Result<Rule, Error> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(invalid(format_args!("rules may be nested at most {MAX_NESTING} deep")));
        }
        keys.one_of(&["required", "default"])?;
        let mut rule = Rule {
            when: keys.take("when", |spec| self.condition(spec).map(Box::new))?,
            source: self.source(&mut keys)?,
            required: keys.take("required", boolean)?.unwrap_or(false),
            replace: keys.take("replace", replacement)?,
            call: keys.take("call", |name| self.function(name))?,
            recase: keys.take("recase", |name| choice(name, &CASES))?,
            default: keys.0.remove("default").cloned(),
            ..Rule::default()
        };
        if let Source::From(_) | Source::Each(_) | Source::Index = rule.source {
            let levels = |scope| match self.levels_up(scope)? {
                up if matches!(rule.source, Source::Index) && !self.is_in_list(up) => {
                    Err(invalid("is not an item of a list"))
                }
                up => Ok(up),
            };
            rule.up = keys.take("scope", levels)?.unwrap_or(0);
        }
        rule.shape = match rule.source {
            Source::Current => self.shape(&mut keys)?,
            Source::From(_) => Self { scopes: self.scopes + 1, ..self }.shape(&mut keys)?,
            _ => None,
        };
        keys.finish().map(|()| rule)
    }

    fn source(self, keys: &mut UnreadKeys<'_>) -> Result<Source, Error> {
        let rules = |spec| list(spec, |spec| self.rule(spec));
        match keys.one_of(&["from", "each", "first_of", "all_of", "index", "row", "value"])? {
            None => Ok(Source::Current),
            Some("from") => keys.need("from", path).map(Source::From),
            Some("each") => self.each(keys).map(Source::Each),
            Some("first_of") => keys.need("first_of", rules).map(Source::FirstOf),
            Some("all_of") => keys.need("all_of", rules).map(Source::AllOf),
            Some(number @ ("index" | "row")) => {
                keys.need(number, |flag| match (boolean(flag)?, self.is_in_list(0)) {
                    (true, true) => Ok(if number == "row" { Source::Row } else { Source::Index }),
                    _ => Err(invalid("must be `true`, in the `item` of an `each`")),
                })
            }
            Some(constant) => keys.need(constant, |value| Ok(Source::Constant(value.clone()))),
        }
    }

    fn each(self, keys: &mut UnreadKeys<'_>) -> Result<Each, Error> {
        let mut lists = keys.need("each", |spec| match spec {
            Value::Array(paths) if paths.len() > MAX_NESTING => {
                Err(invalid(format_args!("may have at most {MAX_NESTING} levels")))
            }
            Value::Array(_) => list(spec, path),
            _ => Ok(Vec::from([path(spec)?])),
        })?;
        let inside = Self {
            scopes: self.scopes + lists.len(),
            outside_lists: self.outside_lists.or(Some(self.scopes)),
            ..self
        };
        let item = keys.take("item", |spec| inside.rule(spec))?.unwrap_or_default();
        Ok(Each {
            list: lists.remove(0),
            inner_lists: lists,
            item: Box::new(item),
            key_by: keys.take("key_by", path)?,
        })
    }

    fn shape(self, keys: &mut UnreadKeys<'_>) -> Result<Option<Shape>, Error> {
        if keys.one_of(&["fields", "matching"])? != Some("matching") {
            return keys.take("fields", |spec| self.fields(spec).map(Shape::Fields));
        }
        let pattern = keys.need("matching", |spec| {
            // Checked alone first, so that `a)|(b` cannot escape the anchors.
            let alone = regex(text(spec)?)?;
            regex(&format!("^(?:{alone})$"))
        })?;
        let template =
            keys.take("rename", |spec| template(spec, &pattern))?.unwrap_or_else(|| "$0".into());
        Ok(Some(Shape::Matching(Rewrite { pattern, template })))
    }

    fn fields(self, spec: &Value) -> Result<Vec<(Path, Rule)>, Error> {
        let members = spec.as_object().ok_or_else(|| invalid("must be an object of rules"))?;
        let field = |(target, spec): (&String, _)| {
            let field = owned_path(target).and_then(|path| Ok((path, self.rule(spec)?)));
            field.map_err(|error| error.under(target))
        };
        let fields = members.iter().map(field).collect::<Result<Vec<_>, _>>()?;

        // Build the result once, as if every source were present. If that fails, the targets
        // conflict for any source.
        let mut fixed = Assembly::with_capacity(fields.len());
        for (target, _) in fields.iter().filter(|(_, rule)| !rule.spreads()) {
            fixed.add(target.clone(), Value::Null);
        }
        fixed.finish().map_err(|error| invalid(error.message()).under(error.path()))?;
        Ok(fields)
    }

    fn condition(self, spec: &Value) -> Result<(Rule, Test), Error> {
        let Ok(mut keys) = UnreadKeys::of(spec) else {
            return Ok((self.rule(spec)?, Test::Equals(true.into())));
        };
        let test = match keys.one_of(&["equals", "not_equals", "is"])? {
            None => Test::Equals(true.into()),
            Some("is") => keys.need("is", |state| choice(state, &STATES).map(Test::Is))?,
            Some("equals") => keys.need("equals", |value| Ok(Test::Equals(value.clone())))?,
            Some(not_equals) => {
                keys.need(not_equals, |value| Ok(Test::NotEquals(value.clone())))?
            }
        };
        Ok((self.rule_from(keys)?, test))
    }

    fn is_in_list(self, levels_up: usize) -> bool {
        self.outside_lists.is_some_and(|outside| self.scopes - levels_up > outside)
    }

    fn levels_up(self, scope: &Value) -> Result<usize, Error> {
        let levels = match scope.as_str() {
            Some("root") => Some(self.scopes),
            Some("parent") => Some(1),
            _ => scope.as_u64().and_then(|levels| levels.try_into().ok()),
        };
        match levels {
            Some(levels) if levels <= self.scopes => Ok(levels),
            Some(_) => Err(invalid("lies above the root")),
            None => Err(invalid(r#"must be "root", "parent" or a number of levels"#)),
        }
    }

    fn function(self, name: &Value) -> Result<Function, Error> {
        let name = text(name)?;
        self.functions
            .get(name)
            .cloned()
            .ok_or_else(|| invalid(format_args!("no function `{name}` is registered")))
    }
}

fn text(spec: &Value) -> Result<&str, Error> {
    spec.as_str().ok_or_else(|| invalid("must be a string"))
}

fn boolean(spec: &Value) -> Result<bool, Error> {
    spec.as_bool().ok_or_else(|| invalid("must be `true` or `false`"))
}

fn path(spec: &Value) -> Result<Path, Error> {
    owned_path(text(spec)?)
}

fn owned_path(text: &str) -> Result<Path, Error> {
    let segments = segments::parse(text).map_err(|error| invalid(error.message()))?;
    Ok(segments.into_iter().map(segments::Segment::into_owned).collect())
}

fn list<T>(spec: &Value, read: impl Fn(&Value) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    let items = spec
        .as_array()
        .filter(|items| !items.is_empty())
        .ok_or_else(|| invalid("must be a list that is not empty"))?;
    items
        .iter()
        .enumerate()
        .map(|(index, item)| read(item).map_err(|error| error.under_path(&index.to_string())))
        .collect()
}

fn choice<T: Copy>(spec: &Value, choices: &[(&str, T)]) -> Result<T, Error> {
    choices.iter().find(|(name, _)| spec == name).map(|&(_, chosen)| chosen).ok_or_else(|| {
        invalid(format_args!(
            "must be one of {:?}",
            choices.iter().map(|(name, _)| name).collect::<Vec<_>>()
        ))
    })
}

fn regex(pattern: &str) -> Result<Regex, Error> {
    RegexBuilder::new(pattern).size_limit(MAX_PATTERN_BYTES).build().map_err(invalid)
}

fn replacement(spec: &Value) -> Result<Rewrite, Error> {
    let mut keys = UnreadKeys::of(spec)?;
    let pattern = keys.need("find", |spec| regex(text(spec)?))?;
    let template = keys.need("with", |spec| template(spec, &pattern))?;
    keys.finish().map(|()| Rewrite { pattern, template })
}

/// A reference to a group that is not there would silently expand to nothing, as `$1kg` does.
fn template(spec: &Value, pattern: &Regex) -> Result<String, Error> {
    let template = text(spec)?;
    let has_group = |name: &str| match name.parse::<usize>() {
        Ok(number) => number < pattern.captures_len(),
        Err(_) => pattern.capture_names().any(|known| known == Some(name)),
    };
    for reference in regex(r"\$(?:\$|\{([^}]*)\}|([0-9A-Za-z_]+))")?.captures_iter(template) {
        if let Some(name) = reference.get(1).or(reference.get(2)).map(|name| name.as_str())
            && !has_group(name)
        {
            return Err(invalid(format_args!(
                "the pattern has no group `{name}`; before more text, write `${{1}}`"
            )));
        }
    }
    Ok(template.into())
}
