//! Substitution into a node.

use super::{Subst, Substituter, Variable};
use crate::node::{Node, Step};
use crate::traversal::{FreeAtoms, Memo};

impl<V: Variable, T: Subst<V>> Subst<V> for Node<T> {
    #[inline]
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
        if substitution.misses(Self::summary(self), depth) {
            return self.clone();
        }
        Substitute::node(self, substitution, depth)
    }
}

struct Substitute;

impl<'v, V: Variable, T: Subst<V>> Step<T, Substituter<'v, V>> for Substitute {
    #[inline(always)]
    fn memo<'a>(substitution: &'a mut Substituter<'v, V>) -> Option<&'a mut Memo> {
        Some(&mut substitution.memo)
    }

    fn skips(substitution: &mut Substituter<'v, V>, atoms: &FreeAtoms) -> bool {
        substitution.misses_noted(atoms)
    }

    #[inline(always)]
    fn value(value: &T, substitution: &mut Substituter<'v, V>, depth: u32) -> T {
        value.subst_names(substitution, depth)
    }

    #[inline(always)]
    fn new_node(value: T) -> Node<T> {
        T::__new_node(value)
    }

    #[inline(always)]
    fn replacement(
        value: &T,
        substitution: &mut Substituter<'v, V>,
        depth: u32,
    ) -> Option<Node<T>> {
        let replacement = value.__replacement(substitution, depth)?;
        substitution.memo.changes += 1;
        Some(replacement.clone())
    }
}
