//! Types that cannot be in a tree. Each has an instance that never applies, so that the compiler's
//! error says why, and what to use.

use std::cell::{OnceCell, RefCell};
use std::sync::{Mutex, OnceLock, RwLock};

use crate::operations::PermType;
use crate::traversal::{Mapper, Visitor};

#[diagnostic::on_unimplemented(
    message = "a reference to `{T}` cannot be rebuilt, so it cannot be part of a tree",
    label = "an operation makes new terms, and has no arena to put them in",
    note = "write `Node<{T}>`, which is as cheap to share; an `Interner` makes equal nodes one",
    note = "if it holds no names, mark the field `#[ln(skip)]`"
)]
pub trait Owned<T> {}

#[diagnostic::on_unimplemented(
    message = "a cell of `{T}` can change behind the tree's back, so it cannot be part of one",
    label = "a `Node` remembers which variables lie below it, and opening copies what it changes",
    note = "for a unification variable, write the variant `#[meta] Hole(Name<Unknown>)`, and keep its solution in a `Unifier`",
    note = "if it holds no names, mark the field `#[ln(skip)]`"
)]
pub trait Unchanging<T> {}

/// The bound is not on `T`, or the compiler would report the reference and not the bound.
macro_rules! refused {
    ($never:ident: $($type:ty),*) => {$(
        #[doc(hidden)]
        impl<T> PermType for $type where (): $never<T> {
            fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {}

            fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
                unreachable!("nothing implements `{}`", stringify!($never))
            }
        }
    )*};
}

refused!(Owned: &T, &mut T);
refused!(Unchanging: RefCell<T>, OnceCell<T>, Mutex<T>, RwLock<T>, OnceLock<T>);
