//! Equality, order and hashing that treat a shared subtree once.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering::Relaxed;

use super::Node;
use super::matches;
use crate::atoms::digest;
use crate::traversal::{has_room, make_room};

impl<T> Node<T> {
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
        // Unlike `grow_stack`, this has the user's `hash` inlined here.
        let value: &T = self;
        let digest = if has_room() { digest(value) } else { make_room(|| digest(value)) };
        // As it stands, it could equal the state of the parent's hasher, and cancel that out.
        let digest = digest.rotate_left(29).max(1);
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
        if Self::ptr_eq(self, other) {
            Some(Ordering::Equal)
        } else {
            self.compare(other, T::partial_cmp)
        }
    }
}

impl<T: Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Self::ptr_eq(self, other) { Ordering::Equal } else { self.compare(other, T::cmp) }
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
