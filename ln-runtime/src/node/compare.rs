//! Equality, order and hashing that treat a shared subtree once.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::Node;
use super::matches::{Comparing, Match, Relation, watching_for_guesses};
use crate::atoms::digest;

/// A shared node that is not large by its summary is remembered if this many nodes lay below it. A
/// summary knows nothing of the nodes in skipped fields, though comparing and hashing go there.
const MANY: u64 = 16;

thread_local! {
    /// Counts the nodes that this thread compares or hashes.
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

#[inline(always)]
fn step() {
    STEPS.set(STEPS.get() + 1);
}

impl<T> Node<T> {
    #[inline]
    fn compare<R: Relation>(&self, other: &Self, compare: impl FnOnce(&T, &T) -> R) -> R {
        if Self::ptr_eq(self, other) {
            return R::EQUAL;
        }
        step();
        if Self::has_one_owner(self) && Self::has_one_owner(other) {
            return self.descend(|value| compare(value, other));
        }
        self.compare_shared(other, compare)
    }

    /// Compares the values, unless they are known to match, and remembers if they do.
    #[inline(never)]
    fn compare_shared<R: Relation>(&self, other: &Self, compare: impl FnOnce(&T, &T) -> R) -> R {
        if let (Some(ours), Some(theirs)) = (self.0.notes.get(), other.0.notes.get())
            && Match::new::<R>(ours, theirs).is_known()
        {
            return R::EQUAL;
        }
        let (comparing, start) = (Comparing::start(), STEPS.get());
        let (result, guessed) =
            watching_for_guesses(|| self.descend(|value| compare(value, other)));
        if result == R::EQUAL && self.took_long_since(start) {
            Match::new::<R>(self.notes(), other.notes()).record(&comparing, guessed);
        }
        result
    }

    #[inline(never)]
    fn shared_digest(&self) -> u64
    where
        T: Hash,
    {
        if let Some(&known) = self.0.notes.get().and_then(|notes| notes.digest.get()) {
            return known;
        }
        let (start, digest) = (STEPS.get(), self.descend(digest));
        if self.took_long_since(start) {
            _ = self.notes().digest.set(digest);
        }
        digest
    }

    fn took_long_since(&self, start: u64) -> bool {
        self.0.summary.is_large() || STEPS.get() - start >= MANY
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other, T::eq)
    }
}

impl<T: Eq> Eq for Node<T> {}

impl<T: PartialOrd> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.compare(other, T::partial_cmp)
    }
}

impl<T: Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(other, T::cmp)
    }
}

/// Feeds the hasher a 64-bit digest of the value. The digest has no secret key, so it is no defence
/// against terms that were crafted to collide.
impl<T: Hash> Hash for Node<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        step();
        let has_one_owner = Self::has_one_owner(self);
        state.write_u64(if has_one_owner { self.descend(digest) } else { self.shared_digest() });
    }
}
