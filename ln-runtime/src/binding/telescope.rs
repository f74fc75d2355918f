//! Sequences of patterns that bind in one another.

use std::ops::Deref;

use super::{Pattern, Scopes};
use crate::atoms::AnyHint;
use crate::operations::{
    LocallyNameless, PermType, Subst, Substituter, Swap, Variable, lc_cofinite_under,
};
use crate::traversal::{
    BinderSorts, Mapper, Visitor, grow_stack, grow_stack_unless, mapped, under,
};

/// A sequence in which each pattern lies under the names of those before it: the bindings of a
/// `let*`, or the parameters of a dependent function.
///
/// Build it from entries with free names. [`Pattern::close_scope`] or [`Bind::new`](super::Bind::new)
/// closes all of them and the body in one call.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
/// enum Term {
///     #[var]
///     Var(Name),
///     Type,
///     Nat,
///     Zero,
/// }
///
/// // (a: Type, x: a) -> a
/// let (a, x) = (Atom::named("a"), Atom::named("x"));
/// let entry = |atom, of| (Hint::from(atom), Embed(of));
/// let parameters = Telescope(vec![entry(a, Term::Type), entry(x, Term::Var(a.into()))]);
/// let pi = Bind::new(parameters, &[a, x], Term::Var(a.into()));
///
/// let (atoms, parameters, _result) = pi.unbind();
/// assert_eq!(*parameters[1].1, Term::Var(atoms[0].into()));
///
/// // Applied to (Nat, Zero), its second argument must be a Nat, and so is its result.
/// let (parameters, result) = pi.instantiate_with(&[Term::Nat, Term::Zero]);
/// assert_eq!((&*parameters[1].1, result), (&Term::Nat, Term::Nat));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Telescope<P>(pub Vec<P>);

impl<P: Pattern> Telescope<P> {
    /// `step` of each entry, which is told its depth.
    #[inline]
    fn rebuild(&self, mut depth: u32, mut step: impl FnMut(&P, u32) -> P) -> Self {
        Self(mapped(&self.0, &mut |entry: &P| {
            let own = depth;
            depth = under(depth, entry.binder_count());
            step(entry, own)
        }))
    }
}

impl<P: Pattern> PermType for Telescope<P> {
    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, outside: u32) {
        let mut depth = outside;
        visitor.__bulk(self.0.len());
        for entry in &self.0 {
            grow_stack_unless!(P::__IS_SHALLOW, entry.visit_names(visitor, depth));
            let after = under(depth, entry.binder_count());
            if const { V::__MINDS_BINDERS } {
                visitor.__binders(depth..after, &|sorts| entry.__add_sorts(sorts));
            }
            depth = after;
        }
        if const { V::__MINDS_BINDERS } {
            visitor.__binders(outside..outside, &|_| ());
        }
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        grow_stack_unless!(
            P::__IS_SHALLOW,
            self.rebuild(depth, |entry, depth| entry.map_names(mapper, depth))
        )
    }
}

impl<P: Pattern> Swap for Telescope<P> {}

impl<P: Pattern + LocallyNameless> LocallyNameless for Telescope<P> {
    fn lc_cofinite(&self) -> bool {
        let mut depth = 0;
        self.iter().all(|entry| {
            let after = under(depth, entry.binder_count());
            grow_stack(|| lc_cofinite_under(entry, std::mem::replace(&mut depth, after)))
        })
    }
}

impl<V: Variable, P: Pattern + Subst<V>> Subst<V> for Telescope<P> {
    #[inline]
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
        grow_stack(|| self.rebuild(depth, |entry, depth| entry.subst_names(substitution, depth)))
    }
}

impl<P: Pattern> Pattern for Telescope<P> {
    #[inline]
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        self.0.visit_hints(visit);
    }

    #[inline]
    fn binder_count(&self) -> usize {
        self.0.binder_count()
    }

    #[inline]
    fn __add_sorts(&self, sorts: &mut BinderSorts) {
        self.0.__add_sorts(sorts);
    }

    #[inline]
    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
        let first = scopes.hints_passed();
        self.rebuild(0, |entry, earlier| {
            // The entry's own scopes come first, so that their names shadow the earlier ones.
            let entry = grow_stack(|| entry.map_scopes(scopes));
            scopes.apply(first..first + earlier as usize, &entry)
        })
    }
}

impl<P> Default for Telescope<P> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<P> Deref for Telescope<P> {
    type Target = [P];

    fn deref(&self) -> &[P] {
        &self.0
    }
}

impl<P> From<Vec<P>> for Telescope<P> {
    fn from(entries: Vec<P>) -> Self {
        Self(entries)
    }
}

impl<P> FromIterator<P> for Telescope<P> {
    fn from_iter<I: IntoIterator<Item = P>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<P> IntoIterator for Telescope<P> {
    type Item = P;
    type IntoIter = std::vec::IntoIter<P>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, P> IntoIterator for &'a Telescope<P> {
    type Item = &'a P;
    type IntoIter = std::slice::Iter<'a, P>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
