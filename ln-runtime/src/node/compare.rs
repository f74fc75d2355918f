//! Equality, order and hashing that treat a shared subtree once.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering::Relaxed;

use super::Node;
use super::matches::{self, Comparing, Relation};
use crate::atoms::digest;

/// A match of shared nodes is remembered if it took this many others that were not. Remembering gives
/// both nodes notes.
const MANY: u64 = 64;

thread_local! {
    /// Counts the nodes that this thread compares, without those below a remembered match.
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

impl<T> Node<T> {
    #[inline]
    fn compare<R: Relation>(&self, other: &Self, compare: impl FnOnce(&T, &T) -> R) -> R {
        if Self::ptr_eq(self, other) {
            return R::EQUAL;
        }
        let start = STEPS.get() + 1;
        STEPS.set(start);
        let is_shared = !(Self::has_one_owner(self) && Self::has_one_owner(other));
        if is_shared
            && let (Some(ours), Some(theirs)) = (self.0.notes.get(), other.0.notes.get())
            && matches::is_known((ours.id, theirs.id, R::TAG))
        {
            return R::EQUAL;
        }
        let comparing = Comparing::start();
        let result = self.descend(|value| compare(value, other));
        if is_shared && STEPS.get() - start >= MANY && result == R::EQUAL && comparing.is_nested {
            matches::record((self.notes().id, other.notes().id, R::TAG));
            STEPS.set(start);
        }
        result
    }

    /// The hash of the value. It is never 0.
    #[inline]
    pub(super) fn digest(&self) -> u64
    where
        T: Hash,
    {
        match self.0.digest.load(Relaxed) {
            0 => self.first_digest(),
            known => known,
        }
    }

    #[inline(never)]
    fn first_digest(&self) -> u64
    where
        T: Hash,
    {
        let digest = self.descend(digest).max(1);
        self.0.digest.store(digest, Relaxed);
        digest
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        #[inline(never)]
        fn in_full<T: PartialEq>(ours: &Node<T>, theirs: &Node<T>) -> bool {
            let digests = (ours.0.digest.load(Relaxed), theirs.0.digest.load(Relaxed));
            let differ = digests.0 != digests.1 && digests.0 != 0 && digests.1 != 0;
            (!differ || matches::is_guessing()) && ours.compare(theirs, T::eq)
        }
        Self::ptr_eq(self, other) || in_full(self, other)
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
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}
