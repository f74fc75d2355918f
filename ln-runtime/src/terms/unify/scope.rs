//! The atoms that a solution may mention.

use std::sync::Arc;

use crate::atoms::{AnyAtom, take_serials};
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
pub struct MetaScope(Kind);

#[derive(Clone, Debug)]
enum Kind {
    BornBefore(u64),
    Only(Arc<Support>),
}

impl MetaScope {
    /// Every atom. It is all that first-order unification needs.
    #[must_use]
    pub const fn all() -> Self {
        Self(Kind::BornBefore(u64::MAX))
    }

    /// The atoms that exist now, which include all named and numbered ones. So a variable that you
    /// open later cannot escape into the solution.
    ///
    /// Scopes of this kind are the *levels* of type inference. Make one when you enter a `let`, and
    /// give it to each metavariable in there: solving is quickest among those that share a scope.
    #[must_use]
    pub fn now() -> Self {
        Self(Kind::BornBefore(take_serials(1)))
    }

    /// These atoms alone.
    #[must_use]
    pub fn only<A: Into<AnyAtom> + Copy>(atoms: &[A]) -> Self {
        Self(Kind::Only(Arc::new(atoms.iter().copied().collect())))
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
            Kind::BornBefore(limit) => atom.raw.birth() < *limit,
            Kind::Only(atoms) => atoms.lists(atom),
        }
    }

    /// Whether `other` has each atom of this scope. Of two that come from [`now`](Self::now), the
    /// later counts as larger.
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::BornBefore(ours), Kind::BornBefore(theirs)) => ours <= theirs,
            (Kind::BornBefore(_), Kind::Only(_)) => false,
            (Kind::Only(ours), Kind::Only(theirs)) if Arc::ptr_eq(ours, theirs) => true,
            (Kind::Only(ours), _) => ours.listed().iter().all(|&atom| other.contains(atom)),
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        matches!(self.0, Kind::Only(_))
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        match &self.0 {
            _ if other.is_subset(self) => other.clone(),
            Kind::Only(ours) => {
                let both = ours.listed().iter().copied().filter(|&atom| other.contains(atom));
                Self(Kind::Only(Arc::new(both.collect())))
            }
            Kind::BornBefore(_) if other.is_finite() => other.intersection(self),
            Kind::BornBefore(_) => self.clone(),
        }
    }
}
