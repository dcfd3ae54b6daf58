//! Whether a type has a guard in it: a `read_only`, `immutable` or `skip` field.
//!
//! When a patch replaces such a type, the type's own `Deserialize` reads it, and a client can set
//! those fields. The derive uses the answer to warn of that.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::OptionalValue;
use crate::fields::probe::{Field, SecondChoice};

/// Implemented by models, and by the containers that can hold them. `D` is how many more levels of
/// models to look into. Without that bound, the constant of a recursive model would depend on
/// itself.
pub trait Guards<D: Depth> {
    const ANY: bool;
}

pub trait Depth: Sized {
    type Next: Depth;
    /// The type to ask about `T`, one level deeper.
    type Into<T: ?Sized + Guards<Self::Next>>: ?Sized + Guards<Self::Next>;
}

impl Depth for () {
    type Next = ();
    type Into<T: ?Sized + Guards<()>> = ();
}

impl<D: Depth> Depth for (D,) {
    type Next = D;
    type Into<T: ?Sized + Guards<D>> = T;
}

/// A depth of eight, as a type.
pub type Outermost = ((((((((((),),),),),),),),),);

/// A probe like [`Field`], which asks whether `T` has a guard.
pub struct Inside<T: ?Sized, D>(PhantomData<D>, PhantomData<T>);

impl<T: ?Sized + Guards<D::Next>, D: Depth> Inside<T, D> {
    pub const GUARDED: bool = <D::Into<T> as Guards<D::Next>>::ANY;
}

pub trait NoGuards {
    const GUARDED: bool = false;
}

impl<T: ?Sized, D> NoGuards for Inside<T, D> {}

/// Marks a generic model that has a guard among its own fields. A constant expression cannot ask
/// about a generic type, so this is a trait.
pub trait OwnGuards {}

/// Turns the answer from a constant into a type, so that it can pick a method.
pub struct Guarded<const ANY: bool>;

impl OwnGuards for Guarded<true> {}

impl<F: OwnGuards> Field<F> {
    #[deprecated(
        note = "a patch replaces this value whole, so a client can overwrite the `read_only`, \
                `immutable` or `skip` fields inside it, and erases a `skip_serializing` field by \
                sending the value back; merge it with `#[patch(nested)]` (a list must become a map \
                for that), or accept this with `#[patch(unguarded)]`"
    )]
    pub fn replaces_guards(&self) {}
}

impl<F> SecondChoice<F> {
    pub fn replaces_guards(&self) {}
}

macro_rules! holders {
    ($($(#[$cfg:meta])? [$($parameters:tt)*] $holder:ty;)*) => {$(
        $(#[$cfg])?
        impl<D: Depth, T: Guards<D> $($parameters)*> Guards<D> for $holder {
            const ANY: bool = T::ANY;
        }
    )*};
}

holders! {
    [] Option<T>; [] OptionalValue<T>; [, E] Result<T, E>; [] [T]; [, const N: usize] [T; N];
    [] Vec<T>; [] VecDeque<T>; [] LinkedList<T>; [] BinaryHeap<T>; [] BTreeSet<T>; [, K] BTreeMap<K, T>;
    [+ ?Sized] &T; [+ ?Sized] Box<T>; [+ ?Sized] Rc<T>; [] core::cell::Cell<T>; [] core::cell::RefCell<T>;
    [+ ?Sized + alloc::borrow::ToOwned] alloc::borrow::Cow<'_, T>;
    #[cfg(target_has_atomic = "ptr")] [+ ?Sized] alloc::sync::Arc<T>;
    #[cfg(feature = "std")] [] std::sync::Mutex<T>;
    #[cfg(feature = "std")] [] std::sync::RwLock<T>;
    #[cfg(feature = "std")] [, S] std::collections::HashSet<T, S>;
    #[cfg(feature = "std")] [, K, S] std::collections::HashMap<K, T, S>;
    #[cfg(feature = "indexmap")] [, S] indexmap::IndexSet<T, S>;
    #[cfg(feature = "indexmap")] [, K, S] indexmap::IndexMap<K, T, S>;
    #[cfg(feature = "sqlx")] [] sqlx::types::Json<T>;
    #[cfg(feature = "sqlx-0_8")] [] sqlx_0_8::types::Json<T>;
}

/// Implements `Guards` for tuples. A tuple behind an alias can be asked only if all its elements
/// can.
macro_rules! parts {
    ($([$($part:ident)*] $whole:ty),*) => {$(
        impl<D: Depth, $($part: Guards<D>),*> Guards<D> for $whole {
            const ANY: bool = false $(|| $part::ANY)*;
        }
    )*};
}

parts! {
    [] (), [] bool, [] char, [] String, [] f32, [] f64, [] i32, [] i64, [] u8, [] u16, [] u32, [] u64, [] usize,
    [A B] (A, B), [A B C] (A, B, C)
}
