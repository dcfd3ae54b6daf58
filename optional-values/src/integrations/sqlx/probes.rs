//! What `SqlUpdate` asks about a field's type.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::marker::PhantomData;

use crate::Patch;
use crate::fields::kind::Nullable;
use crate::fields::partial::Partial;
use crate::fields::probe::{Field, Is, IsNot, SecondChoice, ThirdChoice};

impl<F: Partial> Field<F> {
    pub fn partial(&self) -> Is<F> {
        Is(PhantomData)
    }
}

impl<F: Patch> Field<F> {
    pub const REFUSES_NULL: fn(usize) -> bool = F::__refuses_null;
}

impl<T> Field<Box<Option<T>>> {
    pub fn can_be_null(&self) -> bool {
        true
    }
}

impl<F: Nullable> SecondChoice<F> {
    pub fn can_be_null(&self) -> bool {
        true
    }
}

impl<F> ThirdChoice<F> {
    pub fn can_be_null(&self) -> bool {
        false
    }
}

impl<F> Field<F> {
    /// Calls `default`. This only tells the compiler that the result has the type of this field.
    pub fn make(self, default: impl FnOnce() -> F) -> F {
        default()
    }
}

impl<T: TryInto<X, Error: Display>, X> Field<(T, X)> {
    pub const CONVERTS: bool = true;

    pub fn converted_back(&self) {}
}

impl<F> SecondChoice<F> {
    pub fn stored(&self) -> Field<F> {
        Field::ASK
    }

    pub fn partial(&self) -> IsNot {
        IsNot
    }

    #[deprecated(
        note = "`FromRow` reads this column as another type, but the field cannot be converted \
                back to it; implement `From` or `TryFrom` that way, or add `#[sql(bind = Type)]` or \
                `#[sql(skip)]`"
    )]
    pub fn converted_back(&self) {}
}

pub trait PlainColumn {
    const IS_JSON: bool = false;
    const CONVERTS: bool = false;
    const REFUSES_NULL: fn(usize) -> bool = |_| false;
}

impl<F> PlainColumn for Field<F> {}

/// Converts a field under `#[sqlx(try_from = "X")]` back to `X`. A type that has no such conversion
/// is bound as it is.
pub trait Store<X, const CONVERTS: bool> {
    type As;

    fn store(self) -> Result<Self::As, String>;
}

impl<T: TryInto<X, Error: Display>, X> Store<X, true> for T {
    type As = X;

    fn store(self) -> Result<X, String> {
        self.try_into().map_err(|error| error.to_string())
    }
}

impl<T, X> Store<X, false> for T {
    type As = T;

    fn store(self) -> Result<T, String> {
        Ok(self)
    }
}

#[diagnostic::on_unimplemented(
    message = "this field could hold a part of a value, and would overwrite the whole column",
    label = "add `#[patch(replace)]` if that is meant; otherwise `#[patch(nested)]` with \
         `#[sql(merge)]` or `#[sql(flatten)]`, or `#[sql(skip)]`",
    note = "to merge free-form JSON, make the field a bare `serde_json::Value`, without sqlx's `Json<..>`"
)]
pub trait WholeColumn {}
impl WholeColumn for (IsNot, IsNot) {}
pub fn refuse_partial_column(_: impl WholeColumn) {}
