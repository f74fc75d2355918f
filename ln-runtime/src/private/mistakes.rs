//! Mistakes that a derive suspects from how a type is written, and has the compiler confirm.

use super::{Lacking, Probe};
use crate::{Hint, Mapper, Name, Node, PermType, Visitor};

/// `PermType` under another error, for a field whose type mentions a function.
#[diagnostic::on_unimplemented(
    message = "the names inside a function cannot be reached",
    label = "`{Self}` is not a permutation type",
    note = "for a family of terms indexed by numbers, use `Countable<T>`",
    note = "if the function holds no names, mark the field `#[ln(skip)]`"
)]
pub trait NoFunction: Sized {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32);

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: PermType> NoFunction for T {
    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        PermType::visit_names(self, visitor, depth);
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        PermType::map_names(self, mapper, depth)
    }
}

/// No type has it.
#[diagnostic::on_unimplemented(
    message = "`#[binder]` marks the body, not the bound name",
    label = "write `Lam(Hint, #[binder] Node<Term>)`"
)]
pub trait Body {}

impl<S> Probe<Hint<S>> {
    /// `T` is the field's type again. Written out at the call, it gives the error its place.
    pub fn body<T: Body>(&self) {}
}

/// What the parts of a skipped field's type have turned out to be, so far.
pub struct NoVariables;

pub struct Variables;

impl NoVariables {
    pub fn skip(self) {}
}

impl Variables {
    #[deprecated = "`#[ln(skip)]` hides the variables in this field from every operation, and no law can tell. \
        For a foreign container, turn on its feature of `ln-runtime`, or describe it with `ln_runtime::container!`. \
        If you mean to hide them, write `#[ln(skip_names)]`"]
    pub fn skip(self) {}
}

impl<S> Probe<Name<S>> {
    pub fn or<Found>(&self, _: Found) -> Variables {
        Variables
    }
}

impl<T> Probe<Node<T>> {
    pub fn or<Found>(&self, _: Found) -> Variables {
        Variables
    }
}

impl<T: ?Sized> Lacking<T> {
    pub fn body<U>(&self) {}

    pub fn or<Found>(&self, found: Found) -> Found {
        found
    }
}
