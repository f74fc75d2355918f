//! Substitution into a node.

use super::{Subst, Substituter, Variable};
use crate::node::{Node, Step};
use crate::traversal::some;

impl<V: Variable, T: Subst<V>> Subst<V> for Node<T> {
    #[inline]
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
        self.rebuilt(substitution, depth)
    }
}

impl<V: Variable, T: Subst<V>> Step<T> for Substituter<'_, V> {
    const REMEMBERS_SMALL: bool = false;

    #[inline(always)]
    fn value(&mut self, value: &T, depth: u32) -> T {
        value.subst_names(self, depth)
    }

    #[inline(always)]
    fn replacement(&mut self, value: &T, depth: u32) -> Option<Node<T>> {
        let replacement = some!(value.__replacement(self, depth));
        self.memo.changes += 1;
        Some(replacement.clone())
    }
}
