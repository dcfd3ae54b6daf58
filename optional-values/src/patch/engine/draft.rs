//! Building a model from a patch that has nothing to merge into.
//!
//! Only the patch knows what it holds, and only the model what it requires. So `Patchable`
//! declares a draft, with a [`Part`] in place of each field. Any patch fills it in, and the model
//! finishes it.

use crate::fields::probe::Field;
use crate::{Error, ErrorKind};

pub trait Build: Sized {
    type Draft;

    fn draft() -> Self::Draft;
    fn finish(draft: Self::Draft) -> Result<Self, Error>;
}

pub struct Part<F> {
    value: Option<F>,
    /// The field's name in errors. It is the model's name for it, until a patch supplies its own.
    name: &'static str,
}

impl<F> Part<F> {
    pub fn new(name: &'static str) -> Self {
        Self { value: None, name }
    }

    pub(super) fn put(&mut self, value: Option<F>, name: Option<&'static str>) {
        *self = Self { value, name: name.unwrap_or(self.name) };
    }

    pub fn required(self) -> Result<F, Error> {
        self.value.ok_or_else(|| {
            Error::new(
                ErrorKind::MissingField,
                "is required, because there is no value yet to merge into",
            )
            .under(self.name)
        })
    }

    /// Like `required`, for a field that the model's generated patch does not have.
    pub fn guarded(self) -> Result<F, Error> {
        let problem = "is required, but a client cannot set it; for a patch to create this value, \
                       the field needs `#[patch(default)]`";
        self.value.ok_or_else(|| Error::new(ErrorKind::MissingField, problem).under(self.name))
    }

    pub fn or_else(self, default: impl FnOnce() -> F) -> F {
        self.value.unwrap_or_else(default)
    }
}

/// A field that a patch can fill in: one of a draft, or of a target that has no draft.
pub trait Put<F> {
    fn part(&mut self) -> &mut Part<F>;
}

impl<F> Put<F> for Part<F> {
    fn part(&mut self) -> &mut Self {
        self
    }
}

impl<F> Field<F> {
    pub fn part(self, part: &mut impl Put<F>) -> &mut Part<F> {
        part.part()
    }
}

impl<T: Build> Field<T> {
    pub fn draft() -> Result<T::Draft, Error> {
        Ok(T::draft())
    }

    pub fn finish_draft(draft: T::Draft) -> Result<T, Error> {
        T::finish(draft)
    }
}

/// The fallback for a target that does not derive `Patchable`, and so has no draft. The target is
/// used as its own draft so that the same generated code compiles, but that code returns an error
/// at its first line.
pub trait NoDraft<T> {
    fn draft() -> Result<T, Error> {
        Err(cannot_create())
    }

    fn finish_draft(target: T) -> Result<T, Error> {
        Ok(target)
    }
}

impl<T> NoDraft<T> for Field<T> {}

impl<F> Put<F> for F {
    fn part(&mut self) -> &mut Part<F> {
        unreachable!("`draft` has failed")
    }
}

pub(super) fn cannot_create() -> Error {
    Error::new(
        ErrorKind::MissingField,
        "there is no value yet to merge into, and this patch cannot create one",
    )
}

#[diagnostic::on_unimplemented(
    message = "a flattened field needs a patch that can be empty, and `{Self}` cannot be",
    label = "an enum's patch always names a variant; remove `flatten`, or add `#[patch(skip)]`"
)]
pub trait EmptyPatch {
    fn empty() -> Self;
}

#[diagnostic::do_not_recommend]
impl<P: Default> EmptyPatch for P {
    fn empty() -> Self {
        Self::default()
    }
}
