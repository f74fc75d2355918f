//! Equality of families: the exact `==`, and the comparison up to a bound.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Countable, FamilyKind};
use crate::node::guessing;
use crate::operations::NameTable;
use crate::traversal::grow_stack;

/// What [`Countable::compare_up_to`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// All elements are equal, beyond the bound too.
    Equal,
    /// These elements differ, and no difference was found before them.
    DifferAt(u64),
    /// No difference was found, but there may be one further on.
    AgreeSoFar,
}

/// A family may hold itself, so the search inside one pair of elements needs limits of its own.
const MAX_NESTING: u32 = 8;
const MAX_NESTED_ELEMENTS: u64 = 1 << 16;

/// How `==` is to treat the nested families that it cannot decide.
#[derive(Clone, Copy)]
struct Sampling {
    bound: u64,
    nesting: u32,
}

thread_local! {
    /// Counts the times that `==` has said "equal" without being sure.
    static GUESSES: Cell<u64> = const { Cell::new(0) };
    /// A user's derived `==` lies between a family and those nested in it, and passes nothing on.
    static SEARCH: Cell<Option<Sampling>> = const { Cell::new(None) };
    static ELEMENTS_LEFT: Cell<u64> = const { Cell::new(0) };
}

fn with_search<R>(search: Option<Sampling>, run: impl FnOnce() -> R) -> R {
    struct Restore(Option<Sampling>);

    impl Drop for Restore {
        fn drop(&mut self) {
            SEARCH.set(self.0);
        }
    }

    let _restore = Restore(SEARCH.replace(search));
    guessing(search.is_some(), run)
}

impl<T: PartialEq> Countable<T> {
    /// Compares the first `bound` elements, and as many of each family nested in them.
    ///
    /// Two periodic families are compared in full, whatever the bound. Inside one pair of elements
    /// the search stops at 8 levels of nesting or 65,536 nested elements. To compare two whole
    /// terms in this way, put each in a periodic family of one element.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use ln_runtime::Comparison;
    ///
    /// let squares = Countable::from_fn([], |k| k * k);
    /// assert_eq!(squares.compare_up_to(&squares, 10), Comparison::Equal);
    /// assert_eq!(squares.compare_up_to(&Countable::from_fn([], |k| k.pow(2)), 10), Comparison::AgreeSoFar);
    /// assert_eq!(squares.compare_up_to(&Countable::from_fn([], |k| k), 10), Comparison::DifferAt(2));
    /// ```
    #[must_use]
    pub fn compare_up_to(&self, other: &Self, bound: u64) -> Comparison {
        let (end, in_full) = match (&self.0, &other.0) {
            (FamilyKind::Periodic(ours), FamilyKind::Periodic(theirs)) => {
                (ours.horizon(theirs), true)
            }
            (FamilyKind::Generated(ours), FamilyKind::Generated(theirs))
                if ours.key() == theirs.key() =>
            {
                (0, true)
            }
            _ => (bound, false),
        };
        let before = GUESSES.get();
        let difference = (0..end).find(|&k| {
            ELEMENTS_LEFT.set(MAX_NESTED_ELEMENTS);
            !self.agrees_at(other, k, Sampling { bound, nesting: 0 })
        });
        match difference {
            Some(k) => Comparison::DifferAt(k),
            None if in_full && GUESSES.get() == before => Comparison::Equal,
            None => Comparison::AgreeSoFar,
        }
    }

    fn agrees_at(&self, other: &Self, k: u64, search: Sampling) -> bool {
        self.with_element(k, |ours| {
            other.with_element(k, |theirs| with_search(Some(search), || ours == theirs))
        })
    }

    fn with_element<R>(&self, k: u64, look: impl FnOnce(&T) -> R) -> R {
        match &self.0 {
            FamilyKind::Periodic(periodic) => look(periodic.get(k)),
            // The generator may use `==` itself, and must get the exact one.
            FamilyKind::Generated(generated) => {
                look(&with_search(None, || (generated.get_erased)(generated, k)))
            }
        }
    }

    fn agrees_so_far(&self, other: &Self, Sampling { bound, nesting }: Sampling) -> bool {
        GUESSES.set(GUESSES.get() + 1);
        let take_one = |_: &u64| ELEMENTS_LEFT.replace(ELEMENTS_LEFT.get().saturating_sub(1)) > 0;
        let deeper = Sampling { bound, nesting: nesting + 1 };
        nesting == MAX_NESTING
            || grow_stack(|| {
                (0..bound).take_while(take_one).all(|k| self.agrees_at(other, k, deeper))
            })
    }
}

impl<T: PartialEq> PartialEq for Countable<T> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (FamilyKind::Periodic(ours), FamilyKind::Periodic(theirs)) => ours == theirs,
            (FamilyKind::Generated(ours), FamilyKind::Generated(theirs))
                if ours.key() == theirs.key() =>
            {
                true
            }
            _ => SEARCH.get().is_some_and(|search| self.agrees_so_far(other, search)),
        }
    }
}

impl<T: Eq> Eq for Countable<T> {}

impl<T> Countable<T> {
    fn origin(&self) -> Option<(u64, &NameTable)> {
        match &self.0 {
            FamilyKind::Periodic(_) => None,
            FamilyKind::Generated(generated) => Some(generated.key()),
        }
    }
}

impl<T: PartialOrd> PartialOrd for Countable<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (FamilyKind::Periodic(ours), FamilyKind::Periodic(theirs)) => ours.partial_cmp(theirs),
            _ => Some(self.origin().cmp(&other.origin())),
        }
    }
}

/// Periodic families come first, in lexicographic order. The order of generated ones is arbitrary.
impl<T: Ord> Ord for Countable<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (FamilyKind::Periodic(ours), FamilyKind::Periodic(theirs)) => ours.cmp(theirs),
            _ => self.origin().cmp(&other.origin()),
        }
    }
}

impl<T: Hash> Hash for Countable<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            FamilyKind::Periodic(periodic) => periodic.hash(state),
            FamilyKind::Generated(generated) => generated.key().hash(state),
        }
    }
}
