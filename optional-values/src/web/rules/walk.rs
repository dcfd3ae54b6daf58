//! Following a validator's path through the body, for as long as its wire names are known.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;

use super::PathStep;
use crate::fields::shape::{Described, Role, Shape};
use crate::json::collect::survey::{Seen, Survey};
use crate::path;
use crate::wire::wording;

pub(super) struct Walk<'a> {
    pub(super) path: String,
    /// The current value in the body. `None` if the body does not have this member.
    pub(super) place: Option<&'a Value>,
    /// Each value that the walk has come to, from the body inwards.
    pub(super) trail: Vec<&'a Value>,
    pub(super) is_hidden: bool,
    /// How many steps of the rule's path could not be followed.
    pub(super) steps_left: usize,
    /// The walk has reached a place that was left out of the validated value.
    is_dropped: bool,
    /// The survey's number for this place, if it has one.
    number: Option<usize>,
    /// The shape of the current value, as its parent describes it. For a type parameter or a plain
    /// type, it is what the survey recorded.
    shape: Shape,
    seen: Seen,
    survey: &'a Survey,
}

impl<'a> Walk<'a> {
    pub(super) fn new(body: &'a Value, shape: Shape, survey: &'a Survey) -> Self {
        let mut this = Self {
            path: String::new(),
            place: None,
            trail: Vec::new(),
            is_hidden: false,
            steps_left: 0,
            is_dropped: false,
            number: Some(Survey::ROOT),
            shape,
            seen: Seen::default(),
            survey,
        };
        this.arrive(Some(body), shape);
        this
    }

    /// Follows `steps` as far as their wire names are known.
    pub(super) fn along<'s>(mut self, mut steps: &'s [PathStep<'s>]) -> Self {
        while let Some(rest) = self.advance(steps) {
            steps = rest;
        }
        Self { steps_left: steps.len(), ..self }
    }

    /// Whether the validated value lacks this place, one above it, or one below it.
    pub(super) fn lacks_something(&self) -> bool {
        self.is_dropped || self.number.is_some_and(|place| self.survey.seen(place).is_incomplete)
    }

    /// Follows the first step, and returns those that are left. `None` if its wire name is not
    /// known.
    fn advance<'s>(&mut self, steps: &'s [PathStep<'s>]) -> Option<&'s [PathStep<'s>]> {
        let ((step, rest), place) = (steps.split_first()?, self.place?);
        // In a rule's path, the field of a newtype or a variant is the position 0. The body has no
        // key for it.
        let past_number = if *step == PathStep::Position(0) { rest } else { steps };
        match (self.shape, step) {
            (Shape::Variants(tagging, variants), _) => {
                let (variant, key) = tagging.find(variants(), place)?;
                let content = variant.contents.or(variant.shape);
                match key {
                    Some(key) => self.enter(&key, content),
                    None => self.shape = content,
                }
                return Some(past_number);
            }
            (Shape::Newtype(content, is_numbered), _) => {
                self.shape = content();
                return Some(if is_numbered { past_number } else { steps });
            }
            (_, PathStep::Name(name)) => self.name(name.trim_start_matches("r#"), place)?,
            (_, PathStep::Position(0)) if self.passes_newtype(place, rest.first()) => {}
            (shape, PathStep::Position(index) | PathStep::Item(index)) if place.is_array() => {
                let item = place
                    .get(index)
                    .filter(|_| !self.seen.is_set && !matches!(shape, Shape::Set))?;
                self.descend(|path| path::push_index(path, *index));
                self.arrive(Some(item), self.inside());
            }
            (_, PathStep::Position(index)) => self.name(&index.to_string(), place)?,
            (_, PathStep::Item(_)) => return None,
        }
        Some(rest)
    }

    /// Whether the position 0 is the field of a newtype that no DTO describes.
    fn passes_newtype(&mut self, place: &Value, next: Option<&PathStep<'_>>) -> bool {
        if let Some(fewer) = self.seen.newtypes.checked_sub(1) {
            self.seen.newtypes = fewer;
            return true;
        }
        // Otherwise it is, if the rest of the path would lead nowhere from the first item.
        let is_dead_end = |first: &Value| match next {
            Some(PathStep::Position(at)) => first.get(at).or(first.get(at.to_string())).is_none(),
            Some(_) => !first.is_array() && !first.is_object(),
            None => false,
        };
        match (self.shape, place.get(0).or(place.get("0"))) {
            (Shape::Entries(_) | Shape::Set, first) => first.is_none() && place.is_object(),
            (_, first) => first.is_none_or(is_dead_end),
        }
    }

    fn name(&mut self, name: &str, place: &Value) -> Option<()> {
        if let Some(field) = self.shape.members().iter().find(|field| field.ident == name) {
            self.field(field, place);
            return Some(());
        }
        // A struct under serde's own derive does not tell which key belongs to which field. So look
        // for a key that differs from the field's name only in its case and separators.
        let (members, letters) = (place.as_object()?, wording::letters(name));
        let mut keys = members.keys().map(String::as_str).chain(self.seen.keys.iter().copied());
        let key = match self.shape {
            _ if members.contains_key(name) => name,
            Shape::Entries(_) => return None,
            _ => keys.find(|key| wording::letters(key) == letters)?,
        };
        self.enter(key, self.inside());
        Some(())
    }

    fn field(&mut self, field: &Described, place: &Value) {
        let (keys, shape) = (field.own_keys(), field.contents.or(field.shape));
        match keys.iter().find(|key| place.get(**key).is_some()).or(keys.first()) {
            Some(key) => self.enter(key, shape),
            None => (self.shape, self.seen) = (shape, Seen::default()),
        }
        // A patch does not know whether its model serializes a `read_only` or `skip` field.
        self.is_hidden |= field.is_hidden || field.role != Role::Tracked && self.place.is_none();
    }

    fn inside(&self) -> Shape {
        if let Shape::Entries(inside) = self.shape { *inside } else { Shape::Leaf }
    }

    fn enter(&mut self, key: &str, shape: Shape) {
        self.descend(|path| path::push_key(path, key));
        self.arrive(self.place.and_then(|place| place.get(key)), shape);
    }

    fn descend(&mut self, extend: impl FnOnce(&mut String)) {
        let start = self.path.len();
        extend(&mut self.path);
        self.number = self.number.and_then(|parent| self.survey.child(parent, &self.path[start..]));
    }

    fn arrive(&mut self, place: Option<&'a Value>, shape: Shape) {
        self.seen = self.number.map(|number| self.survey.seen(number)).unwrap_or_default();
        self.is_dropped |= self.seen.is_dropped;
        self.trail.extend(place);
        let dto = self.seen.dto.and_then(|dto| dto.downcast_ref());
        (self.place, self.shape) = (place, dto.map_or(shape, |dto| shape.or(*dto)));
    }
}
