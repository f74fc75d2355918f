//! What can be substituted.

use std::rc::Rc;
use std::sync::Arc;

use super::erasure::{Erasure, Keeper};
use crate::atoms::AnyName;
use crate::node::Node;
use crate::operations::LocallyNameless;

/// A type that has variables of its own, so that its values can be substituted for them.
/// `#[derive(Subst)]` implements it for a type with a `#[var]` variant or field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no variables, so it cannot be substituted",
    note = "derive `Subst` for it, and mark the variant that holds a `Name` with `#[var]`"
)]
pub trait Variable: LocallyNameless {
    /// The sort of its variables.
    type Sort: 'static;

    /// The name, of sort [`Sort`](Self::Sort), if this value is a variable. What the variable
    /// carries, such as a span or its type, does not matter.
    fn as_name(&self) -> Option<AnyName>;

    #[doc(hidden)]
    #[inline]
    fn __erasure() -> Option<Erasure<Self>> {
        None
    }

    #[doc(hidden)]
    fn __keeper() -> Option<Keeper<Self>> {
        None
    }
}

/// A `V` or a pointer to one: what [`Subst`](crate::Subst) takes as a value.
///
/// It is sealed, and covers `V`, `Node<V>`, `Box<V>`, `Rc<V>`, `Arc<V>`, `&V` and `&Node<V>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be substituted here",
    note = "pass a term, or a `Node` of one, whose type derives `Subst` and has a `#[var]` variant"
)]
pub trait Value<V: Variable> {
    #[doc(hidden)]
    fn __parts(&self) -> ValueRef<'_, V>;
}

/// A value, or the node that holds it. Users cannot name this type, which seals [`Value`].
#[derive(Debug)]
pub enum ValueRef<'v, V> {
    Term(&'v V),
    Node(&'v Node<V>),
}

impl<'v, V: Variable> ValueRef<'v, V> {
    #[inline(always)]
    pub(crate) fn term(self) -> &'v V {
        match self {
            Self::Term(term) => term,
            Self::Node(node) => node,
        }
    }

    #[inline(always)]
    pub(crate) fn node(self) -> Option<&'v Node<V>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    #[inline(always)]
    pub(crate) fn is_closed(self) -> bool {
        matches!(self, Self::Node(node) if Node::summary(node).closed_at(0) == Some(true))
            || self.term().lc()
    }
}

impl<V> Clone for ValueRef<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for ValueRef<'_, V> {}

macro_rules! values {
    ($($type:ty => |$this:ident| $value:expr;)*) => {$(
        impl<V: Variable> Value<V> for $type {
            #[inline]
            fn __parts(&self) -> ValueRef<'_, V> {
                let $this = self;
                $value
            }
        }
    )*};
}

values! {
    V => |this| ValueRef::Term(this);
    &V => |this| ValueRef::Term(this);
    Box<V> => |this| ValueRef::Term(this);
    Rc<V> => |this| ValueRef::Term(this);
    Arc<V> => |this| ValueRef::Term(this);
    Node<V> => |this| ValueRef::Node(this);
    &Node<V> => |this| ValueRef::Node(this);
}
