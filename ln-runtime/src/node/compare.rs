//! Equality, order and hashing that treat a shared subtree once.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering::Relaxed;

use super::Node;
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
            0 => self.first_digest(false),
            known => known,
        }
    }

    /// Whether both hashes are known, and differ.
    #[inline(always)]
    pub(super) fn hashes_differ(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.0.digest.load(Relaxed), other.0.digest.load(Relaxed));
        ours != theirs && ours != 0 && theirs != 0
    }

    /// It is the only caller of the user's `hash`, so that the compiler inlines that here. For the same
    /// reason it comes back to itself once it `has_made_room`.
    #[inline(never)]
    fn first_digest(&self, has_made_room: bool) -> u64
    where
        T: Hash,
    {
        if !has_room() && !has_made_room {
            return make_room(|| self.first_digest(true));
        }
        let digest = digest::<T>(self);
        // As it stands, it could equal the state of the parent's hasher, and cancel that out.
        let digest = digest.rotate_left(29).max(1);
        self.0.digest.store(digest, Relaxed);
        digest
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other) || self.compare(other, T::eq, false)
    }
}

impl<T: Eq> Eq for Node<T> {}

impl<T: PartialOrd> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if Self::ptr_eq(self, other) {
            Some(Ordering::Equal)
        } else {
            self.compare(other, T::partial_cmp, false)
        }
    }
}

impl<T: Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Self::ptr_eq(self, other) { Ordering::Equal } else { self.compare(other, T::cmp, false) }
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
