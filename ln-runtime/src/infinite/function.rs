//! Functions as a permutation type.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::atoms::{AnyAtom, Atom, Perm, erase_all};
use crate::operations::{PermType, Support, Swap};
use crate::traversal::{Mapper, Visitor};

/// A function from `A` to `B` as a permutation type: p • f = p ∘ f ∘ p⁻¹ (Fig. 2 of the paper).
///
/// You declare the atoms that the function treats specially, and they count as its support. An
/// equivariant function declares none. `==` holds between values that come from one constructor
/// call and agree on where the declared atoms went, so it may miss that two functions are equal.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::Function;
///
/// let (a, b) = (Atom::named("a"), Atom::named("b"));
/// let is_a = Function::new([a], move |x: &Atom| *x == a);
/// let is_b = is_a.swap(a, b);
/// assert!(is_b.call(&b) && !is_b.call(&a));
/// assert!(a.is_fresh_for(&is_b));
/// ```
pub struct Function<A, B> {
    base: Arc<Base<A, B>>,
    /// Where each declared atom went.
    atoms: Vec<AnyAtom>,
}

struct Base<A, B> {
    declared: Support,
    call: Box<dyn Fn(&A) -> B + Send + Sync>,
}

impl<A: PermType, B: PermType> Function<A, B> {
    /// Wraps `call`, which must commute with every permutation that fixes `atoms`.
    #[must_use]
    pub fn new(atoms: impl AsRef<[Atom]>, call: impl Fn(&A) -> B + Send + Sync + 'static) -> Self {
        Self::new_any(erase_all(atoms.as_ref()), call)
    }

    /// [`new`](Self::new), with atoms of any sorts.
    #[must_use]
    pub fn new_any(
        atoms: impl AsRef<[AnyAtom]>,
        call: impl Fn(&A) -> B + Send + Sync + 'static,
    ) -> Self {
        let declared: Support = atoms.as_ref().iter().copied().collect();
        Self {
            atoms: declared.listed().to_vec(),
            base: Arc::new(Base { declared, call: Box::new(call) }),
        }
    }

    /// Applies the function.
    ///
    /// # Panics
    /// If the result holds an atom that was neither declared nor in the argument.
    #[must_use]
    #[track_caller]
    pub fn call(&self, argument: &A) -> B {
        let perm = self.permutation().expect("checked whenever the atoms change");
        let argument = argument.permute(&perm.inverse());
        let result = (self.base.call)(&argument);
        let (found, allowed) = (result.support(), self.base.declared.union(&argument.support()));
        assert!(
            found.is_subset(&allowed),
            "the function's result has the support {found:?}, but only {allowed:?} was declared or passed in"
        );
        result.permute(&perm)
    }
}

impl<A, B> Function<A, B> {
    fn permutation(&self) -> Option<Perm> {
        Perm::extending(self.base.declared.listed().iter().copied().zip(self.atoms.iter().copied()))
    }
}

impl<A, B> PermType for Function<A, B> {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        self.atoms.visit_names(visitor, depth);
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        let mapped = Self { base: self.base.clone(), atoms: self.atoms.map_names(mapper, depth) };
        assert!(
            mapped.permutation().is_some(),
            "a mapper merged two atoms that a function tells apart"
        );
        mapped
    }
}

impl<A, B> Swap for Function<A, B> {}

impl<A, B> Clone for Function<A, B> {
    fn clone(&self) -> Self {
        Self { base: self.base.clone(), atoms: self.atoms.clone() }
    }
}

impl<A, B> PartialEq for Function<A, B> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.base, &other.base) && self.atoms == other.atoms
    }
}

impl<A, B> Eq for Function<A, B> {}

impl<A, B> Hash for Function<A, B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.atoms.hash(state);
    }
}

impl<A, B> fmt::Debug for Function<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").field("atoms", &self.atoms).finish_non_exhaustive()
    }
}
