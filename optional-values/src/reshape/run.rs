//! Applying a rule. Throughout, `None` is absent.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use serde_json::{Map, Value};

use super::recase::recase;
use super::rule::{Each, Path, Rewrite, Rule, Shape, Source, Test};
use crate::json::flatten::{Assembly, insert_new};
use crate::json::lookup::follow;
use crate::json::segments::{self, Segment};
use crate::{Error, ErrorKind, path};

type Outcome<'a> = Result<Option<Cow<'a, Value>>, Error>;

pub(super) fn apply(rule: &Rule, source: &Value, max_rows: usize) -> Result<Option<Value>, Error> {
    let root = Scope { value: source, parent: None, place: Location::ROOT, index: None };
    Run { source, max_rows, rows: 0, row: 0 }.whole(rule, &root)
}

/// The value that paths start from.
struct Scope<'a> {
    value: &'a Value,
    parent: Option<&'a Scope<'a>>,
    place: Location<'a>,
    /// The position in the innermost list.
    index: Option<usize>,
}

impl<'a> Scope<'a> {
    fn above(&'a self, levels: usize) -> &'a Self {
        (0..levels).fold(self, |scope, _| scope.parent.unwrap_or(scope))
    }

    /// Looks `path` up in the scope that is `levels` above this one. Returns its location, and the
    /// value there.
    fn find(&'a self, levels: usize, path: &'a [Segment<'a>]) -> (Location<'a>, Option<&'a Value>) {
        let start = self.above(levels);
        (Location { start: Some(&start.place), path, index: None }, follow(start.value, path))
    }
}

/// A location in the source. It is turned into a path only for an error.
#[derive(Clone, Copy)]
struct Location<'a> {
    start: Option<&'a Location<'a>>,
    path: &'a [Segment<'a>],
    index: Option<usize>,
}

impl Location<'_> {
    const ROOT: Self = Self { start: None, path: &[], index: None };

    fn error(&self, kind: ErrorKind, problem: impl Display) -> Error {
        self.locate(Error::new(kind, problem))
    }

    fn locate(&self, error: Error) -> Error {
        let mut own = segments::join(self.path);
        if let Some(index) = self.index {
            path::push_index(&mut own, index);
        }
        let error = error.under_path(&own);
        match self.start {
            Some(start) => start.locate(error),
            None => error,
        }
    }

    fn missing(&self) -> Error {
        self.error(ErrorKind::MissingField, "is required")
    }
}

struct Run<'a> {
    source: &'a Value,
    max_rows: usize,
    /// How many list items have been visited.
    rows: usize,
    /// How many rows the innermost `each` has given.
    row: usize,
}

impl Run<'_> {
    /// For a rule that stands for its whole scope: the root, or a row.
    fn whole(&mut self, rule: &Rule, scope: &Scope<'_>) -> Result<Option<Value>, Error> {
        Ok(self.evaluate(rule, scope, false)?.map(Cow::into_owned))
    }

    /// For a rule that gives one part of a result.
    fn part<'a>(&mut self, rule: &'a Rule, scope: &'a Scope<'a>) -> Outcome<'a> {
        self.evaluate(rule, scope, matches!(rule.source, Source::Current))
    }

    /// Evaluates a rule. A group of fields has no source of its own, so it is present only if one
    /// of its fields is.
    fn evaluate<'a>(
        &mut self,
        rule: &'a Rule,
        scope: &'a Scope<'a>,
        is_group: bool,
    ) -> Outcome<'a> {
        if let Some((subject, test)) = rule.when.as_deref()
            && !passes(self.part(subject, scope)?.as_deref(), test)
        {
            return Ok(None);
        }
        let place = place_of(rule, scope);
        let value = match (self.read(rule, scope)?, &rule.shape) {
            (Some(value), Some(shape)) if !value.is_null() => {
                let inner = Scope { value: &value, parent: Some(scope), place, index: scope.index };
                let members = self
                    .shape(shape, if let Source::Current = rule.source { scope } else { &inner })?;
                if members.is_empty() && !is_group && !value.is_object() {
                    return Err(place.error(ErrorKind::InvalidValue, "must be an object"));
                }
                (!members.is_empty() || !is_group).then(|| Cow::Owned(members.into()))
            }
            (value, _) => value,
        };
        match value {
            None if rule.required => Err(match &rule.source {
                Source::FirstOf(rules) => place_of(&rules[0], scope).missing(),
                _ => place.missing(),
            }),
            None => Ok(rule.default.as_ref().map(Cow::Borrowed)),
            Some(value) => self.convert(rule, value).map(Some).map_err(|error| place.locate(error)),
        }
    }

    fn read<'a>(&mut self, rule: &'a Rule, scope: &'a Scope<'a>) -> Outcome<'a> {
        Ok(match &rule.source {
            Source::Current => Some(Cow::Borrowed(scope.value)),
            Source::From(path) => scope.find(rule.up, path).1.map(Cow::Borrowed),
            Source::Each(each) => self.fan_out(rule, each, scope)?.map(Cow::Owned),
            Source::FirstOf(rules) => {
                rules.iter().find_map(|rule| self.part(rule, scope).transpose()).transpose()?
            }
            Source::AllOf(rules) => self.all_of(rules, rule.required, scope)?.map(Cow::Owned),
            Source::Index => scope.above(rule.up).index.map(|index| Cow::Owned(index.into())),
            Source::Row => Some(Cow::Owned(self.row.into())),
            Source::Constant(value) => Some(Cow::Borrowed(value)),
        })
    }

    fn all_of(
        &mut self,
        rules: &[Rule],
        required: bool,
        scope: &Scope<'_>,
    ) -> Result<Option<Value>, Error> {
        let mut values = Vec::with_capacity(rules.len());
        for rule in rules {
            match self.part(rule, scope)? {
                None if required => return Err(place_of(rule, scope).missing()),
                value => values.push(value.map(Cow::into_owned)),
            }
        }
        let values: Option<Vec<_>> = values.into_iter().collect();
        Ok(values
            .map(|values| if values.contains(&Value::Null) { Value::Null } else { values.into() }))
    }

    fn shape(&mut self, shape: &Shape, scope: &Scope<'_>) -> Result<Map<String, Value>, Error> {
        let fields = match shape {
            Shape::Matching(rewrite) => return matching(rewrite, scope.value),
            Shape::Fields(fields) => fields,
        };
        let mut object = Assembly::with_capacity(fields.len());
        for (target, rule) in fields {
            let target = || target.iter().map(Segment::borrowed);
            match self.part(rule, scope)?.map(Cow::into_owned) {
                None => {}
                Some(Value::Object(members))
                    if rule.spreads() && (!members.is_empty() || target().len() == 0) =>
                {
                    for (key, value) in members {
                        object.add(target().chain([Segment::Key(key.into())]).collect(), value);
                    }
                }
                Some(value) => object.add(target().collect(), value),
            }
        }
        object.finish()
    }

    fn fan_out(
        &mut self,
        rule: &Rule,
        each: &Each,
        scope: &Scope<'_>,
    ) -> Result<Option<Value>, Error> {
        let (place, list) = scope.find(rule.up, &each.list);
        let Some(list) = list.filter(|list| !list.is_null()) else {
            return Ok(list.cloned());
        };
        let (mut rows, mut keyed) = (Vec::new(), Map::new());
        let outer_row = self.row;
        self.visit(list, place, &each.inner_lists, rule.required, scope, &mut |run, item| {
            run.row = rows.len() + keyed.len();
            match (run.whole(&each.item, item)?, &each.key_by) {
                (None, _) => {}
                (Some(row), None) => rows.push(row),
                (Some(row), Some(path)) => {
                    let key = row_key(&row, path)
                        .map_err(|problem| item.place.error(ErrorKind::InvalidValue, problem))?;
                    insert_new(&mut keyed, key, row)?;
                }
            }
            Ok(())
        })?;
        self.row = outer_row;
        Ok(Some(if each.key_by.is_some() { keyed.into() } else { rows.into() }))
    }

    /// Calls `row` for each innermost item of `list`.
    fn visit(
        &mut self,
        list: &Value,
        place: Location<'_>,
        inner_lists: &[Path],
        required: bool,
        parent: &Scope<'_>,
        row: &mut dyn FnMut(&mut Self, &Scope<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let items = list
            .as_array()
            .ok_or_else(|| place.error(ErrorKind::InvalidValue, "must be a list"))?;
        self.rows = self.rows.saturating_add(items.len());
        if self.rows > self.max_rows {
            return Err(place.error(
                ErrorKind::LimitExceeded,
                format_args!("goes over the limit of {} rows", self.max_rows),
            ));
        }
        for (index, value) in items.iter().enumerate() {
            let index = Some(index);
            let item =
                Scope { value, parent: Some(parent), place: Location { index, ..place }, index };
            match inner_lists.split_first().map(|(path, deeper)| (item.find(0, path), deeper)) {
                None => row(self, &item)?,
                Some(((place, None), _)) if required => return Err(place.missing()),
                Some(((_, None | Some(Value::Null)), _)) => {}
                Some(((place, Some(list)), deeper)) => {
                    self.visit(list, place, deeper, required, &item, row)?;
                }
            }
        }
        Ok(())
    }

    fn convert<'a>(&self, rule: &Rule, mut value: Cow<'a, Value>) -> Result<Cow<'a, Value>, Error> {
        if value.is_null() {
            return Ok(value);
        }
        if let Some(Rewrite { pattern, template }) = &rule.replace {
            let text = match &*value {
                Value::String(text) => Cow::from(text),
                Value::Number(_) | Value::Bool(_) => value.to_string().into(),
                _ => {
                    return Err(Error::new(
                        ErrorKind::InvalidValue,
                        "must be a string, a number or a boolean",
                    ));
                }
            };
            value = Cow::Owned(pattern.replace_all(&text, template).into());
        }
        if let Some(function) = &rule.call {
            value = Cow::Owned(
                function(&value, self.source)
                    .map_err(|problem| Error::new(ErrorKind::Conversion, problem))?,
            );
        }
        if let Some(case) = rule.recase {
            value = Cow::Owned(recase(&value, case)?);
        }
        Ok(value)
    }
}

fn place_of<'a>(rule: &'a Rule, scope: &'a Scope<'a>) -> Location<'a> {
    match &rule.source {
        Source::From(path) | Source::Each(Each { list: path, .. }) => scope.find(rule.up, path).0,
        _ => scope.place,
    }
}

fn passes(subject: Option<&Value>, test: &Test) -> bool {
    // To `Value`, `0` and `0.0` differ.
    let equals = |expected: &Value| {
        subject.is_some_and(|found| {
            found == expected
                || (found.is_f64() || expected.is_f64()) && found.as_f64() == expected.as_f64()
        })
    };
    match test {
        Test::Equals(expected) => equals(expected),
        Test::NotEquals(expected) => !equals(expected),
        Test::Is(is_in_state) => is_in_state(subject),
    }
}

fn matching(
    Rewrite { pattern, template }: &Rewrite,
    value: &Value,
) -> Result<Map<String, Value>, Error> {
    let mut members = Map::new();
    for (key, member) in value.as_object().into_iter().flatten() {
        if let Some(groups) = pattern.captures(key) {
            let mut name = String::new();
            groups.expand(template, &mut name);
            insert_new(&mut members, name, member.clone())?;
        }
    }
    Ok(members)
}

fn row_key(row: &Value, path: &Path) -> Result<String, String> {
    match follow(row, path) {
        Some(Value::String(key)) => Ok(key.clone()),
        Some(Value::Number(key)) => Ok(key.to_string()),
        _ => Err(alloc::format!(
            "its row needs a string or a number at `{}`, for a key",
            segments::join(path)
        )),
    }
}
