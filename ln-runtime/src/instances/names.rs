//! Atoms, names and permutations.

use crate::atoms::{AnyAtom, AnyName, Atom, Name, Perm};
use crate::node::Claim;
use crate::operations::{LocallyNameless, PermType, Subst, Substituter, Swap, Variable};
use crate::traversal::{Mapper, Visitor, map_atom, unordered, wrong_sort};

impl PermType for AnyAtom {
    const __IS_SHALLOW: bool = true;

    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        visitor.name(AnyName::Free(*self), depth);
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        map_atom(mapper, *self, depth)
    }

    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> {
        Some(C::prove())
    }
}

impl Swap for AnyAtom {}

impl<S: 'static> PermType for Atom<S> {
    const __IS_SHALLOW: bool = true;

    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        visitor.name((*self).into(), depth);
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        Self::from_raw(map_atom(mapper, (*self).into(), depth).raw)
    }

    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> {
        Some(C::prove())
    }
}

impl<S: 'static> Swap for Atom<S> {}

impl<S: 'static> Name<S> {
    #[inline(always)]
    fn replaced(self, replace: impl FnOnce(AnyName) -> AnyName) -> Self {
        let new = replace(self.into());
        new.downcast().unwrap_or_else(|| wrong_sort(self.into(), new))
    }
}

impl<S: 'static> PermType for Name<S> {
    const __IS_SHALLOW: bool = true;

    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        visitor.name((*self).into(), depth);
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        if const { M::__KIND.copies() } {
            return *self;
        }
        self.replaced(|name| mapper.name(name, depth))
    }

    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> {
        Some(C::prove())
    }
}

impl<S: 'static> Swap for Name<S> {}

impl<S: 'static> LocallyNameless for Name<S> {
    fn lc_cofinite(&self) -> bool {
        matches!(self, Self::Free(_))
    }
}

impl<V: Variable, S: 'static> Subst<V> for Name<S> {
    #[inline]
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
        if substitution.passes_over(*self, depth) {
            return *self;
        }
        self.replaced(|name| substitution.rename(name, depth))
    }
}

/// By conjugation: p • q = p ∘ q ∘ p⁻¹. The support is the atoms that are moved.
impl PermType for Perm {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        unordered(visitor, |visitor| {
            self.moves().iter().for_each(|(from, _)| from.visit_names(visitor, depth))
        });
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        let moves = self.moves().iter().map(|pair| pair.map_names(mapper, depth));
        let mapped =
            Self::extending(moves).filter(|mapped| mapped.moves().len() == self.moves().len());
        mapped.expect("a mapper merged two atoms that a permutation moves")
    }
}
