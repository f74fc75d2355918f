//! Type erasure that a value's type offers where it can.
//!
//! `Subst<V>` asks neither `'static` nor `Send` of `V`, so that trees with a lifetime or an `Rc`
//! work. The derive knows more about each `V`, and hands that knowledge over as function pointers.

use std::any::{Any, TypeId};

use crate::node::Node;

/// Lets another type find out whether it is `V`.
#[derive(Debug)]
pub struct Erasure<V> {
    pub(crate) id: fn() -> TypeId,
    pub(crate) term: fn(&V) -> &dyn Any,
    pub(crate) node: fn(&Node<V>) -> &dyn Any,
}

impl<V: 'static> Erasure<V> {
    /// Only a `'static` type has one.
    pub const NEW: Self = Self { id: TypeId::of::<V>, term: |term| term, node: |node| node };
}

pub(crate) type KeptValue = Box<dyn Any + Send + Sync>;

/// Lets a generated family store values of type `V`.
#[derive(Debug)]
pub struct Keeper<V> {
    pub(crate) keep: fn(Node<V>) -> KeptValue,
    pub(crate) restore: fn(&KeptValue) -> Option<&Node<V>>,
}

impl<V: Send + Sync + 'static> Keeper<V> {
    pub(crate) const NEW: Self =
        Self { keep: |node| Box::new(node), restore: |kept| kept.downcast_ref() };
}
