//! The atoms that a solution may mention.

use std::num::NonZeroU64;
use std::sync::Arc;

use crate::atoms::{AnyAtom, Sort, take_serials};
use crate::operations::Support;

/// The atoms that a metavariable's solution may mention, besides its arguments.
///
/// It never covers the binders inside the terms that are unified. Nor does it speak of other
/// metavariables: those may always occur, and their scopes shrink to fit.
///
/// ```
/// use ln_runtime::MetaScope;
/// use ln_runtime::prelude::*;
///
/// let outer = Atom::fresh("a");
/// let scope = MetaScope::now();
/// assert!(scope.contains(outer) && !scope.contains(Atom::fresh("b")));
/// assert!(scope.is_subset(&MetaScope::now()));
/// ```
#[derive(Clone, Debug)]
pub struct MetaScope(Extent);

#[derive(Clone, Debug)]
enum Extent {
    /// Of one sort, or of all. As the number is never 0, a scope takes two words.
    BornBefore(NonZeroU64, Option<Sort>),
    Only(Arc<Support>),
}

fn next_birth() -> NonZeroU64 {
    NonZeroU64::new(take_serials(1)).expect("serial numbers start at 1")
}

impl MetaScope {
    /// Every atom. It is all that first-order unification needs.
    #[must_use]
    pub const fn all() -> Self {
        Self(Extent::BornBefore(NonZeroU64::MAX, None))
    }

    /// The atoms that exist now, which include all named and numbered ones. So a variable that you
    /// open later cannot escape into the solution.
    ///
    /// Scopes of this kind are the *levels* of type inference. Make one when you enter a `let`, and
    /// give it to each metavariable in there: solving is quickest among those that share a scope.
    #[must_use]
    pub fn now() -> Self {
        Self(Extent::BornBefore(next_birth(), None))
    }

    /// The atoms of sort `S` that exist now, and none of another sort. In a dependent checker, these
    /// are the definitions so far, while the variables of lambdas are arguments.
    #[must_use]
    pub fn now_of<S: 'static>() -> Self {
        Self(Extent::BornBefore(next_birth(), Some(Sort::of::<S>())))
    }

    /// These atoms alone.
    #[must_use]
    pub fn only<A: Into<AnyAtom> + Copy>(atoms: &[A]) -> Self {
        Self(Extent::Only(Arc::new(atoms.iter().copied().collect())))
    }

    /// No atoms: the solution depends on its arguments alone.
    #[must_use]
    pub fn none() -> Self {
        Self::only::<AnyAtom>(&[])
    }

    /// Whether a solution may mention `atom`.
    #[must_use]
    pub fn contains(&self, atom: impl Into<AnyAtom>) -> bool {
        let atom = atom.into();
        match &self.0 {
            Extent::BornBefore(limit, _) => {
                atom.raw.birth() < limit.get() && self.has_numbered(atom.sort)
            }
            Extent::Only(atoms) => atoms.lists(atom),
        }
    }

    /// Whether `other` has each atom of this scope. Of two that come from [`now`](Self::now), the
    /// later counts as larger.
    #[must_use]
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Extent::BornBefore(ours, sort), Extent::BornBefore(theirs, wanted)) => {
                ours <= theirs && (wanted.is_none() || sort == wanted)
            }
            (Extent::BornBefore(..), Extent::Only(_)) => false,
            (Extent::Only(ours), Extent::Only(theirs)) if Arc::ptr_eq(ours, theirs) => true,
            (Extent::Only(ours), _) => other.contains_all(ours),
        }
    }

    fn contains_all(&self, atoms: &Support) -> bool {
        atoms.listed().iter().all(|&atom| self.contains(atom))
    }

    /// Whether it has all the numbered atoms of `sort`.
    pub(super) fn has_numbered(&self, sort: Sort) -> bool {
        matches!(self.0, Extent::BornBefore(_, only) if only.is_none_or(|only| only == sort))
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            _ if other.is_subset(self) => other.clone(),
            (Extent::Only(ours), _) => {
                let both = ours.listed().iter().copied().filter(|&atom| other.contains(atom));
                Self(Extent::Only(Arc::new(both.collect())))
            }
            (_, Extent::Only(_)) => other.intersection(self),
            (Extent::BornBefore(_, Some(ours)), Extent::BornBefore(_, Some(theirs)))
                if ours != theirs =>
            {
                Self::none()
            }
            (Extent::BornBefore(ours, sort), Extent::BornBefore(theirs, other_sort)) => {
                Self(Extent::BornBefore(*ours.min(theirs), sort.or(*other_sort)))
            }
        }
    }
}
