//! The atoms of a value that has too many to visit.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use crate::atoms::{AnyAtom, Sort};

/// Infinitely many atoms of one sort, as a [`Visitor`](crate::Visitor) meets them in an
/// [unbounded family](crate::Countable::unbounded) or an infinite [`AtomSet`](crate::AtomSet).
#[derive(Clone)]
pub struct InfiniteAtoms {
    sort: Sort,
    test: Arc<dyn Fn(AnyAtom) -> bool + Send + Sync>,
    /// Kept apart from `test`, so that taking atoms out builds no chain of closures.
    except: BTreeSet<AnyAtom>,
}

impl InfiniteAtoms {
    pub(crate) fn new(sort: Sort, test: impl Fn(AnyAtom) -> bool + Send + Sync + 'static) -> Self {
        Self { sort, test: Arc::new(test), except: BTreeSet::new() }
    }

    pub(crate) fn without(&self, atoms: impl IntoIterator<Item = AnyAtom>) -> Self {
        let mut rest = self.clone();
        rest.except.extend(atoms);
        rest
    }

    /// Adds these atoms to a union of such sets, which stays as short as its distinct tests.
    pub(crate) fn add_to(&self, union: &mut Vec<Self>) {
        match union.iter_mut().find(|other| Arc::ptr_eq(&other.test, &self.test)) {
            Some(other) => other.except.retain(|atom| self.except.contains(atom)),
            None => union.push(self.clone()),
        }
    }

    /// The sort of the atoms.
    #[must_use]
    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// Whether `atom` is one of them.
    ///
    /// # Panics
    /// If they come from a family whose witness for `atom` is false.
    #[must_use]
    pub fn contains(&self, atom: impl Into<AnyAtom>) -> bool {
        let atom = atom.into();
        atom.sort == self.sort && !self.except.contains(&atom) && (self.test)(atom)
    }
}

impl fmt::Debug for InfiniteAtoms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InfiniteAtoms").field("sort", &self.sort).finish_non_exhaustive()
    }
}
